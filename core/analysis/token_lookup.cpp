#include "core/analysis/token_lookup.h"

#include <algorithm>

#include "core/analysis/conditions.h"
#include "core/text/position.h"
#include "core/tokenizer/describe_fault.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {

Token syntax_token(const TokenStore& tokens, std::uint32_t syntax_index) {
  return tokens.at(tokens.index_of_syntax(syntax_index));
}

std::optional<std::uint32_t> token_holding(const TokenStore& tokens, Offset offset) {
  const std::uint32_t index = tokens.index_after(offset);
  if (index == tokens.size()) return std::nullopt;
  const Token token = tokens.at(index);
  if (token.start > offset || is_layout_kind(token.kind)) return std::nullopt;
  return index;
}

std::optional<std::uint32_t> token_touching(const TokenStore& tokens, Offset offset) {
  const auto holding = token_holding(tokens, offset);
  return holding || offset == 0 ? holding : token_holding(tokens, offset - 1);
}

Range bytes_of(const TokenStore& tokens, SyntaxRange syntax) {
  return {syntax_token(tokens, syntax.start).start, syntax_token(tokens, syntax.end - 1).end};
}

Range visible_bytes_of(const TokenStore& tokens, SyntaxRange syntax) {
  Token first = syntax_token(tokens, syntax.start);
  while (is_layout_kind(first.kind)) {
    if (++syntax.start == syntax.end) return {first.start, first.start};
    first = syntax_token(tokens, syntax.start);
  }
  for (; syntax.size() > 1; --syntax.end) {
    const Token last = syntax_token(tokens, syntax.end - 1);
    if (!is_layout_kind(last.kind)) return {first.start, last.end};
  }
  return first.range();
}

Offset end_of_syntax_before(const TokenStore& tokens, std::uint32_t syntax_index) {
  return syntax_index == 0 ? 0 : visible_bytes_of(tokens, {0, syntax_index}).end;
}

bool starts_a_line(const Snapshot& snapshot, std::uint32_t syntax_index) {
  if (syntax_index == 0 || syntax_index == snapshot.tokens.syntax_size()) return false;
  return line_of(snapshot.text, syntax_token(snapshot.tokens, syntax_index - 1).end) <
         line_of(snapshot.text, syntax_token(snapshot.tokens, syntax_index).start);
}

bool ends_a_line(const Snapshot& snapshot, std::uint32_t syntax_index) {
  if (syntax_index == 0) return false;
  if (syntax_index == snapshot.tokens.syntax_size()) return true;
  const Token next = syntax_token(snapshot.tokens, syntax_index);
  return is_layout_kind(next.kind) ||
         line_of(snapshot.text, end_of_syntax_before(snapshot.tokens, syntax_index)) <
             line_of(snapshot.text, next.start);
}

std::string described_text(const Snapshot& snapshot, const Token& token) {
  return snapshot.text.slice({token.start, std::min(token.end, token.start + kDescribedBytes)});
}

void start_in_place_of(const Snapshot& snapshot, const Token& token, Matcher& matcher) {
  const Previous previous = token.start == 0
                                ? Previous::kNothing
                                : previous_of(snapshot.text.piece_at(token.start - 1).front());
  const std::optional<std::uint32_t> index = token_holding(snapshot.tokens, token.start);
  const Situation situation = index ? situation_before(snapshot, *index) : Situation{};
  matcher.start(snapshot.language.lexicon().contest_of(token.mode, situation), previous, 0, "");
}

Match match_in_place_of(const Snapshot& snapshot, const Token& token, std::string_view text) {
  Matcher matcher(snapshot.language.lexicon().automaton());
  start_in_place_of(snapshot, token, matcher);
  matcher.run(text, true);
  return matcher.match();
}

SyntaxRange syntax_range_of(const TokenStore& tokens, const Mark& mark) {
  return {tokens.syntax_index(mark.first_token), tokens.syntax_index(mark.last_token)};
}

}  // namespace inkling
