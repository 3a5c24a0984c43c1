#include "core/analysis/highlights.h"

#include <algorithm>
#include <cstdint>

#include "core/analysis/candidates.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/name_hint.h"
#include "core/analysis/name_lookup.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"

namespace inkling {
namespace {

// Tokens are read this many at a time, so that they stay in the processor's cache.
constexpr std::uint32_t kHighlightWindow = 4096;

TokenClass class_in_role(const Grammar& grammar, KindId kind, const Role& role) {
  if (role.token_class && kind >= kFirstDeclaredKind) return *role.token_class;
  const TokenRule& rule = grammar.tokens[kind];
  return role.as_name ? grammar.tokens[*rule.special->soft_as].token_class : rule.token_class;
}

TokenClass class_under_mark(const Grammar& grammar, const Token& token, TokenClass own,
                            const Mark& mark) {
  if (token.fault == Fault::kStranded || own.type == ClassType::kNone) {
    own = grammar.tokens[mark.candidates.front()].token_class;
  }
  own.modifiers |= kIncompleteModifier;
  return own;
}

Range marked_indices(const std::optional<Mark>& mark) {
  return mark ? Range{mark->first_token, mark->last_token} : Range{};
}

// Gives each name the class of what it resolves to, unless the grammar gives it one there.
void add_roles_of_names(const Snapshot& snapshot, std::uint32_t first, std::vector<Role>& roles) {
  const NameIndex& names = *snapshot.names;
  const EventList& events = names.events();
  const Spot last = events.first_from(first + static_cast<std::uint32_t>(roles.size()));
  for (Spot at = events.first_from(first); at != last; at = events.next(at)) {
    if (!is_written_name(events[at]) || is_implicit_name(snapshot, at)) continue;
    names.check().settle(chunk_of(at));
    const auto [is, kind] = events[at].verdict;
    std::optional<TokenClass>& role = roles[events.token_of(at) - first].token_class;
    if (role || is == NameVerdict::Is::kSilent) continue;
    role =
        class_of_meaning(snapshot.language.grammar().names, kind, is == NameVerdict::Is::kBuiltin);
    if (names.near().is_definition(at)) role->modifiers |= kDefinitionModifier;
  }
}

void add_highlights(const Snapshot& snapshot, Range indices, std::vector<Highlight>& highlights) {
  const Grammar& grammar = snapshot.language.grammar();
  std::vector<Token> tokens;
  snapshot.tokens.read(indices.start, indices.end, tokens);
  std::vector<Role> roles;
  if (snapshot.parser != nullptr) {
    roles = snapshot.parser->tree().roles(
        {snapshot.tokens.syntax_index(indices.start), snapshot.tokens.syntax_index(indices.end)});
  }
  if (snapshot.names != nullptr) {
    add_roles_of_names(snapshot, snapshot.tokens.syntax_index(indices.start), roles);
  }
  const bool holds_caret = snapshot.caret && tokens.front().start < *snapshot.caret &&
                           *snapshot.caret <= tokens.back().end;
  const std::optional<NameHint> name_hint = holds_caret ? find_name_hint(snapshot) : std::nullopt;
  const Range at_caret = marked_indices(snapshot.caret_mark);
  const Range at_end = marked_indices(snapshot.end_mark);

  auto role = roles.begin();
  std::uint32_t next_index = indices.start;
  for (const Token& token : tokens) {
    const std::uint32_t index = next_index++;
    TokenClass token_class = token.trivia || role == roles.end()
                                 ? grammar.tokens[token.kind].token_class
                                 : class_in_role(grammar, token.kind, *role++);
    if (name_hint && name_hint->token == token.range()) {
      token_class = name_hint->token_class;
      token_class.modifiers |= kIncompleteModifier;
    }
    if (token.fault == Fault::kStranded || at_caret.contains(index) || at_end.contains(index)) {
      if (const auto mark = mark_over(snapshot, index); mark && !is_layout_kind(token.kind)) {
        token_class = class_under_mark(grammar, token, token_class, *mark);
      }
    }
    if (token_class.type != ClassType::kNone && token.start != token.end) {
      highlights.push_back({token.range(), token_class});
    }
  }
}

}  // namespace

std::vector<Highlight> find_highlights(const Snapshot& snapshot, Range range) {
  if (range.start >= range.end) return {};
  const TokenStore& tokens = snapshot.tokens;
  const std::uint32_t first = tokens.index_after(range.start);
  std::uint32_t last = tokens.index_after(range.end);
  if (last < tokens.size() && tokens.at(last).start < range.end) ++last;

  std::vector<Highlight> highlights;
  highlights.reserve(last - first);
  for (std::uint32_t from = first; from < last; from += kHighlightWindow) {
    add_highlights(snapshot, {from, std::min(last, from + kHighlightWindow)}, highlights);
  }
  if (snapshot.inner != nullptr) snapshot.inner->merge_highlights(range, highlights);
  return highlights;
}

}  // namespace inkling
