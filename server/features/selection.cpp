#include "core/analysis/selection.h"

#include <string>

#include "server/features/features.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSelections = 10'000;

lsp::SelectionRange selection_at(const FeatureContext& context, lsp::Position position) {
  Positions positions = context.open.positions();
  lsp::SelectionRange selection;
  for (const Range range : find_selection_ranges(*context.snapshot, positions.to_bytes(position))) {
    selection.ranges.push_back(positions.to_lsp(range));
  }
  return selection;
}

}  // namespace

Job selection_ranges(const lsp::SelectionRangeParams& params) {
  if (params.positions.size() > kMaxSelections) {
    throw RpcError(ErrorCode::kInvalidParams, "params.positions holds more than the limit of " +
                                                  std::to_string(kMaxSelections) + " positions");
  }
  return [positions = params.positions, selections = std::vector<lsp::SelectionRange>()](
             const FeatureContext& context, const Reply& reply, Deadline deadline) mutable {
    if (!context.snapshot) {
      reply.send_null();
      return true;
    }
    while (selections.size() < positions.size()) {
      selections.push_back(selection_at(context, positions[selections.size()]));
      if (selections.size() < positions.size() && deadline.has_passed()) return false;
    }
    reply.send(selections);
    return true;
  };
}

}  // namespace inkling
