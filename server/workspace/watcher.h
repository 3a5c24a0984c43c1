// Notices changes to grammars and indexed files, since most editors do not report them.
//
// Whoever remembers something from a file or a folder holds a `Watch` on it, taken before reading.
// The system's events make a change known at once. A slow poll finds the same changes where events
// do not come: on network drives, in folders that do not exist yet, or when watches have run out.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/system/system.h"
#include "server/workspace/background.h"

namespace inkling {

// Watches are the user's to share with the editor, so a scan stops adding them at this many.
inline constexpr std::size_t kMaxWatchedFolders = 4096;

// Keeps some files and folders watched. Those that no `Watch` holds are freed at the next poll.
using Watch = std::vector<std::shared_ptr<const void>>;

struct DiskChanges {
  std::set<std::string> files;
  // Anything at or below these may have changed, and must be watched anew.
  std::set<std::string> folders;
  // Those of `watch_document`, and the folders of `watch_listing` whose entries may differ.
  std::set<std::string> documents;
  std::set<std::string> listings;
};

class Watcher {
 public:
  explicit Watcher(const System& system);

  // Any thread may call these five. Each adds to `watch`.
  // For a symbolic link, a change to its target counts as well.
  void watch_file(const std::string& path, Watch& watch);
  std::vector<FolderEntry> list(const std::string& folder, Watch& watch);
  // One of a scan's many folders. It may go unwatched, and is polled in turn with the others.
  std::vector<FolderEntry> list_for_scan(const std::string& folder, Watch& watch);
  // These two are for thousands of files and their folders, which are polled in turn.
  void watch_document(const std::string& path, Watch& watch);
  void watch_listing(const std::string& folder, Watch& watch);

  // Never waits. A file is reported once its writer seems to have finished.
  DiskChanges take_changes();
  bool holds_changes_back() const { return !unsettled_.empty(); }

 private:
  struct File {
    FileStatus status;
    // The symbolic links that lead to it.
    std::set<std::string> links;
  };
  struct Folder {
    FileStatus status;
    // Its subfolders and grammars, if it was listed.
    std::optional<std::set<std::string>> entries;
    bool has_events = false;
    bool is_always_polled = false;
    bool reports_listing = false;
  };
  // What a poll is to compare, and then what it found instead.
  struct Sighting {
    std::string path;
    FileStatus status;
    std::optional<std::set<std::string>> entries;
  };

  std::shared_ptr<File> hold_file(const std::string& path, Watch& watch);
  std::shared_ptr<Folder> hold_folder(const std::string& path, bool is_always_polled, Watch& watch);
  std::shared_ptr<Folder> hold_one_of_many(const std::string& path, Watch& watch);
  std::vector<FolderEntry> list_held(const std::string& path, Folder& folder, Watch& watch);

  // These run with `mutex_` held.
  void note_event(const FileEvent& event, DiskChanges& changes);
  bool is_in_listing(const std::string& path) const;
  void note_sighting(const Sighting& sighting, DiskChanges& changes);
  void report_settled_files(DiskChanges& changes);
  void report_links(DiskChanges& changes) const;
  void drop_folders(const std::string& top);
  void free_unheld();
  void start_poll();

  const System& system_;
  std::unique_ptr<FolderEvents> events_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<File>> files_;
  std::map<std::string, std::shared_ptr<Folder>> folders_;
  std::map<std::string, std::shared_ptr<FileStatus>> documents_;
  // Changed files that are not reported yet, each with the time of its last change.
  std::map<std::string, Clock::Time> unsettled_;
  Clock::Time next_poll_;
  // The last of the scan's folders that had its turn.
  std::string last_in_turn_;
  std::string last_document_in_turn_;
  std::unique_ptr<Background<std::vector<Sighting>>> poll_;
};

}  // namespace inkling
