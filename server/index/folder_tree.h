// Which files there are: those below the workspace folders, as Git sees them, and any other that
// was asked about. It walks in the background, and after a change lists only what changed.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "server/workspace/background.h"
#include "server/workspace/watcher.h"

namespace inkling {

class FolderTree {
 public:
  FolderTree(const System& system, Watcher& watcher) : system_(system), watcher_(watcher) {}
  FolderTree(const FolderTree&) = delete;
  FolderTree& operator=(const FolderTree&) = delete;
  ~FolderTree() { is_stopping_ = true; }

  void set_roots(const std::vector<std::string>& roots);
  // Those of them that no walk reaches are listed too, without their subfolders.
  void set_extra_folders(std::set<std::string> folders);
  // No answer changes before the next `advance`.
  void note(const DiskChanges& changes);
  void advance();
  bool is_busy() const;

  // Whether it is a regular file, ignored or not. From now on, a change of that is reported.
  bool has_file(const std::string& path);
  // Whether it is a file of a walked or an extra folder, and not ignored.
  bool lists(const std::string& path) const;
  bool covers(const std::string& folder) const { return find(folder) != nullptr; }

  // The files that may have come, gone or changed. One may be given twice.
  std::vector<std::string> take_changed();
  // The next `take_changed` gives all that are listed.
  void report_all();

 private:
  enum class Entry : std::uint8_t { kFile, kIgnoredFile, kFolder, kUnwalkedFolder };
  struct Folder {
    // By name.
    std::map<std::string, Entry, std::less<>> entries;
    Watch watch;
    // Any of its files may be another one now.
    bool is_stale = false;
  };
  using Folders = std::map<std::string, Folder>;
  // A file that no listing speaks of.
  struct Probe {
    bool is_there = false;
    Watch watch;
  };

  const Folder* find(const std::string& folder) const;
  bool is_known_to_be_missing(const std::string& path) const;

  // Any thread may call these two.
  Folder list(const std::string& path) const;
  void walk(const std::string& root, const std::string& top, const std::set<std::string>& spared,
            Folders& found) const;

  void take_notes();
  void mark_stale(const std::string& top);
  void start_survey();
  void finish_survey();
  void drop_unreachable();
  void list_extra_folders();
  void replace(const std::string& path, Folder& folder, Folder fresh);
  void forget_answers(const std::string& top);

  const System& system_;
  Watcher& watcher_;
  std::set<std::string> roots_;
  Folders walked_;
  std::set<std::string> wanted_extras_;
  Folders extras_;
  bool are_extras_stale_ = false;
  // The paths that `has_file` denied by a listing, and those that it had to look at.
  std::set<std::string> missed_;
  std::map<std::string, Probe> probes_;

  DiskChanges notes_;
  std::set<std::string> unsurveyed_;
  std::vector<std::string> changed_;
  std::atomic<bool> is_stopping_ = false;
  std::unique_ptr<Background<Folders>> survey_;
};

}  // namespace inkling
