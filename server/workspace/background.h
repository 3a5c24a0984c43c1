// One piece of work on a thread of its own, for what cannot be cut into slices: loading a grammar,
// and scanning folders.
#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <utility>

namespace inkling {

// Ends the server's wait. Any thread may call it.
using Wake = std::function<void()>;

template <typename Result>
class Background {
 public:
  // `work` must not throw.
  Background(std::function<Result()> work, Wake wake)
      : thread_([this, work = std::move(work), wake = std::move(wake)] {
          result_ = work();
          is_done_ = true;
          wake();
        }) {}
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() { thread_.join(); }

  bool is_done() const { return is_done_; }
  // Only once it is done.
  Result take() { return std::move(result_); }

 private:
  Result result_;
  std::atomic<bool> is_done_ = false;
  std::thread thread_;
};

}  // namespace inkling
