// The operating system's events for folders. Each family of systems has its own source of them.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <set>
#include <utility>
#include <vector>

#include "server/system/file_system.h"

namespace inkling {

std::unique_ptr<FolderEvents> open_native_events(Wake wake);

// Holds events from the thread that hears of them until the server takes them.
class EventInbox {
 public:
  explicit EventInbox(Wake wake) : wake_(std::move(wake)) {}

  void add(FileEvent event) {
    const std::lock_guard lock(mutex_);
    if (events_.empty()) wake_();
    if (events_.size() < kMaxEvents) events_.insert(std::move(event));
  }

  std::vector<FileEvent> take() {
    const std::lock_guard lock(mutex_);
    const std::set<FileEvent> events = std::exchange(events_, {});
    return {events.begin(), events.end()};
  }

 private:
  // Past this, events are dropped and left to the poll.
  static constexpr std::size_t kMaxEvents = 1 << 16;

  Wake wake_;
  std::mutex mutex_;
  std::set<FileEvent> events_;
};

}  // namespace inkling
