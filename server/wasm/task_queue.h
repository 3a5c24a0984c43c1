// The executor where there are no threads: a task waits until the server's loop gives it a turn.
#pragma once

#include <deque>
#include <functional>
#include <memory>

#include "server/system/system.h"

namespace inkling {

class TaskQueue final : public Executor {
 public:
  std::unique_ptr<Task> start(std::function<void()> work) override;
  unsigned cores() const override { return 1; }
  bool should_yield() const override { return turn_end_.has_passed(); }

  // False if no task was waiting.
  bool run_one();

 private:
  // A task owns its work, so destroying it drops the work.
  std::deque<std::weak_ptr<std::function<void()>>> waiting_;
  Deadline turn_end_ = Deadline::never();
};

}  // namespace inkling
