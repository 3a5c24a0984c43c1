// The executor that gives each task a thread of its own.
#include <thread>
#include <utility>

#include "server/native/platform.h"
#include "server/system/process.h"

namespace inkling {
namespace {

class ThreadTask final : public Executor::Task {
 public:
  explicit ThreadTask(std::function<void()> work) : thread_(std::move(work)) {}
  ~ThreadTask() override { thread_.join(); }

 private:
  std::thread thread_;
};

class ThreadExecutor final : public Executor {
 public:
  std::unique_ptr<Task> start(std::function<void()> work) override {
    return std::make_unique<ThreadTask>(std::move(work));
  }
  unsigned cores() const override { return usable_cores(); }
};

}  // namespace

Executor& local_executor() {
  static ThreadExecutor executor;
  return executor;
}

}  // namespace inkling
