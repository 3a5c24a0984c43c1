// Sorts the numbers below some size into groups that a series of subsets does not tell apart. Each
// subset costs its own size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace inkling {

class Partition {
 public:
  // Back to one group.
  void reset(std::size_t size) {
    group_of_.assign(size, 0);
    successor_.assign(1, 0);
  }

  // Starts a subset. Give each of its members to `add`, once.
  void begin_subset() { first_new_ = static_cast<std::uint32_t>(successor_.size()); }
  void add(std::size_t member) {
    const std::uint32_t group = group_of_[member];
    if (successor_[group] < first_new_) {
      successor_[group] = static_cast<std::uint32_t>(successor_.size());
      successor_.push_back(0);
    }
    group_of_[member] = successor_[group];
  }

  // Groups are numbered below `group_bound()`, with gaps.
  std::uint32_t group_of(std::size_t member) const { return group_of_[member]; }
  std::size_t group_bound() const { return successor_.size(); }

 private:
  std::vector<std::uint32_t> group_of_;
  // Where the current subset moves a group's members.
  std::vector<std::uint32_t> successor_;
  std::uint32_t first_new_ = 0;
};

}  // namespace inkling
