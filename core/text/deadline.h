// Long work runs in slices. A slice always makes some progress, then stops once its deadline has
// passed, so a deadline in the past gives the smallest slices.
#pragma once

#include <chrono>
#include <functional>
#include <optional>

namespace inkling {

class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  static Deadline never() { return Deadline(Clock::time_point::max()); }
  static Deadline after(Clock::duration duration) { return Deadline(Clock::now() + duration); }

  bool has_passed() const { return time_ != Clock::time_point::max() && Clock::now() >= time_; }

 private:
  explicit Deadline(Clock::time_point time) : time_(time) {}

  Clock::time_point time_;
};

// Work that is called once for each slice, until it gives its result. What it reads must not change
// in between.
template <typename Result>
using Sliced = std::function<std::optional<Result>(Deadline)>;

template <typename Result>
Result run_to_end(const Sliced<Result>& work) {
  return work(Deadline::never()).value_or(Result{});
}

}  // namespace inkling
