#include "core/grammar/read_grammar.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <tuple>
#include <utility>

#include "core/grammar/resolve/check_modes.h"
#include "core/grammar/resolve/defaults.h"
#include "core/grammar/resolve/includes.h"
#include "core/grammar/resolve/line_ends.h"
#include "core/grammar/resolve/mode_table.h"
#include "core/grammar/resolve/resolve_patterns.h"
#include "core/grammar/resolve/resolve_syntax.h"
#include "core/grammar/resolve/token_table.h"

namespace inkling {
namespace {

// Turns declarations into the model, one stage after another.
class GrammarAssembler {
 public:
  GrammarAssembler(Reading& reading, Declarations declared)
      : reading_(reading),
        declared_(std::move(declared)),
        modes_(reading, declared_, grammar_),
        tokens_(reading, declared_, modes_, grammar_) {}

  Grammar assemble(const std::optional<std::string>& start_rule) && {
    const std::filesystem::path path = reading_.sources.files[0].path;
    grammar_.name = declared_.language.value_or(path.stem().string());
    grammar_.file_patterns = std::move(declared_.file_patterns);
    if (grammar_.file_patterns.empty()) grammar_.file_patterns = {"*." + grammar_.name};
    grammar_.layout = declared_.layout;
    grammar_.recovers_by_line = declared_.recovers_by_line;

    facts_ = resolve_patterns(reading_, modes_, tokens_, grammar_);
    tokens_.add_unnamed_specials();
    resolve_syntax(reading_, declared_, tokens_, start_rule, grammar_);
    tokens_.apply_highlights();
    tokens_.fill_modes();
    for (std::size_t kind = facts_.size(); kind < tokens_.size(); ++kind) {
      facts_.push_back(measure_pattern(tokens_.rule(kind).pattern, facts_));
    }
    settle_classes();
    settle_line_ends(grammar_, facts_);
    settle_soft_specials();
    settle_brackets();
    settle_editor();
    if (declared_.segments) warn_of_rules_beside_segments();
    check_modes(reading_, modes_, grammar_);
    return std::move(grammar_);
  }

 private:
  void settle_classes() {
    for (std::size_t kind = kFirstDeclaredKind; kind < tokens_.size(); ++kind) {
      TokenRule& rule = tokens_.rule(kind);
      const TokenOrigin& origin = tokens_.origin(kind);
      if (origin.written_class) {
        rule.token_class = *origin.written_class;
      } else if (origin.form != TokenDeclaration::Form::kText) {
        rule.token_class = default_class(rule, facts_[kind], tokens_.is_antlr(kind));
      }
      // Writing @none makes any skipped text count as whitespace, such as a line continuation.
      const bool is_whitespace =
          rule.token_class == TokenClass{} && (facts_[kind].is_blank || origin.written_class);
      if (rule.channel == Channel::kTrivia && is_whitespace && !rule.enclosure &&
          rule.error.empty()) {
        rule.channel = Channel::kDropped;
      }
    }
  }

  // The rules of a mode that a %soft special could be read as.
  std::vector<KindId> name_rules(const Mode& mode) const {
    std::vector<KindId> kinds = mode.rules;
    std::erase_if(kinds, [&](KindId kind) {
      const TokenRule& rule = grammar_.tokens[kind];
      return rule.special || rule.enclosure || rule.channel != Channel::kSyntax ||
             !rule.error.empty();
    });
    return kinds;
  }

  void settle_soft_specials() {
    std::size_t steps_left = 10'000'000;
    std::map<ModeId, std::vector<KindId>> names;
    for (std::size_t kind = kFirstDeclaredKind; kind < tokens_.size(); ++kind) {
      const TokenOrigin& origin = tokens_.origin(kind);
      std::optional<Special>& special = tokens_.rule(kind).special;
      if (!origin.soft || !special) continue;
      if (!names.contains(origin.mode))
        names[origin.mode] = name_rules(grammar_.modes[origin.mode]);
      special->soft_as = grammar_.segment_word_kind;
      for (const KindId name : names[origin.mode]) {
        if (special->soft_as || steps_left == 0) break;
        if (matches_word(tokens_.rule(name).pattern, special->text, grammar_.tokens, steps_left))
          special->soft_as = name;
      }
      if (!special->soft_as && reading_.has_every_rule()) {
        reading_.warning(*origin.soft, "%soft has no effect on " + in_quotes(special->text) +
                                           ": no token in use, such as NAME, matches it");
      }
    }
  }

  void settle_brackets() {
    const bool infers = declared_.brackets.empty() && reading_.has_antlr_file();
    if (infers) declared_.brackets = {{{"("}, {")"}}, {{"["}, {"]"}}, {{"{"}, {"}"}}};
    std::map<std::string_view, std::size_t> by_opener;
    for (const auto& [open, close] : declared_.brackets) {
      BracketPair pair{open.text, close.text, tokens_.specials_like(open),
                       tokens_.specials_like(close)};
      if (pair.open_kinds.empty() || pair.close_kinds.empty()) continue;
      const auto [first, is_new] = by_opener.try_emplace(open.text, grammar_.brackets.size());
      if (is_new) {
        grammar_.brackets.push_back(std::move(pair));
      } else if (const std::string& closer = grammar_.brackets[first->second].close;
                 closer != close.text) {
        reading_.error(close.place,
                       in_quotes(open.text) + " is already closed by " + in_quotes(closer));
      }
    }
    for (const Literal& opener : declared_.newline_brackets) {
      if (const auto found = by_opener.find(opener.text); found != by_opener.end()) {
        grammar_.brackets[found->second].keeps_newlines = true;
      } else if (reading_.has_every_rule()) {
        reading_.error(opener.place, in_quotes(opener.text) + " is not an opener in %brackets");
      }
    }
  }

  void settle_editor() {
    EditorSettings inferred = infer_editor_settings(grammar_, facts_);
    EditorSettings& editor = grammar_.editor = std::move(declared_.editor);
    if (editor.line_comment.empty()) editor.line_comment = std::move(inferred.line_comment);
    if (editor.block_comment_open.empty()) {
      editor.block_comment_open = std::move(inferred.block_comment_open);
      editor.block_comment_close = std::move(inferred.block_comment_close);
    }
    if (!declared_.declares_quotes) editor.quotes = std::move(inferred.quotes);
  }

  void warn_of_rules_beside_segments() {
    for (std::size_t kind = kFirstDeclaredKind; kind < tokens_.size(); ++kind) {
      const TokenRule& rule = tokens_.rule(kind);
      if (rule.implicit || (rule.special && rule.mode_changes.empty())) continue;
      reading_.warning(rule.place, "%segments splits text at specials alone, so " +
                                       in_quotes(rule.name) + " is not used as written");
    }
  }

  Reading& reading_;
  Declarations declared_;
  Grammar grammar_;
  ModeTable modes_;
  TokenTable tokens_;
  // By kind.
  std::vector<PatternFacts> facts_;
};

// The branches of one rule can each report the same mistake.
void order_problems(std::vector<GrammarProblem>& problems) {
  const auto key = [](const GrammarProblem& problem) {
    return std::tie(problem.place.file, problem.place.range.start, problem.message);
  };
  std::ranges::sort(problems, {}, key);
  problems.erase(std::ranges::unique(problems, {}, key).begin(), problems.end());
}

}  // namespace

ReadResult read_grammar(SourceFile file, const ReadFile& read_file,
                        const std::optional<std::string>& start_rule) {
  Reading reading;
  reading.sources.files.push_back(std::move(file));
  Grammar grammar =
      GrammarAssembler(reading, read_declarations(reading, read_file)).assemble(start_rule);
  order_problems(reading.sources.problems);
  return {std::move(grammar), std::move(reading.sources)};
}

}  // namespace inkling
