// What the command line needs beyond system.h. The system that is linked in defines it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "server/system/system.h"

namespace inkling {

const FileSystem& local_files();
Executor& local_executor();

// The running program's file. Empty if the system does not say.
std::string program_path();

// For a command that goes through many files: what one frees stays at hand for the next.
void keep_freed_memory();

// Nothing if the variable is unset or empty.
std::optional<std::string> environment_variable(const char* name);

enum class Stream : std::uint8_t { kIn = 0, kOut = 1, kErr = 2 };

bool is_terminal(Stream stream);

// Unbuffered. If output cannot be written, the process ends with code 2: quietly when its reader
// has left.
void write_to(Stream stream, std::string_view text);

// How many columns of a terminal a printable character takes.
std::size_t columns_of(char32_t code_point);

// Makes its folders too. Throws std::runtime_error if the file exists or cannot be written.
void create_file(const std::string& path, std::string_view text);

// Gives a file new contents, and keeps its permissions, its owner and every link to it. Throws
// std::runtime_error if it cannot, and the file is then as it was.
void replace_file(const std::string& path, std::string_view text);

// A file, or standard input for "-". Failures throw std::runtime_error.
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

}  // namespace inkling
