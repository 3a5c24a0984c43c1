#include "core/analysis/hints.h"

#include <utility>

#include "server/features/features.h"

namespace inkling {

std::vector<lsp::InlayHint> inlay_hints(const FeatureContext& context,
                                        const lsp::RangeParams& params) {
  if (!context.snapshot || !context.client.gets_inlay_hints()) return {};
  Positions positions = context.open.positions();
  const Range asked = positions.to_bytes(params.range);
  std::vector<lsp::InlayHint> hints;
  for (const Hint& hint : find_hints(*context.snapshot, asked)) {
    if (hint.range.end > asked.end) continue;
    const lsp::Range typed = positions.to_lsp(hint.range);
    hints.push_back({.position = typed.end, .label = hint.label()});
    if (hint.candidates.size() == 1) hints.back().edit = {typed, hint.candidates.front()};
  }
  return hints;
}

void push_hint(const FeatureContext& context) {
  if (!context.client.options.hint_notifications) return;
  lsp::HintParams params{context.open.uri, context.open.version};
  if (context.snapshot && context.client.options.hints) {
    if (const std::optional<Hint> hint = hint_at_caret(*context.snapshot)) {
      params.hint = {context.open.positions().to_lsp(hint->range), hint->label(), hint->candidates};
    }
  }
  const bool showed_one = std::exchange(context.open.shows_hint, params.hint.has_value());
  if (showed_one || params.hint) context.client.endpoint.notify("inkling/hint", params);
}

}  // namespace inkling
