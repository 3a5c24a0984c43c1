// The standard streams on Windows. Files and pipes carry bytes as they are. A console takes and
// gives UTF-16, whatever its code page is.
#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <stdexcept>

#include "server/native/platform.h"
#include "server/native/windows/api.h"
#include "server/system/process.h"

namespace inkling::windows {
namespace {

// The text of `--help` and the last words of the server go through the C library.
[[maybe_unused]] const bool kLineEndsAreKept =
    ::_setmode(::_fileno(stdout), _O_BINARY) + ::_setmode(::_fileno(stderr), _O_BINARY) != 0;

HANDLE handle_of(Stream stream) {
  return ::GetStdHandle(stream == Stream::kIn    ? STD_INPUT_HANDLE
                        : stream == Stream::kOut ? STD_OUTPUT_HANDLE
                                                 : STD_ERROR_HANDLE);
}

bool is_console(HANDLE handle) {
  DWORD mode = 0;
  return ::GetFileType(handle) == FILE_TYPE_CHAR && ::GetConsoleMode(handle, &mode) != 0;
}

// False on a console that is too old to know escape sequences.
bool turn_on_colours(HANDLE console) {
  DWORD mode = 0;
  return ::GetConsoleMode(console, &mode) != 0 &&
         ::SetConsoleMode(console,
                          mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

// How many bytes at the end are the start of a character whose rest is yet to come.
std::size_t unfinished_size(std::string_view text) {
  for (std::size_t size = 1; size <= std::min<std::size_t>(3, text.size()); ++size) {
    const auto byte = static_cast<unsigned char>(text[text.size() - size]);
    if ((byte & 0xC0) == 0x80) continue;
    const std::size_t whole = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : byte >= 0xC0 ? 2 : 1;
    return size < whole ? size : 0;
  }
  return 0;
}

class Output {
 public:
  explicit Output(Stream stream) : handle_(handle_of(stream)) {}

  bool shows_colours() const { return shows_colours_; }

  bool write(std::string_view text) {
    if (!is_console_) return write_fully(handle_, text);
    const std::lock_guard lock(mutex_);
    for (; !text.empty(); text.remove_prefix(std::min(text.size(), kBytesAtOnce))) {
      unwritten_ += text.substr(0, kBytesAtOnce);
      const std::size_t size = unwritten_.size() - unfinished_size(unwritten_);
      const std::wstring wide = to_wide({unwritten_.data(), size});
      unwritten_.erase(0, size);
      DWORD count = 0;
      if (::WriteConsoleW(handle_, wide.data(), static_cast<DWORD>(wide.size()), &count, {}) == 0) {
        return false;
      }
    }
    return true;
  }

 private:
  static constexpr std::size_t kBytesAtOnce = 8192;

  HANDLE handle_;
  bool is_console_ = is_console(handle_);
  bool shows_colours_ = is_console_ && turn_on_colours(handle_);
  std::mutex mutex_;
  std::string unwritten_;
};

Output& output_for(Stream stream) {
  static Output out(Stream::kOut);
  static Output err(Stream::kErr);
  return stream == Stream::kOut ? out : err;
}

// Ctrl-Z ends the input.
std::optional<std::size_t> read_console(HANDLE console, std::span<char> buffer) {
  static std::wstring typed;
  static std::string unread;
  static bool has_ended = false;
  while (unread.empty() && !has_ended) {
    std::array<wchar_t, 1024> piece;
    DWORD count = 0;
    if (::ReadConsoleW(console, piece.data(), DWORD{piece.size()}, &count, {}) == 0) return {};
    typed.append(piece.data(), count);
    const std::size_t end = typed.find(L'\x1A');
    has_ended = count == 0 || end != std::wstring::npos;
    if (!has_ended && IS_HIGH_SURROGATE(typed.back())) continue;
    unread = to_utf8(std::wstring_view(typed).substr(0, end));
    typed.clear();
  }
  const std::size_t count = unread.copy(buffer.data(), buffer.size());
  unread.erase(0, count);
  return count;
}

std::optional<std::size_t> read_input(HANDLE input, std::span<char> buffer) {
  return is_console(input) ? read_console(input, buffer) : read_some(input, buffer);
}

HANDLE open_input(const std::string& name) {
  if (name == "-") return handle_of(Stream::kIn);
  const std::string path = local_files().resolve(name, local_files().current_folder());
  if (Handle file = open_file(path, GENERIC_READ)) return file.release();
  const DWORD error = ::GetLastError();
  const bool is_folder = local_files().status(path).kind == FileKind::kFolder;
  throw std::runtime_error("cannot read " + name + ": " +
                           (is_folder ? "it is a folder" : describe(error)));
}

}  // namespace
}  // namespace inkling::windows

namespace inkling {

std::size_t read_standard_input(std::span<char> buffer) {
  return windows::read_input(windows::handle_of(Stream::kIn), buffer).value_or(0);
}

std::size_t write_standard_output(std::string_view bytes) {
  return windows::write_some(windows::handle_of(Stream::kOut), bytes).value_or(0);
}

bool is_terminal(Stream stream) {
  return stream == Stream::kIn ? windows::is_console(windows::handle_of(stream))
                               : windows::output_for(stream).shows_colours();
}

void write_to(Stream stream, std::string_view text) {
  if (windows::output_for(stream).write(text) || stream == Stream::kErr) return;
  const DWORD error = ::GetLastError();
  if (error != ERROR_NO_DATA && error != ERROR_BROKEN_PIPE && error != ERROR_PIPE_NOT_CONNECTED) {
    write_to(Stream::kErr, "inkling: cannot write the output: " + windows::describe(error) + "\n");
  }
  std::_Exit(2);
}

// Windows promises that a handle fits in 32 bits.
InputFile::InputFile(const std::string& path)
    : path_(path), descriptor_(HandleToLong(windows::open_input(path))) {}

InputFile::~InputFile() {
  if (path_ != "-") ::CloseHandle(LongToHandle(descriptor_));
}

std::size_t InputFile::read(std::span<char> buffer) {
  if (const auto count = windows::read_input(LongToHandle(descriptor_), buffer)) return *count;
  const DWORD error = ::GetLastError();
  throw std::runtime_error("cannot read " + path_ + ": " + windows::describe(error));
}

bool InputFile::is_regular() const {
  return ::GetFileType(LongToHandle(descriptor_)) == FILE_TYPE_DISK;
}

}  // namespace inkling
