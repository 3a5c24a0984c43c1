// One piece of work on the system's executor, for what cannot be cut into slices: loading a
// grammar, and scanning or polling folders. The server is woken when its result is ready.
#pragma once

#include <atomic>
#include <cassert>
#include <functional>
#include <memory>
#include <utility>

#include "server/system/system.h"

namespace inkling {

template <typename Result>
class Background {
 public:
  // `work` must not throw. What it refers to must outlive this.
  Background(const System& system, std::function<Result()> work)
      : task_(system.executor.start([this, work = std::move(work), wake = system.wake] {
          result_ = work();
          is_done_ = true;
          wake();
        })) {}
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;

  bool is_done() const { return is_done_; }
  Result take() {
    assert(is_done());
    return std::move(result_);
  }

 private:
  Result result_;
  std::atomic<bool> is_done_ = false;
  // Last, so that the work ends before its result does.
  std::unique_ptr<Executor::Task> task_;
};

}  // namespace inkling
