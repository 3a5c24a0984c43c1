#include "core/analysis/signature.h"

#include <algorithm>
#include <cstdint>
#include <ranges>
#include <utility>

#include "core/analysis/brackets.h"
#include "core/analysis/definition_text.h"
#include "core/analysis/name_lookup.h"
#include "core/analysis/names.h"
#include "core/analysis/token_lookup.h"
#include "core/analysis/visible_names.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {
namespace {

// As in `f = function (a)` or `f<T>(a)`.
constexpr std::uint32_t kMostTokensBeforeParameters = 3;
constexpr std::size_t kLongestSignature = 2000;
constexpr int kMostBracketsAroundCall = 16;

bool parts_a_list(const Snapshot& snapshot, KindId kind) {
  return snapshot.language.syntax()->punctuation(kind) == Punctuation::kSeparator &&
         !snapshot.language.grammar().names.tokens[kind].is_separator;
}

// The name in the definition of what is called.
struct Callee {
  std::string file;
  Range name;
};

std::optional<Callee> find_callee(const Snapshot& snapshot, const Token& token) {
  if (name_at(snapshot, token.start)) {
    const std::vector<NameInfo> definitions = find_definitions(snapshot, token.start);
    const auto is_here = [&](const NameInfo& name) {
      return name.file.empty() && name.range.overlaps(token.range());
    };
    if (definitions.empty() || std::ranges::any_of(definitions, is_here)) return std::nullopt;
    return Callee{definitions.front().file, definitions.front().range};
  }
  // The parser may have skipped a call that is half typed.
  const VisibleNames visible = find_visible_names(snapshot, token.end);
  const std::string text = snapshot.text.slice(token.range());
  const auto same = std::ranges::find(visible.names, text, &VisibleName::text);
  if (same == visible.names.end() || !same->target) return std::nullopt;
  return Callee{same->target_file, *same->target};
}

class SignatureReader {
 public:
  // `snapshot` is that of the callee's file.
  SignatureReader(const Snapshot& snapshot, const Callee& callee)
      : snapshot_(snapshot),
        file_(callee.file),
        name_(callee.name),
        brackets_(snapshot.language.grammar()) {}

  bool read(KindId opener) {
    const TokenStore& tokens = snapshot_.tokens;
    const std::uint32_t named = tokens.syntax_index(tokens.index_after(name_.start));
    const std::uint32_t last =
        std::min(named + kMostTokensBeforeParameters + 2, tokens.syntax_size());
    std::uint32_t at = named + 1;
    while (at < last && syntax_token(tokens, at).kind != opener) ++at;
    if (at >= last) return false;
    signature_.label = snapshot_.text.slice(name_);
    const Offset start = written_to_ = syntax_token(tokens, at).start;
    for (; at < tokens.syntax_size() && signature_.label.size() < kLongestSignature; ++at) {
      const Token token = syntax_token(tokens, at);
      if (!is_layout_kind(token.kind)) add(token);
      if (brackets_.depth() == 0) return defines_parameters({start, token.end});
    }
    return false;
  }

  // An argument that names a parameter is about that one, wherever it stands.
  Signature finish(const Snapshot& call, std::size_t position, Range argument) && {
    signature_.active = position;
    const std::vector<NameInfo> names = find_names_in(call, argument);
    for (std::size_t i = 0; i < places_.size() && !names.empty(); ++i) {
      const std::optional<Range>& target = names.front().target;
      if (target && names.front().target_file == file_ && places_[i].overlaps(*target) &&
          !names.front().is_definition && is_member_use(call, names.front())) {
        signature_.active = i;
      }
    }
    signature_.comment = comment_above(snapshot_, name_);
    return std::move(signature_);
  }

 private:
  // In a call from inside the definition, a parameter can be an argument too.
  static bool is_member_use(const Snapshot& call, const NameInfo& use) {
    return call.names->near().marks_of(name_touching(call, use.range.start)).has(MarkId::kMember);
  }

  void add(const Token& token) {
    const bool is_opener = brackets_.depth() == 0;
    brackets_.take(token.kind, 0);
    const bool is_edge = is_opener || brackets_.depth() == 0;
    std::string& label = signature_.label;
    if (token.start != written_to_ && !is_edge && !places_.empty()) label += ' ';
    const auto start = static_cast<Offset>(label.size());
    label += snapshot_.text.slice(token.range());
    written_to_ = token.end;
    if (is_edge || (brackets_.depth() == 1 && parts_a_list(snapshot_, token.kind))) {
      is_in_parameter_ = false;
      return;
    }
    if (!std::exchange(is_in_parameter_, true)) {
      signature_.parameters.push_back({start, start});
      places_.push_back(token.range());
    }
    signature_.parameters.back().end = static_cast<Offset>(label.size());
    places_.back().end = token.end;
  }

  // The parameters of a function may have any kind. Those of anything else must look like it.
  bool defines_parameters(Range list) const {
    const ClassType callee = name_at(snapshot_, name_.start)->token_class.type;
    const bool is_function = callee == ClassType::kFunction || callee == ClassType::kMethod;
    return std::ranges::any_of(
               find_names_in(snapshot_, list),
               [&](const NameInfo& name) {
                 return name.is_definition &&
                        (is_function || name.token_class.type == ClassType::kParameter);
               }) &&
           !places_.empty();
  }

  const Snapshot& snapshot_;
  std::string file_;
  Range name_;
  BracketMatcher brackets_;
  Signature signature_;
  // Where each parameter is in the document.
  std::vector<Range> places_;
  Offset written_to_ = 0;
  bool is_in_parameter_ = false;
};

std::optional<Signature> signature_of_call(const Snapshot& snapshot, Range opener, Offset offset,
                                           const OpenFile& open_file) {
  const TokenStore& tokens = snapshot.tokens;
  const std::uint32_t first = tokens.syntax_index(tokens.index_after(opener.start));
  if (first == 0) return std::nullopt;
  const Token before = syntax_token(tokens, first - 1);
  if (!snapshot.language.grammar().names.tokens[before.kind].is_name) return std::nullopt;
  const std::optional<Callee> callee = find_callee(snapshot, before);
  if (!callee || (!callee->file.empty() && !open_file)) return std::nullopt;
  const std::optional<Snapshot> home = callee->file.empty() ? snapshot : open_file(callee->file);
  // Another language numbers its brackets differently, and another file may have changed.
  if (!home || &home->language != &snapshot.language || !name_at(*home, callee->name.start)) {
    return std::nullopt;
  }
  SignatureReader reader(*home, *callee);
  if (!reader.read(syntax_token(tokens, first).kind)) return std::nullopt;

  BracketMatcher brackets(snapshot.language.grammar());
  std::size_t position = 0;
  Range argument{opener.end, offset};
  for (std::uint32_t at = first; at < tokens.syntax_size(); ++at) {
    const Token token = syntax_token(tokens, at);
    if (token.end > offset) break;
    brackets.take(token.kind, at);
    if (brackets.depth() != 1 || !parts_a_list(snapshot, token.kind)) continue;
    ++position;
    argument.start = token.end;
  }
  return std::move(reader).finish(snapshot, position, argument);
}

}  // namespace

std::optional<Signature> find_signature(const Snapshot& snapshot, Offset offset,
                                        const OpenFile& open_file) {
  if (snapshot.names == nullptr) return std::nullopt;
  const std::vector<BracketSpan> spans = find_brackets_near(snapshot, offset);
  int tried = 0;
  for (const BracketSpan& span : std::views::reverse(spans)) {
    if (!span.is_open_at(offset)) continue;
    if (auto signature = signature_of_call(snapshot, span.opener, offset, open_file))
      return signature;
    if (++tried == kMostBracketsAroundCall) break;
  }
  return std::nullopt;
}

}  // namespace inkling
