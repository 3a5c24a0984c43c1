#include <algorithm>

#include "core/analysis/hover.h"
#include "core/analysis/token_lookup.h"
#include "core/tokenizer/describe_fault.h"
#include "server/features/features.h"

namespace inkling {

std::optional<lsp::InspectResult> inspect(const FeatureContext& context,
                                          const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  const Snapshot& snapshot = *context.snapshot;
  Positions positions = context.open.positions();
  const Offset offset = positions.to_bytes(params.position);
  const std::optional<Hover> found = find_hover(snapshot, offset);
  if (!found) return std::nullopt;

  const Token token = snapshot.tokens.at(*token_touching(snapshot.tokens, offset));
  const Grammar& grammar = snapshot.language.grammar();
  // The bytes after the cut show whether it falls inside a character.
  const std::string start =
      snapshot.text.slice({token.start, std::min(token.end, token.start + kDescribedBytes + 4)});
  const bool is_partial = (found->token_class.modifiers & kIncompleteModifier) != 0;
  TokenClass token_class = found->token_class;
  token_class.modifiers &= ~kIncompleteModifier;
  lsp::InspectResult result{
      .language = grammar.name,
      .range = positions.to_lsp(token.range()),
      .kind = found->kind,
      .text = start.substr(0, boundary_at_or_before(start, kDescribedBytes)),
      .token_class = class_name(token_class),
      .mode = grammar.modes[token.mode].name,
      .partial = is_partial,
      .trivia = token.trivia,
      .candidates = found->candidates,
  };
  if (!token.is_valid()) {
    result.error =
        describe_fault(snapshot.language.lexicon(), token, start.substr(0, kDescribedBytes));
  }
  return result;
}

}  // namespace inkling
