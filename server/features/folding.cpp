#include "core/analysis/folding.h"

#include <algorithm>
#include <utility>

#include "server/features/features.h"

namespace inkling {

std::vector<lsp::FoldingRange> folding_ranges(const Context& context,
                                              const lsp::DocumentParams& /*params*/) {
  if (!context.snapshot) return {};
  std::vector<Fold> folds = find_folds(*context.snapshot);
  const auto limit = context.client.capabilities.folding_range_limit;
  if (limit && folds.size() > *limit) {
    // The longest are the most use, and they include all that enclose them.
    std::ranges::sort(folds, {}, [](const Fold& fold) {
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

}  // namespace inkling
