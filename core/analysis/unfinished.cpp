#include "core/analysis/unfinished.h"

#include <cstdint>

#include "core/analysis/inner_texts.h"
#include "core/analysis/token_lookup.h"
#include "core/automaton/matcher.h"
#include "core/text/position.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

// `1.5e+` falls apart into a number, a name and an operator. Few tokens fall into more.
constexpr std::uint32_t kMaxUnfinishedPieces = 4;
constexpr Offset kLongestUnfinishedText = 4096;

// Whether a rule that competed with the token could match the text from there to the caret, and
// more.
bool could_go_on(const Snapshot& snapshot, const Token& first, Offset caret) {
  if (caret - first.start > kLongestUnfinishedText) return false;
  Matcher matcher(snapshot.language.lexicon().automaton());
  start_in_place_of(snapshot, first, matcher);
  return !matcher.run(snapshot.text.slice({first.start, caret}), false);
}

}  // namespace

std::optional<Range> find_unfinished(const Snapshot& snapshot, Offset caret) {
  if (const std::optional<InnerText> inner = find_inner_text(snapshot, caret)) {
    const std::optional<Range> typed = find_unfinished(inner->snapshot, inner->to_inner(caret));
    if (typed) return inner->to_host(*typed);
  }
  const TokenStore& tokens = snapshot.tokens;
  const auto index = caret == 0 ? std::nullopt : token_holding(tokens, caret - 1);
  if (!index || snapshot.language.grammar().segment_word_kind) return std::nullopt;
  const Token last = tokens.at(*index);
  // One that spans lines runs to the end of input, and most edits after its opener are not about
  // it.
  if (last.fault == Fault::kUnterminated) {
    const bool is_on_first_line =
        line_of(snapshot.text, last.start) == line_of(snapshot.text, caret);
    return is_on_first_line ? std::optional(last.range()) : std::nullopt;
  }
  if (!last.is_valid() && could_go_on(snapshot, last, caret)) return last.range();

  Offset start = last.start;
  for (std::uint32_t back = 1; back < kMaxUnfinishedPieces && back <= *index; ++back) {
    const Token piece = tokens.at(*index - back);
    if (piece.end != start) break;
    start = piece.start;
    if (could_go_on(snapshot, piece, caret)) return Range{start, last.end};
  }
  return std::nullopt;
}

}  // namespace inkling
