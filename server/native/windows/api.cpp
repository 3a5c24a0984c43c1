#include "server/native/windows/api.h"

#include <algorithm>
#include <system_error>

#include "core/text/path.h"

namespace inkling::windows {
namespace {

DWORD transfer_size(std::size_t size) {
  return static_cast<DWORD>(std::min<std::size_t>(size, 1 << 20));
}

}  // namespace

std::wstring to_wide(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const int room = static_cast<int>(wide.size());
  const int size = ::MultiByteToWideChar(CP_UTF8, 0, text.data(), room, wide.data(), room);
  wide.resize(static_cast<std::size_t>(size));
  return wide;
}

std::string to_utf8(std::wstring_view text) {
  std::string utf8(3 * text.size(), '\0');
  const int size = ::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                         utf8.data(), static_cast<int>(utf8.size()), {}, {});
  utf8.resize(static_cast<std::size_t>(size));
  return utf8;
}

std::wstring system_path(std::string_view path) {
  std::wstring wide = to_wide(path);
  std::ranges::replace(wide, L'/', L'\\');
  if (!is_windows_path(path) || path.starts_with("//./")) return wide;
  return path.starts_with("//") ? LR"(\\?\UNC)" + wide.substr(1) : LR"(\\?\)" + wide;
}

std::string own_path(std::wstring_view path) {
  std::string own = to_utf8(path);
  if (own.starts_with(R"(\\?\UNC\)")) {
    own.erase(2, 6);
  } else if (own.starts_with(R"(\\?\)") && is_windows_path(own.substr(4))) {
    own.erase(0, 4);
  }
  own = normal_path(own);
  if (!own.starts_with("//")) return own;
  const std::size_t share_end = std::min(own.find('/', own.find('/', 2) + 1), own.size());
  return path_key(own.substr(0, share_end)) + own.substr(share_end);
}

Handle open_file(std::string_view path, DWORD access, DWORD flags, DWORD how) {
  constexpr DWORD kShared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = ::CreateFileW(system_path(path).c_str(), access, kShared, nullptr, how, flags, {});
  return Handle(file == INVALID_HANDLE_VALUE ? nullptr : file);
}

std::optional<std::size_t> read_some(HANDLE file, std::span<char> buffer) {
  DWORD count = 0;
  if (::ReadFile(file, buffer.data(), transfer_size(buffer.size()), &count, nullptr) != 0) {
    return count;
  }
  const DWORD error = ::GetLastError();
  if (error == ERROR_BROKEN_PIPE || error == ERROR_HANDLE_EOF) return 0;
  return std::nullopt;
}

std::optional<std::size_t> write_some(HANDLE file, std::string_view bytes) {
  DWORD count = 0;
  if (::WriteFile(file, bytes.data(), transfer_size(bytes.size()), &count, nullptr) == 0) {
    return std::nullopt;
  }
  return count;
}

bool write_fully(HANDLE file, std::string_view bytes) {
  while (!bytes.empty()) {
    const std::optional<std::size_t> count = write_some(file, bytes);
    if (!count) return false;
    bytes.remove_prefix(*count);
  }
  return true;
}

bool means_missing(DWORD error) {
  return error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND ||
         error == ERROR_INVALID_NAME || error == ERROR_BAD_NETPATH || error == ERROR_BAD_NET_NAME;
}

std::string describe(DWORD error) {
  if (means_missing(error)) return "no such file or folder";
  if (error == ERROR_ACCESS_DENIED) return "permission denied";
  if (error == ERROR_SHARING_VIOLATION) return "another program has it open";
  if (error == ERROR_CANT_RESOLVE_FILENAME) return "its symbolic links form a loop";
  return std::system_category().message(static_cast<int>(error));
}

}  // namespace inkling::windows
