// What keeps a parse from hanging. A unit is about one cached step of lookahead.
#pragma once

#include <cstdint>

#include "core/text/deadline.h"

namespace inkling {

enum class ParseStatus : std::uint8_t {
  kParsed,      // There is a tree, with or without errors.
  kOverBudget,  // The work budget ran out.
  kTooDeep,     // Rules are nested past `kMaxDocumentDepth`.
};

// Thrown where a limit is hit, and caught by `Parser`. Caches stay valid.
struct ParseLimitHit {
  ParseStatus status = ParseStatus::kOverBudget;
};

// Thrown out of a search that has filled caches until its deadline. Started again, it soon gets
// back to where it was.
struct SearchPaused {};

class WorkBudget {
 public:
  // The cost of visiting one state or stack while filling a cache.
  static constexpr std::uint64_t kVisit = 4;
  // The work between two looks at the clock.
  static constexpr std::uint64_t kPauseInterval = 20'000;

  explicit WorkBudget(std::uint64_t limit) : limit_(limit) {}

  void spend(std::uint64_t units) {
    spent_ += units;
    if (spent_ > limit_) throw ParseLimitHit{};
  }
  std::uint64_t spent() const { return spent_; }

  // Lets `offer_pause` throw `SearchPaused` once this has passed.
  void pause_after(Deadline deadline) {
    deadline_ = deadline;
    next_look_ = spent_ + kPauseInterval;
  }
  void offer_pause() {
    if (spent_ < next_look_) return;
    if (deadline_.has_passed()) throw SearchPaused{};
    pause_after(deadline_);
  }

 private:
  Deadline deadline_ = Deadline::never();
  std::uint64_t next_look_ = 0;
  std::uint64_t limit_;
  std::uint64_t spent_ = 0;
};

}  // namespace inkling
