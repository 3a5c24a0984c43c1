// What the files for Windows share: handles, and the way between our text and that of the system.
#pragma once

#include <windows.h>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace inkling::windows {

struct HandleCloser {
  void operator()(HANDLE handle) const { ::CloseHandle(handle); }
};
// Null on failure, with the cause in `GetLastError`.
using Handle = std::unique_ptr<void, HandleCloser>;

std::wstring to_wide(std::string_view text);
std::string to_utf8(std::wstring_view text);

// `\\?\c:\a` for `c:/a`. That form has no limit of 260 characters, and `c:/nul` is no device in it.
std::wstring system_path(std::string_view path);
// The other way, from any absolute form. A drive, a host and a share come in lower case.
std::string own_path(std::wstring_view path);

// It keeps no one else from writing, renaming or deleting the file.
Handle open_file(std::string_view path, DWORD access, DWORD flags = 0, DWORD how = OPEN_EXISTING);

// Nothing on an error, and 0 at the end.
std::optional<std::size_t> read_some(HANDLE file, std::span<char> buffer);
std::optional<std::size_t> write_some(HANDLE file, std::string_view bytes);
bool write_fully(HANDLE file, std::string_view bytes);

bool means_missing(DWORD error);
std::string describe(DWORD error);

// Calls a function that fills a buffer and returns the length, or else the size that it needs.
template <typename Fill>
std::wstring filled_text(Fill fill) {
  std::wstring text(MAX_PATH, L'\0');
  while (true) {
    const DWORD size = fill(text.data(), static_cast<DWORD>(text.size()));
    const bool fits = size < text.size();
    text.resize(fits ? size : size + 1);
    if (fits) return text;
  }
}

}  // namespace inkling::windows
