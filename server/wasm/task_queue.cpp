#include "server/wasm/task_queue.h"

#include <chrono>
#include <utility>

namespace inkling {
namespace {

constexpr auto kTaskTurn = std::chrono::milliseconds(10);

struct QueuedTask final : Executor::Task {
  std::shared_ptr<std::function<void()>> work;
};

}  // namespace

std::unique_ptr<Executor::Task> TaskQueue::start(std::function<void()> work) {
  auto task = std::make_unique<QueuedTask>();
  task->work = std::make_shared<std::function<void()>>(std::move(work));
  waiting_.emplace_back(task->work);
  return task;
}

bool TaskQueue::run_one() {
  while (!waiting_.empty()) {
    const std::shared_ptr<std::function<void()>> work = waiting_.front().lock();
    waiting_.pop_front();
    if (!work) continue;
    turn_end_ = Deadline::after(kTaskTurn);
    (*work)();
    return true;
  }
  return false;
}

}  // namespace inkling
