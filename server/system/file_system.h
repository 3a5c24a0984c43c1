// The files that the server reads: a disk, those of a host such as a browser, or a test's.
// Paths are spelled as path.h says. Any thread may call any of this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/source.h"

namespace inkling {

// Asks for a call to `Server::work`. Any thread may call it.
using Wake = std::function<void()>;

// For a symbolic link, that of its target.
enum class FileKind : std::uint8_t { kMissing, kFile, kFolder, kOther };

struct FileStatus {
  FileKind kind = FileKind::kMissing;
  bool is_link = false;
  std::uint64_t size = 0;
  // Differs when another file or folder has taken the name.
  std::uint64_t identity = 0;
  // Differs when its contents, its entries or its permissions have changed.
  std::uint64_t version = 0;

  bool operator==(const FileStatus&) const = default;
};

struct FolderEntry {
  std::string path;
  FileKind kind = FileKind::kMissing;
  bool is_link = false;
};

struct FileEvent {
  std::string path;
  // It may have been made, removed or moved, and not only written to.
  bool is_entry = false;

  auto operator<=>(const FileEvent&) const = default;
};

// Tells of changes to the entries of folders, not of their subfolders. Events only make the server
// prompt: they may be lost or never come, and a poll finds the same changes later.
class FolderEvents {
 public:
  virtual ~FolderEvents() = default;

  // In force when it returns. False if the folder is not there, or the system will not watch it.
  virtual bool watch(const std::string& folder) = 0;
  virtual void unwatch(const std::string& folder) = 0;
  // Never waits for one.
  virtual std::vector<FileEvent> take() = 0;
};

class FileSystem {
 public:
  virtual ~FileSystem() = default;

  virtual FileStatus status(const std::string& path) const = 0;
  // Where files are fetched on demand, as in a browser, this asks for one. False until it has come.
  virtual bool fetch(const std::string& /*path*/) const { return true; }
  // The first `most_bytes` of a file, or all of a shorter one. It never waits for a writer.
  virtual FileContents read(const std::string& path, std::size_t most_bytes) const = 0;
  // In any order. Empty if it cannot be read.
  virtual std::vector<FolderEntry> list(const std::string& folder) const = 0;
  // With symbolic links followed, so that two paths to one file are equal.
  virtual std::string real_path(const std::string& path) const = 0;
  // `wake` is called when there are events to take.
  virtual std::unique_ptr<FolderEvents> open_events(Wake wake) const = 0;

  // The path that a user means by `written` while in `folder`. Links are not followed.
  virtual std::string resolve(const std::string& written, const std::string& folder) const = 0;
  // Nothing if the URI names no place in this file system.
  virtual std::optional<std::string> path_of(std::string_view uri) const = 0;
  // Empty if it has been deleted.
  virtual std::string current_folder() const = 0;
  // Where the user's programs keep their settings, such as ~/.config.
  virtual std::optional<std::string> settings_folder() const = 0;
};

}  // namespace inkling
