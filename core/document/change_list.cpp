#include "core/document/change_list.h"

#include <algorithm>
#include <numeric>

namespace inkling {
namespace {

Change combined(std::vector<Change>::const_iterator first,
                std::vector<Change>::const_iterator last) {
  return std::accumulate(first, last, Change{},
                         [](Change earlier, Change later) { return earlier.then(later); });
}

std::vector<Change> joined_in_pairs(const std::vector<Change>& changes) {
  std::vector<Change> joined;
  for (std::size_t i = 0; i < changes.size(); i += 2) {
    joined.push_back(i + 1 < changes.size() ? changes[i].then(changes[i + 1]) : changes[i]);
  }
  return joined;
}

}  // namespace

void ChangeList::add(Change change) {
  if (change.empty()) return;
  const auto first = std::ranges::lower_bound(changes_, change.start, {}, &Change::new_end);
  const auto last = std::ranges::upper_bound(changes_, change.old_end, {}, &Change::start);
  const Change merged = combined(first, last).then(change);
  // Unsigned arithmetic wraps, so this also moves them back.
  const Offset shift = change.new_end - change.old_end;
  for (auto later = last; shift != 0 && later != changes_.end(); ++later) {
    *later = {later->start + shift, later->old_end + shift, later->new_end + shift};
  }
  const auto place = changes_.erase(first, last);
  if (!merged.empty()) changes_.insert(place, merged);
  if (changes_.size() > kMaxChanges) changes_ = joined_in_pairs(changes_);
}

}  // namespace inkling
