#include "core/analysis/folding.h"

#include <algorithm>
#include <utility>

#include "server/features/features.h"

namespace inkling {
namespace {

std::vector<lsp::FoldingRange> as_folding_ranges(std::vector<Fold> folds, const Client& client) {
  const auto limit = client.capabilities.folding_range_limit;
  if (limit && folds.size() > *limit) {
    // The longest are the most use, and they include all that enclose them.
    std::ranges::nth_element(folds, folds.begin() + *limit, {}, [](const Fold& fold) {
      return std::pair(std::int64_t{fold.first_line} - fold.last_line, fold.first_line);
    });
    folds.resize(*limit);
    std::ranges::sort(folds, {}, &Fold::first_line);
  }
  std::vector<lsp::FoldingRange> ranges;
  ranges.reserve(folds.size());
  for (const Fold& fold : folds) {
    ranges.push_back({fold.first_line, fold.last_line, fold.is_comment});
  }
  return ranges;
}

}  // namespace

Job folding_ranges(const lsp::DocumentParams& /*params*/) {
  return [find = Sliced<std::vector<Fold>>()](const FeatureContext& context, const Reply& reply,
                                              Deadline deadline) mutable {
    if (!find && context.snapshot) find = find_folds_in_slices(*context.snapshot);
    std::optional<std::vector<Fold>> folds = find ? find(deadline) : std::vector<Fold>();
    if (folds) reply.send(as_folding_ranges(std::move(*folds), context.client));
    return folds.has_value();
  };
}

}  // namespace inkling
