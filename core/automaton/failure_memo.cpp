#include "core/automaton/failure_memo.h"

#include <algorithm>

namespace inkling {
namespace {

constexpr std::size_t kMaxEndings = 200'000;

}  // namespace

const FailureMemo::Ending* FailureMemo::pass(std::uint64_t position, std::uint64_t state) {
  if (!endings_.empty()) {
    const auto found = endings_.find({position, state});
    if (found != endings_.end()) return &found->second;
  }
  trail_.push_back({position, state});
  return nullptr;
}

void FailureMemo::remember(std::uint64_t start, std::uint64_t last_match, const Ending& ending) {
  for (const Visit& visit : trail_) {
    if (visit.position >= last_match) endings_.emplace(visit, ending);
  }
  trail_.clear();
  if (endings_.size() < tidy_at_) return;

  std::erase_if(endings_, [start](const auto& entry) { return entry.first.position < start; });
  // Fewer checkpoints cost time by a constant factor, where more would cost memory without bound.
  while (endings_.size() > kMaxEndings) {
    spacing_ *= 2;
    std::erase_if(endings_, [this](const auto& entry) {
      return (entry.first.position & (spacing_ - 1)) >= spacing_ / 2;
    });
  }
  tidy_at_ = std::max(tidy_at_, 2 * endings_.size());
}

}  // namespace inkling
