// The file system of Linux and other POSIX systems.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "protocol/uri.h"
#include "server/native/folder_events.h"
#include "server/system/process.h"

namespace inkling {
namespace {

FileContents failure_from_errno() {
  if (errno == ENOENT || errno == ENOTDIR) return {.error = "no such file"};
  if (errno == EACCES) return {.error = "permission denied"};
  if (errno == ELOOP) return {.error = "its symbolic links form a loop"};
  return {.error = std::generic_category().message(errno)};
}

FileContents read_up_to(int descriptor, std::size_t most_bytes) {
  std::string text;
  std::array<char, 16384> piece;
  while (text.size() < most_bytes) {
    const ssize_t count =
        ::read(descriptor, piece.data(), std::min(piece.size(), most_bytes - text.size()));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return failure_from_errno();
    if (count > 0) text.append(piece.data(), static_cast<std::size_t>(count));
  }
  return {.text = std::move(text)};
}

// Unlike the time of the last write, this moves with permissions too, and no program can set it.
std::uint64_t time_of_last_change(const struct stat& found) {
#ifdef __APPLE__
  const timespec& time = found.st_ctimespec;
#else
  const timespec& time = found.st_ctim;
#endif
  return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 +
         static_cast<std::uint64_t>(time.tv_nsec);
}

// Most file systems tell the kind in the listing, so this seldom calls the system.
FileKind kind_of(const std::filesystem::directory_entry& entry) {
  std::error_code ignored;
  if (entry.is_regular_file(ignored)) return FileKind::kFile;
  if (entry.is_directory(ignored)) return FileKind::kFolder;
  return entry.exists(ignored) ? FileKind::kOther : FileKind::kMissing;
}

class PosixDisk final : public FileSystem {
 public:
  FileStatus status(const std::string& path) const override {
    struct stat found = {};
    if (::lstat(path.c_str(), &found) != 0) return {};
    const bool is_link = S_ISLNK(found.st_mode);
    if (is_link && ::stat(path.c_str(), &found) != 0) return {.is_link = true};
    const FileKind kind = S_ISREG(found.st_mode)   ? FileKind::kFile
                          : S_ISDIR(found.st_mode) ? FileKind::kFolder
                                                   : FileKind::kOther;
    return {kind, is_link, static_cast<std::uint64_t>(found.st_size), found.st_ino,
            time_of_last_change(found)};
  }

  FileContents read(const std::string& path, std::size_t most_bytes) const override {
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) return failure_from_errno();
    FileContents contents = read_up_to(descriptor, most_bytes);
    ::close(descriptor);
    return contents;
  }

  std::vector<FolderEntry> list(const std::string& folder) const override {
    std::vector<FolderEntry> entries;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
      std::error_code ignored;
      entries.push_back({entry->path().native(), kind_of(*entry), entry->is_symlink(ignored)});
    }
    return entries;
  }

  std::string real_path(const std::string& path) const override {
    std::error_code error;
    const std::filesystem::path real = std::filesystem::weakly_canonical(path, error);
    return error ? path : real.string();
  }

  std::unique_ptr<FolderEvents> open_events(Wake wake) const override {
    return open_native_events(std::move(wake));
  }

  std::string resolve(const std::string& written, const std::string& folder) const override {
    return (std::filesystem::path(folder) / written).lexically_normal().string();
  }

  std::optional<std::string> path_of(std::string_view uri) const override {
    return uri_to_path(uri);
  }

  std::string current_folder() const override {
    std::error_code ignored;
    return std::filesystem::current_path(ignored).string();
  }

  std::optional<std::string> settings_folder() const override {
    std::string chosen = environment_variable("XDG_CONFIG_HOME").value_or("");
    if (chosen.starts_with('/')) return chosen;
    const std::string home = environment_variable("HOME").value_or("");
    if (home.starts_with('/')) return home + "/.config";
    return std::nullopt;
  }
};

}  // namespace

const FileSystem& local_files() {
  static const PosixDisk disk;
  return disk;
}

}  // namespace inkling
