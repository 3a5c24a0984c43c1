// All that the server has of the machine it runs on. It calls the operating system in no other way.
//
// server/native is the system with a disk and threads. tests/server/test_system.h is one with
// neither, which a test drives by hand. Another system is a folder that implements this header,
// and for the command line also process.h and serve.h.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "core/text/deadline.h"
#include "server/system/file_system.h"

namespace inkling {

class Clock {
 public:
  using Time = std::chrono::steady_clock::time_point;
  using Duration = Time::duration;

  virtual ~Clock() = default;

  virtual Time now() const = 0;
  // The end of a slice of work that starts now.
  virtual Deadline deadline_after(Duration duration) const = 0;
};

class SteadyClock final : public Clock {
 public:
  Time now() const override { return std::chrono::steady_clock::now(); }
  Deadline deadline_after(Duration duration) const override { return Deadline::after(duration); }
};

// Runs the work that cannot be cut into slices: on other threads or, where there are none, between
// two calls to the server. So no work may wait for other work to start.
class Executor {
 public:
  // Destroying it waits for work that has started, and may drop work that has not.
  class Task {
   public:
    virtual ~Task() = default;
  };

  virtual ~Executor() = default;

  // `work` must not throw.
  [[nodiscard]] virtual std::unique_ptr<Task> start(std::function<void()> work) = 0;
  // How many tasks can make progress at once.
  virtual unsigned cores() const = 0;
  // The running task has kept the server waiting for long enough, and should end if it can.
  virtual bool should_yield() const { return false; }
};

struct System {
  const FileSystem& files;
  const Clock& clock;
  Executor& executor;
  Wake wake = [] {};
  // Much memory was freed, which the system may want back.
  std::function<void()> release_memory = [] {};
};

}  // namespace inkling
