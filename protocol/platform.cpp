#include "protocol/platform.h"

#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace inkling {
namespace {

// Repeats a read or a write that was interrupted, or met a descriptor left in non-blocking mode.
template <typename Transfer>
std::size_t transfer_blocking(int descriptor, short event, Transfer transfer) {
  while (true) {
    const ssize_t moved = transfer();
    if (moved >= 0) return static_cast<std::size_t>(moved);
    if (errno == EINTR) continue;
    if (errno != EAGAIN) return 0;
    pollfd wanted{.fd = descriptor, .events = event};
    poll(&wanted, 1, -1);
  }
}

std::string child_path(const std::string& folder, std::string_view name) {
  return folder + (folder.ends_with('/') ? "" : "/") + std::string(name);
}

FileEvent::Kind kind_of(const inotify_event& event) {
  if (event.len == 0 || (event.mask & IN_ISDIR) != 0) return FileEvent::Kind::kFolder;
  const bool is_whole = (event.mask & (IN_CLOSE_WRITE | IN_MOVED_TO)) != 0;
  return is_whole ? FileEvent::Kind::kWritten : FileEvent::Kind::kChanged;
}

}  // namespace

void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
#ifdef __GLIBC__
  // Left alone, glibc raises this threshold to the largest block yet freed, and keeps the memory.
  mallopt(M_MMAP_THRESHOLD, 512 << 10);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
#endif
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

bool is_process_alive(int process_id) {
  return kill(process_id, 0) == 0 || errno != ESRCH;
}

std::size_t read_standard_input(std::span<char> buffer) {
  return transfer_blocking(STDIN_FILENO, POLLIN,
                           [&] { return read(STDIN_FILENO, buffer.data(), buffer.size()); });
}

std::size_t write_standard_output(std::string_view bytes) {
  return transfer_blocking(STDOUT_FILENO, POLLOUT,
                           [&] { return write(STDOUT_FILENO, bytes.data(), bytes.size()); });
}

FolderWatcher::FolderWatcher() : descriptor_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {}

FolderWatcher::~FolderWatcher() {
  if (descriptor_ >= 0) close(descriptor_);
}

bool FolderWatcher::watch(const std::string& folder) {
  const std::lock_guard lock(mutex_);
  if (handles_.contains(folder)) return true;
  const int handle = inotify_add_watch(descriptor_, folder.c_str(),
                                       IN_ONLYDIR | IN_CLOSE_WRITE | IN_CREATE | IN_DELETE |
                                           IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF);
  if (handle < 0) return false;
  handles_[folder] = handle;
  folders_[handle].insert(folder);
  return true;
}

void FolderWatcher::forget(const std::string& folder) {
  const std::lock_guard lock(mutex_);
  const auto drop = [this](auto watched) {
    const auto& [path, handle] = *watched;
    folders_[handle].erase(path);
    if (folders_[handle].empty()) {
      folders_.erase(handle);
      inotify_rm_watch(descriptor_, handle);
    }
    return handles_.erase(watched);
  };
  if (const auto watched = handles_.find(folder); watched != handles_.end()) drop(watched);
  const std::string prefix = child_path(folder, "");
  auto below = handles_.lower_bound(prefix);
  while (below != handles_.end() && below->first.starts_with(prefix)) below = drop(below);
}

std::size_t FolderWatcher::size() const {
  const std::lock_guard lock(mutex_);
  return handles_.size();
}

std::vector<FileEvent> FolderWatcher::take_events() {
  std::vector<FileEvent> events;
  std::array<char, 16 << 10> buffer;
  const ssize_t size = descriptor_ < 0 ? 0 : read(descriptor_, buffer.data(), buffer.size());
  const std::lock_guard lock(mutex_);
  for (const char* at = buffer.data(); at - buffer.data() < size;) {
    inotify_event event;
    std::memcpy(&event, at, sizeof event);
    const char* name = at + sizeof event;
    at = name + event.len;
    if ((event.mask & IN_Q_OVERFLOW) != 0) events.push_back({FileEvent::Kind::kLost});
    const auto folders = folders_.find(event.wd);
    if (folders == folders_.end()) continue;
    for (const std::string& folder : folders->second) {
      events.push_back({kind_of(event), event.len == 0 ? folder : child_path(folder, name)});
    }
  }
  return events;
}

std::optional<int> FolderWatcher::descriptor() const {
  return descriptor_ < 0 ? std::nullopt : std::optional(descriptor_);
}

}  // namespace inkling
