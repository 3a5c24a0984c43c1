// The executor that gives each task a thread of its own.
#include <utility>

#include "server/native/platform.h"
#include "server/system/process.h"

namespace inkling {
namespace {

class ThreadExecutor final : public Executor {
 public:
  std::unique_ptr<Task> start(std::function<void()> work) override {
    return start_thread(std::move(work));
  }
  unsigned cores() const override { return usable_cores(); }
};

}  // namespace

Executor& local_executor() {
  static ThreadExecutor executor;
  return executor;
}

}  // namespace inkling
