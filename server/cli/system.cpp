#include "server/cli/system.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <filesystem>
#include <system_error>
#include <thread>

#include "server/cli/commands.h"

namespace inkling::cli {
namespace {

std::string last_error() {
  if (errno == ENOENT) return "no such file or folder";
  if (errno == EISDIR) return "it is a folder";
  return std::generic_category().message(errno);
}

// A descriptor that another process shares may have been left non-blocking.
bool should_retry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd waiting = {.fd = descriptor, .events = event};
  ::poll(&waiting, 1, -1);
  return true;
}

bool write_fully(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (!should_retry(descriptor, POLLOUT)) {
      return false;
    }
  }
  return true;
}

}  // namespace

bool is_terminal(Stream stream) {
  return ::isatty(static_cast<int>(stream)) != 0;
}

void write_to(Stream stream, std::string_view text) {
  if (write_fully(static_cast<int>(stream), text) || stream == Stream::kErr) return;
  if (errno != EPIPE) {
    write_fully(STDERR_FILENO, "inkling: cannot write the output: " + last_error() + "\n");
  }
  std::_Exit(static_cast<int>(Exit::kCannotRun));
}

std::string current_folder() {
  std::error_code ignored;
  return std::filesystem::current_path(ignored).string();
}

unsigned usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&cores));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

std::size_t columns_of(char32_t code_point) {
  if (code_point < 0x300) return 1;
  // Output is UTF-8 whatever the user's locale says.
  static const locale_t utf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t before = ::uselocale(utf8);
  const int columns = ::wcwidth(static_cast<wchar_t>(code_point));
  ::uselocale(before);
  return columns < 0 ? 1 : static_cast<std::size_t>(columns);
}

void create_file(const std::string& path, std::string_view text) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) throw Refusal("cannot create " + path + ": " + last_error());
  const std::string error = write_fully(descriptor, text) ? "" : last_error();
  ::close(descriptor);
  if (error.empty()) return;
  ::unlink(path.c_str());
  throw Refusal("cannot write " + path + ": " + error);
}

InputFile::InputFile(const std::string& path)
    : path_(path),
      descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw Refusal("cannot read " + path + ": " + last_error());
}

InputFile::~InputFile() {
  ::close(descriptor_);
}

std::size_t InputFile::read(std::span<char> buffer) {
  while (true) {
    const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (!should_retry(descriptor_, POLLIN)) {
      throw Refusal("cannot read " + path_ + ": " + last_error());
    }
  }
}

bool InputFile::is_regular() const {
  struct stat status = {};
  return ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace inkling::cli
