// The file system of Windows. One file has many spellings there, such as `C:\MYDOCU~1\A.X` and
// `c:/My Documents/a.x`, while the server compares paths as text. So every path from a user or an
// editor is first spelled as the disk has it.
#include <algorithm>
#include <array>
#include <utility>

#include "core/text/path.h"
#include "protocol/uri.h"
#include "server/native/folder_events.h"
#include "server/native/windows/api.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::windows {
namespace {

using Listing = std::unique_ptr<void, decltype(&::FindClose)>;

Listing find_first(const std::string& pattern, WIN32_FIND_DATAW& found) {
  HANDLE listing = ::FindFirstFileExW(system_path(pattern).c_str(), FindExInfoBasic, &found,
                                      FindExSearchNameMatch, nullptr, 0);
  return {listing == INVALID_HANDLE_VALUE ? nullptr : listing, &::FindClose};
}

// `spelled` is any path that is right already, and need not be asked about again.
std::string spelled_as_on_disk(const std::string& path, std::string_view spelled) {
  if (path.starts_with("//./")) return path;
  // A share has no folder that lists it.
  const std::size_t top =
      path.starts_with("//") ? path.find('/', root_of(path).size()) : root_of(path).size();
  std::string result = path.substr(0, top);
  if (is_at_or_below(path, spelled) && spelled.size() > result.size()) result = spelled;

  bool exists = true;
  for (std::string_view rest = std::string_view(path).substr(result.size()); !rest.empty();) {
    const std::string_view name = rest.substr(0, rest.find('/'));
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    if (name.empty()) continue;
    WIN32_FIND_DATAW found;
    const bool is_pattern = name.find_first_of("*?<>\"") != std::string_view::npos;
    const bool is_found = exists && !is_pattern && find_first(path_in(result, name), found);
    // A folder that may not be listed can still hold some that may.
    exists = exists && !is_pattern && (is_found || !means_missing(::GetLastError()));
    result = path_in(result, is_found ? to_utf8(found.cFileName) : std::string(name));
  }
  return result;
}

std::string full_path(const std::string& written) {
  const std::wstring wide = to_wide(written);
  const std::wstring full = filled_text(
      [&](wchar_t* text, DWORD size) { return ::GetFullPathNameW(wide.c_str(), size, text, {}); });
  return full.empty() ? normal_path(written) : own_path(full);
}

// Symbolic links and junctions, but not the like of a file that OneDrive keeps. Wine gives no tag.
bool is_link(DWORD attributes, DWORD tag) {
  return (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         (tag == 0 || IsReparseTagNameSurrogate(tag));
}

FileKind kind_from(DWORD attributes) {
  return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::kFolder : FileKind::kFile;
}

Handle open_to_ask(const std::string& path, DWORD flags = 0) {
  return open_file(path, FILE_READ_ATTRIBUTES, FILE_FLAG_BACKUP_SEMANTICS | flags);
}

std::uint64_t from_halves(DWORD high, DWORD low) {
  return std::uint64_t{high} << 32 | low;
}

FileStatus status_of(HANDLE file, bool through_link) {
  BY_HANDLE_FILE_INFORMATION found = {};
  if (::GetFileType(file) != FILE_TYPE_DISK || ::GetFileInformationByHandle(file, &found) == 0) {
    return {FileKind::kOther, through_link};
  }
  // Only NTFS and ReFS keep the time of the last change, which moves with permissions too.
  FILE_BASIC_INFO times = {};
  ::GetFileInformationByHandleEx(file, FileBasicInfo, &times, sizeof times);
  return {kind_from(found.dwFileAttributes), through_link,
          from_halves(found.nFileSizeHigh, found.nFileSizeLow),
          from_halves(found.nFileIndexHigh, found.nFileIndexLow),
          from_halves(found.ftLastWriteTime.dwHighDateTime, found.ftLastWriteTime.dwLowDateTime) +
              static_cast<std::uint64_t>(times.ChangeTime.QuadPart)};
}

FileContents last_failure() {
  const DWORD error = ::GetLastError();
  return {.error = means_missing(error) ? "no such file" : describe(error)};
}

class Disk final : public FileSystem {
 public:
  FileStatus status(const std::string& path) const override {
    // To open a pipe is to use it.
    if (path.starts_with("//./")) return {FileKind::kOther};
    const Handle entry = open_to_ask(path, FILE_FLAG_OPEN_REPARSE_POINT);
    if (!entry) return {};
    FILE_ATTRIBUTE_TAG_INFO tag = {};
    ::GetFileInformationByHandleEx(entry.get(), FileAttributeTagInfo, &tag, sizeof tag);
    if (!is_link(tag.FileAttributes, tag.ReparseTag)) return status_of(entry.get(), false);
    const Handle target = open_to_ask(path);
    return target ? status_of(target.get(), true) : FileStatus{.is_link = true};
  }

  FileContents read(const std::string& path, std::size_t most_bytes) const override {
    const Handle file = open_file(path, GENERIC_READ);
    if (!file) return last_failure();
    if (::GetFileType(file.get()) != FILE_TYPE_DISK) return {.error = "it is not a regular file"};
    std::string text;
    std::array<char, 16384> piece;
    while (text.size() < most_bytes) {
      const std::size_t wanted = std::min(piece.size(), most_bytes - text.size());
      const std::optional<std::size_t> count = read_some(file.get(), {piece.data(), wanted});
      if (!count) return last_failure();
      if (*count == 0) break;
      text.append(piece.data(), *count);
    }
    return {.text = std::move(text)};
  }

  std::vector<FolderEntry> list(const std::string& folder) const override {
    std::vector<FolderEntry> entries;
    WIN32_FIND_DATAW found;
    const Listing listing = find_first(path_in(folder, "*"), found);
    if (!listing) return entries;
    do {
      const std::string name = to_utf8(found.cFileName);
      if (name == "." || name == "..") continue;
      FolderEntry& entry = entries.emplace_back();
      entry.path = path_in(folder, name);
      entry.is_link = is_link(found.dwFileAttributes, found.dwReserved0);
      entry.kind = entry.is_link ? status(entry.path).kind : kind_from(found.dwFileAttributes);
    } while (::FindNextFileW(listing.get(), &found) != 0);
    return entries;
  }

  std::string real_path(const std::string& path) const override {
    if (!is_windows_path(path) || path.starts_with("//./")) return path;
    const Handle file = open_to_ask(path);
    if (!file) {
      const std::string folder = folder_of(path);
      return folder == path ? path : path_in(real_path(folder), file_name_of(path));
    }
    const std::wstring real = filled_text([&](wchar_t* text, DWORD size) {
      return ::GetFinalPathNameByHandleW(file.get(), text, size, FILE_NAME_NORMALIZED);
    });
    // Some drivers do not know the real name, and others give it in the case that was asked for.
    return spelled_as_on_disk(real.empty() ? path : own_path(real), current_folder());
  }

  std::unique_ptr<FolderEvents> open_events(Wake wake) const override {
    return open_native_events(std::move(wake));
  }

  std::string resolve(const std::string& written, const std::string& folder) const override {
    // The system knows what `c:a` means, and which names, such as `NUL`, are devices.
    const bool names_place = is_windows_path(written) || (written.size() > 1 && written[1] == ':');
    const std::string whole = names_place ? written : joined_path(folder, written);
    return spelled_as_on_disk(full_path(whole), current_folder());
  }

  std::optional<std::string> path_of(std::string_view uri) const override {
    const std::optional<std::string> path = uri_to_windows_path(uri);
    if (!path) return std::nullopt;
    return resolve(*path, current_folder());
  }

  // Nothing changes it, and Windows lets no one delete it.
  std::string current_folder() const override {
    static const std::string folder = spelled_as_on_disk(full_path("."), "");
    return folder;
  }

  std::optional<std::string> settings_folder() const override {
    const std::string folder = environment_variable("APPDATA").value_or("");
    if (!is_windows_path(folder)) return std::nullopt;
    return resolve(folder, current_folder());
  }
};

}  // namespace
}  // namespace inkling::windows

const inkling::FileSystem& inkling::local_files() {
  static const windows::Disk disk;
  return disk;
}
