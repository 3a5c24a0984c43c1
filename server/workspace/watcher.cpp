#include "server/workspace/watcher.h"

#include <filesystem>
#include <system_error>

#include "server/grammars/bundled.h"
#include "server/grammars/grammar_file.h"
#include "server/workspace/paths.h"

namespace inkling {
namespace {

constexpr auto kLookInterval = std::chrono::seconds(1);
constexpr auto kHoldBack = std::chrono::milliseconds(100);

}  // namespace

Watcher::Stamp Watcher::stamp_of(const std::string& path) {
  std::error_code ignored;
  return {std::filesystem::last_write_time(path, ignored).time_since_epoch().count(),
          std::filesystem::file_size(path, ignored)};
}

void Watcher::watch_file(const std::string& path) {
  if (is_bundled_path(path)) return;
  system_.watch(folder_of(path));
  const Stamp stamp = stamp_of(path);
  const std::lock_guard lock(mutex_);
  files_.try_emplace(path, stamp);
}

void Watcher::watch_folder(const std::string& folder) {
  if (system_.watch(folder)) return;
  const Stamp stamp = stamp_of(folder);
  const std::lock_guard lock(mutex_);
  unwatched_folders_.try_emplace(folder, stamp);
}

void Watcher::watch_folder_if_cheap(const std::string& folder) {
  if (system_.size() < kMaxWatchedFolders) system_.watch(folder);
}

void Watcher::forget_files(const std::function<bool(const std::string&)>& is_unused) {
  const std::lock_guard lock(mutex_);
  std::erase_if(files_, [&](const auto& file) { return is_unused(file.first); });
}

DiskChanges Watcher::take_changes() {
  DiskChanges changes;
  const std::lock_guard lock(mutex_);
  for (const FileEvent& event : system_.take_events()) note(event, changes);
  const Clock::time_point now = Clock::now();
  if (now >= next_look_) {
    next_look_ = now + kLookInterval;
    look_at_stamps(changes);
  }
  for (const auto& [path, due] : held_back_) {
    if (due <= now) changes.files.insert(path);
  }
  for (const std::string& path : changes.files) {
    held_back_.erase(path);
    if (const auto file = files_.find(path); file != files_.end()) file->second = stamp_of(path);
  }
  return changes;
}

void Watcher::note(const FileEvent& event, DiskChanges& changes) {
  if (event.kind == FileEvent::Kind::kLost || event.kind == FileEvent::Kind::kFolder) {
    const std::string folder = event.kind == FileEvent::Kind::kLost ? "/" : event.path;
    system_.forget(folder);
    changes.folders.insert(folder);
  } else if (!is_grammar_path(event.path) && !files_.contains(event.path)) {
    return;
  } else if (event.kind == FileEvent::Kind::kWritten) {
    changes.files.insert(event.path);
  } else {
    held_back_.try_emplace(event.path, Clock::now() + kHoldBack);
  }
}

void Watcher::look_at_stamps(DiskChanges& changes) {
  for (const auto& [path, stamp] : files_) {
    if (stamp_of(path) != stamp) held_back_.try_emplace(path, Clock::now() + kHoldBack);
  }
  std::erase_if(unwatched_folders_, [&](const auto& folder) {
    return stamp_of(folder.first) != folder.second && changes.folders.insert(folder.first).second;
  });
}

}  // namespace inkling
