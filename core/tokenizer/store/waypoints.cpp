#include "core/tokenizer/store/waypoints.h"

#include <algorithm>
#include <cassert>
#include <span>

#include "core/tokenizer/cuts.h"

namespace inkling {

void Waypoints::note_edit(Change edit) {
  const std::size_t first = index_from(edit.start);
  erase(first, index_from(edit.old_end + 1));
  for (Waypoint& point : std::span(points_).subspan(first)) {
    point.offset += edit.new_end - edit.old_end;
  }
}

std::optional<Offset> Waypoints::first_after(Offset offset) const {
  const std::size_t index = index_from(offset + 1);
  return index < points_.size() ? std::optional(points_[index].offset) : std::nullopt;
}

void Waypoints::pass(std::optional<Offset> previous, Offset offset, std::uint64_t state) {
  const std::size_t last = index_from(offset);
  const std::size_t first = previous ? index_from(*previous + 1) : last;
  const bool is_known =
      last < points_.size() && points_[last].offset == offset && points_[last].state == state;
  if (is_known) {
    if (!previous) return;
    erase(first, last);
    points_[first].is_linked = true;
    return;
  }
  erase(first, index_from(offset + 1));
  points_.insert(points_.begin() + static_cast<std::ptrdiff_t>(first),
                 {offset, previous.has_value(), state});
}

Offset Waypoints::furthest_alike(Offset offset, Offset end) const {
  const std::size_t first = index_from(offset);
  assert(first < points_.size() && points_[first].offset == offset);
  std::size_t last = first;
  while (last + 1 < points_.size() && points_[last + 1].is_linked) ++last;
  const Offset sure_end = std::min(points_[last].offset, end);
  const auto will_do = [&](const Waypoint& point) {
    return point.state == points_[first].state && point.offset + kUncutBytes <= sure_end;
  };
  while (last > first && !will_do(points_[last])) --last;
  return points_[last].offset;
}

std::size_t Waypoints::index_from(Offset offset) const {
  return std::ranges::lower_bound(points_, offset, {}, &Waypoint::offset) - points_.begin();
}

void Waypoints::erase(std::size_t first, std::size_t last) {
  const auto after = points_.erase(points_.begin() + static_cast<std::ptrdiff_t>(first),
                                   points_.begin() + static_cast<std::ptrdiff_t>(last));
  if (after != points_.end()) after->is_linked = false;
}

}  // namespace inkling
