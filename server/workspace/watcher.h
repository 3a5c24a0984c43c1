// Notices changes to grammar files, since most editors do not report them.
//
// The system's notifications make it prompt. Each second it also looks at the files that grammars
// were read from, and at the folders that the system would not watch. That covers links, network
// drives, folders that do not exist yet, and a system that is out of watches.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "protocol/platform.h"

namespace inkling {

// Watches are the user's to share with the editor, so a large workspace gets only this many.
inline constexpr std::size_t kMaxWatchedFolders = 4096;

struct DiskChanges {
  std::set<std::string> files;
  // Anything at or below these may have changed.
  std::set<std::string> folders;
};

class Watcher {
 public:
  using Clock = std::chrono::steady_clock;

  // Any thread may call these three, and does so before it reads what it watches.
  void watch_file(const std::string& path);
  void watch_folder(const std::string& folder);
  void watch_folder_if_cheap(const std::string& folder);

  void forget_files(const std::function<bool(const std::string&)>& is_unused);

  // Never blocks. A file that vanishes is held back briefly, since many editors save that way.
  DiskChanges take_changes();
  bool holds_changes_back() const { return !held_back_.empty(); }
  std::optional<int> descriptor() const { return system_.descriptor(); }

 private:
  // Differs once a file has changed.
  struct Stamp {
    std::int64_t time = 0;
    std::uintmax_t size = 0;

    bool operator==(const Stamp&) const = default;
  };

  static Stamp stamp_of(const std::string& path);
  void note(const FileEvent& event, DiskChanges& changes);
  void look_at_stamps(DiskChanges& changes);

  FolderWatcher system_;
  std::mutex mutex_;
  std::map<std::string, Stamp> files_;
  std::map<std::string, Stamp> unwatched_folders_;
  // Each with the time to report it.
  std::map<std::string, Clock::time_point> held_back_;
  Clock::time_point next_look_;
};

}  // namespace inkling
