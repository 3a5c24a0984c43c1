#include "core/typing/snippets.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/keyword_blocks.h"
#include "core/analysis/token_lookup.h"
#include "core/document/document.h"
#include "core/format/format.h"
#include "core/parser/parser.h"
#include "core/typing/constructs.h"
#include "core/typing/samples.h"
#include "core/typing/skeleton.h"

namespace inkling {
namespace {

// These bound what a request costs: each try asks the parser.
constexpr std::size_t kMostKeywordsWithSnippets = 8;
constexpr std::size_t kMostSnippetsOfKeyword = 3;

// A skeleton, filled in and made a document.
class SampleDocument {
 public:
  SampleDocument(const std::shared_ptr<const Language>& language, const Samples& samples,
                 const std::vector<Bone>& bones)
      : language_(language), grammar_(language->grammar()), samples_(samples), bones_(bones) {}

  std::optional<Snippet> lay_out(const Construct& construct) {
    if (!fill_in(construct)) return std::nullopt;
    for (const Breaks breaks : {Breaks::kAroundAll, Breaks::kAroundBodies, Breaks::kNone}) {
      const std::string text = write(breaks);
      Document document(text, language_);
      if (!reads_as_meant(document)) continue;
      const FormatOptions options = {.indentation = Indentation{.uses_tabs = true}};
      const std::string formatted =
          apply_edits(text, format_document(*document.snapshot(), options).edits);
      document.replace_text(formatted);
      if (reads_as_meant(document)) return cut_out(formatted);
    }
    return std::nullopt;
  }

 private:
  // Where lines are broken. A grammar may not allow it everywhere.
  enum class Breaks : std::uint8_t { kAroundAll, kAroundBodies, kNone };

  // A token that is written.
  struct Word {
    KindId kind = 0;
    // The layout tokens before it.
    std::vector<KindId> layout;
    // Null outside the construct.
    const Bone* bone = nullptr;
    Range range;
    std::size_t index = 0;
  };

  bool fill_in(const Construct& construct) {
    std::vector<KindId> kinds;
    std::vector<KindId> layout;
    const auto take = [&](const Bone* bone) {
      for (const KindId kind : std::exchange(kinds, {})) {
        if (is_layout_kind(kind)) {
          layout.push_back(kind);
        } else {
          words_.push_back({kind, std::exchange(layout, {}), bone});
        }
      }
    };
    const auto add_shortest = [&](const Expr* part) { return samples_.add_shortest(*part, kinds); };
    if (!std::ranges::all_of(construct.before, add_shortest)) return false;
    take(nullptr);
    for (const Bone& bone : bones_) {
      if (bone.expr == nullptr) kinds.push_back(bone.kind);
      if (bone.expr != nullptr && !samples_.add_visible(*bone.expr, kinds)) return false;
      take(&bone);
    }
    if (!std::ranges::all_of(construct.after, add_shortest)) return false;
    take(nullptr);
    return true;
  }

  // The formatter keeps the spacing that it has no opinion on, so this is a sensible one.
  bool touch(const Word& left, const Word& right) const {
    const std::string& before = samples_.text_of(left.kind);
    const std::string& after = samples_.text_of(right.kind);
    const auto is_one_of = [](const std::string& text, std::string_view signs) {
      return text.size() == 1 && signs.find(text[0]) != std::string_view::npos;
    };
    return is_one_of(before, "([.") || is_one_of(after, ")],;:.") ||
           (after == "(" && !grammar_.tokens[left.kind].special);
  }

  static bool starts_line(const Word& left, const Word& right, Breaks breaks) {
    if (left.bone == right.bone || breaks == Breaks::kNone) return false;
    if (left.bone == nullptr || right.bone == nullptr) return breaks == Breaks::kAroundAll;
    return left.bone->is == Bone::Is::kBody || right.bone->is == Bone::Is::kBody;
  }

  std::string write(Breaks breaks) const {
    std::string text;
    std::size_t depth = 0;
    for (const Word& word : words_) {
      for (const KindId kind : word.layout) {
        if (kind == kIndentKind) ++depth;
        if (kind == kDedentKind && depth > 0) --depth;
      }
      if (&word != words_.data()) {
        const Word& left = *(&word - 1);
        if (!word.layout.empty() || starts_line(left, word, breaks)) {
          text.append("\n").append(depth, '\t');
        } else if (!touch(left, word)) {
          text += ' ';
        }
      }
      text += samples_.text_of(word.kind);
    }
    return text + "\n";
  }

  // If so, the words know their places in it.
  bool reads_as_meant(Document& document) {
    document.index_names();
    const Snapshot snapshot = *document.snapshot();
    if (snapshot.parser == nullptr || snapshot.tokens.fault_count() > 0 ||
        snapshot.parser->tree().errors(0).total > 0) {
      return false;
    }
    read_kinds_.clear();
    auto word = words_.begin();
    for (std::uint32_t index = 0; index < snapshot.tokens.syntax_size(); ++index) {
      const Token token = syntax_token(snapshot.tokens, index);
      read_kinds_.push_back(token.kind);
      if (is_layout_kind(token.kind)) continue;
      if (word == words_.end() || token.range().size() != samples_.text_of(word->kind).size()) {
        return false;
      }
      word->range = token.range();
      (word++)->index = index;
    }
    return word == words_.end();
  }

  bool may_be_word(const Word& word) const {
    return word.bone->is != Bone::Is::kToken || is_keyword(grammar_, word.kind);
  }

  Snippet cut_out(std::string_view text) const {
    const auto is_inside = [](const Word& word) { return word.bone != nullptr; };
    const auto first = std::ranges::find_if(words_, is_inside);
    const std::span<const Word> words(first, std::find_if_not(first, words_.end(), is_inside));
    const std::string_view line = text.substr(text.rfind('\n', first->range.start) + 1);
    const std::string margin = "\n" + std::string(line.substr(0, line.find_first_not_of(" \t")));

    Snippet snippet = {.parts = {{}}};
    for (const Word& word : words) {
      const Word* left = &word == words.data() ? nullptr : &word - 1;
      if (left != nullptr && left->bone == word.bone) continue;
      if (left != nullptr) {
        std::string gap(text.substr(left->range.end, word.range.start - left->range.end));
        if (const std::size_t last = gap.rfind(margin); last != std::string::npos) {
          gap.replace(last, margin.size(), "\n");
        }
        // The sample may have had a sign where the user will write a word.
        const std::string& before = samples_.text_of(left->kind);
        const bool is_parted = may_be_word(*left) || before == ":" || before == ")";
        if (gap.empty() && is_parted && may_be_word(word)) gap = " ";
        snippet.parts.back().text += gap;
        snippet.label += gap.empty() ? "" : " ";
      }
      if (word.bone->is == Bone::Is::kToken) {
        snippet.parts.back().text += samples_.text_of(word.kind);
        snippet.label += samples_.text_of(word.kind);
        continue;
      }
      for (SnippetPart& part : snippet.parts) part.is_last_body = false;
      snippet.parts.push_back({word.bone->placeholder, true, word.bone->is == Bone::Is::kBody});
      snippet.parts.emplace_back();
      snippet.label += "…";
    }
    snippet.sample.assign(&read_kinds_[words.front().index], &read_kinds_[words.back().index] + 1);
    return snippet;
  }

  const std::shared_ptr<const Language>& language_;
  const Grammar& grammar_;
  const Samples& samples_;
  const std::vector<Bone>& bones_;
  std::vector<Word> words_;
  std::vector<KindId> read_kinds_;
};

bool snippet_fits(const Snapshot& snapshot, Offset start, const Snippet& snippet) {
  const std::vector<KindId> before(snippet.sample.begin(), snippet.sample.end() - 1);
  const auto expected = expected_kinds(snapshot, *token_holding(snapshot.tokens, start), before);
  if (!expected) return false;
  const std::optional<Special>& last =
      snapshot.language.grammar().tokens[snippet.sample.back()].special;
  return std::ranges::binary_search(*expected, snippet.sample.back()) ||
         (last && last->soft_as && std::ranges::binary_search(*expected, *last->soft_as));
}

}  // namespace

struct Snippets::State {
  explicit State(const SyntaxTables& tables)
      : samples(tables.grammar()), constructs(tables, samples) {
    for (std::size_t kind = kFirstDeclaredKind; kind < tables.grammar().tokens.size(); ++kind) {
      if (!is_keyword(tables.grammar(), static_cast<KindId>(kind))) continue;
      keywords[tables.grammar().tokens[kind].special->text].push_back(static_cast<KindId>(kind));
    }
  }

  const std::vector<Snippet>& of(const std::shared_ptr<const Language>& language,
                                 const std::string& keyword) {
    const auto [known, is_new] = by_keyword.try_emplace(keyword);
    if (!is_new) return known->second;
    for (const KindId kind : keywords[keyword]) {
      for (const Construct& construct : constructs.starting_with(kind)) {
        const std::vector<Bone> bones =
            skeleton_of(*language->syntax(), constructs, kind, construct);
        if (bones.empty()) continue;
        std::optional<Snippet> snippet =
            SampleDocument(language, samples, bones).lay_out(construct);
        if (snippet) known->second.push_back(std::move(*snippet));
      }
    }
    return known->second;
  }

  Samples samples;
  Constructs constructs;
  std::unordered_map<std::string, std::vector<KindId>> keywords;
  std::map<std::string, std::vector<Snippet>> by_keyword;
};

Snippets::Snippets(std::shared_ptr<const Language> language) : language_(std::move(language)) {}
Snippets::~Snippets() = default;

std::vector<Snippets::Offer> Snippets::find(const Snapshot& snapshot,
                                            const std::vector<Completion>& completions) {
  std::vector<Offer> offers;
  if (snapshot.parser == nullptr) return offers;
  std::size_t keywords = 0;
  for (const Completion& completion : completions) {
    if (completion.is_name || completion.range.empty() ||
        completion.token_end != completion.range.end ||
        !token_holding(snapshot.tokens, completion.range.start)) {
      continue;
    }
    if (!state_) state_ = std::make_unique<State>(*language_->syntax());
    if (!state_->keywords.contains(completion.text)) continue;
    const std::size_t first = offers.size();
    for (const Snippet& snippet : state_->of(language_, completion.text)) {
      const auto is_alike = [&](const Offer& other) {
        return other.snippet->label == snippet.label;
      };
      if (offers.size() - first < kMostSnippetsOfKeyword &&
          std::ranges::none_of(offers, is_alike) &&
          snippet_fits(snapshot, completion.range.start, snippet)) {
        offers.push_back({&completion, &snippet});
      }
    }
    if (++keywords == kMostKeywordsWithSnippets) break;
  }
  return offers;
}

}  // namespace inkling
