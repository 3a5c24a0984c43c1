#include "core/analysis/auto_closing.h"
#include "core/analysis/brackets.h"
#include "core/analysis/margins.h"
#include "server/features/features.h"

namespace inkling {

std::vector<lsp::Range> matching_brackets(const FeatureContext& context,
                                          const lsp::PositionParams& params) {
  if (!context.snapshot) return {};
  Positions positions = context.positions();
  const auto pair = find_matching_brackets(*context.snapshot, positions.to_bytes(params.position));
  if (!pair) return {};
  return {positions.to_lsp(pair->opener), positions.to_lsp(*pair->closer)};
}

std::optional<lsp::TypingResult> typing(const FeatureContext& context,
                                        const lsp::TypingParams& params) {
  if (!context.snapshot) return std::nullopt;
  const Positions positions = context.open.positions();
  std::vector<Offset> openers;
  openers.reserve(params.openers.size());
  for (const lsp::Position opener : params.openers) openers.push_back(positions.to_bytes(opener));
  return lsp::TypingResult{
      .version = context.open.version,
      .still_open =
          find_still_open(*context.snapshot, openers, positions.to_bytes(params.position)),
      .margins = find_margins(*context.snapshot, params.lines, params.indent),
  };
}

}  // namespace inkling
