// The command line's calls to the operating system.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace inkling::cli {

enum class Stream : std::uint8_t { kIn = 0, kOut = 1, kErr = 2 };

bool is_terminal(Stream stream);

// Unbuffered. If output cannot be written, the process ends: quietly when its reader has left.
void write_to(Stream stream, std::string_view text);

// Empty if it has been deleted.
std::string current_folder();

// The cores that this process may use.
unsigned usable_cores();

// How many columns of a terminal a printable character takes.
std::size_t columns_of(char32_t code_point);

// Throws a `Refusal` if the file exists or cannot be written.
void create_file(const std::string& path, std::string_view text);

// A file, or standard input for "-". Failures are `Refusal`s.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  // Waits for at least one byte, or returns 0 at the end.
  std::size_t read(std::span<char> buffer);
  // A file on disk, which never keeps its reader waiting.
  bool is_regular() const;

 private:
  std::string path_;
  int descriptor_;
};

}  // namespace inkling::cli
