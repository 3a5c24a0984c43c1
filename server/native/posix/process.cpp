// The process and its streams, on Linux and other POSIX systems.
#include "server/system/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>
#include <uv.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

#include "server/native/platform.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace inkling {
namespace {

std::string last_error() {
  if (errno == ENOENT) return "no such file or folder";
  if (errno == EISDIR) return "it is a folder";
  return std::generic_category().message(errno);
}

// Repeats a read or a write that was interrupted, or met a descriptor that another process left in
// non-blocking mode. Nothing on an error.
template <typename Transfer>
std::optional<std::size_t> transfer_blocking(int descriptor, short event, Transfer transfer) {
  while (true) {
    if (const ssize_t moved = transfer(); moved >= 0) return static_cast<std::size_t>(moved);
    if (errno == EINTR) continue;
    if (errno != EAGAIN) return std::nullopt;
    pollfd wanted{.fd = descriptor, .events = event};
    ::poll(&wanted, 1, -1);
  }
}

std::optional<std::size_t> read_some(int descriptor, std::span<char> buffer) {
  return transfer_blocking(descriptor, POLLIN,
                           [&] { return ::read(descriptor, buffer.data(), buffer.size()); });
}

std::optional<std::size_t> write_some(int descriptor, std::string_view bytes) {
  return transfer_blocking(descriptor, POLLOUT,
                           [&] { return ::write(descriptor, bytes.data(), bytes.size()); });
}

bool write_fully(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const std::optional<std::size_t> count = write_some(descriptor, text);
    if (!count) return false;
    text.remove_prefix(*count);
  }
  return true;
}

// libuv gives it as much stack as the main thread has. On macOS a std::thread gets only 512 KiB.
class ThreadTask final : public Executor::Task {
 public:
  explicit ThreadTask(std::function<void()> work) : work_(std::move(work)) {
    const auto run = [](void* task) { std::exchange(static_cast<ThreadTask*>(task)->work_, {})(); };
    if (const int error = uv_thread_create(&thread_, run, this); error != 0) {
      throw std::system_error(-error, std::generic_category());
    }
  }
  ~ThreadTask() override { uv_thread_join(&thread_); }

 private:
  std::function<void()> work_;
  uv_thread_t thread_{};
};

}  // namespace

void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
  // libuv aborts if a descriptor of its own gets the number of a standard stream that was closed.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", O_RDONLY);
  }
#ifdef __GLIBC__
  // Left alone, glibc raises this threshold to the largest block yet freed, and keeps the memory.
  mallopt(M_MMAP_THRESHOLD, 512 << 10);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
#endif
}

void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

bool is_process_alive(int process_id) {
  return ::kill(process_id, 0) == 0 || errno != ESRCH;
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

std::unique_ptr<Executor::Task> start_thread(std::function<void()> work) {
  return std::make_unique<ThreadTask>(std::move(work));
}

std::size_t read_standard_input(std::span<char> buffer) {
  return read_some(STDIN_FILENO, buffer).value_or(0);
}

std::size_t write_standard_output(std::string_view bytes) {
  return write_some(STDOUT_FILENO, bytes).value_or(0);
}

std::string program_path() {
  std::string path(4096, '\0');
  std::size_t size = path.size();
  path.resize(::uv_exepath(path.data(), &size) == 0 ? size : 0);
  return path;
}

std::optional<std::string> environment_variable(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

bool is_terminal(Stream stream) {
  return ::isatty(static_cast<int>(stream)) != 0;
}

void write_to(Stream stream, std::string_view text) {
  if (write_fully(static_cast<int>(stream), text) || stream == Stream::kErr) return;
  if (errno != EPIPE) {
    write_fully(STDERR_FILENO, "inkling: cannot write the output: " + last_error() + "\n");
  }
  std::_Exit(2);
}

void create_file(const std::string& path, std::string_view text) {
  std::error_code ignored;
  std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) throw std::runtime_error("cannot create " + path + ": " + last_error());
  const std::string error = write_fully(descriptor, text) ? "" : last_error();
  ::close(descriptor);
  if (error.empty()) return;
  ::unlink(path.c_str());
  throw std::runtime_error("cannot write " + path + ": " + error);
}

InputFile::InputFile(const std::string& path)
    : path_(path),
      descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw std::runtime_error("cannot read " + path + ": " + last_error());
}

InputFile::~InputFile() {
  ::close(descriptor_);
}

std::size_t InputFile::read(std::span<char> buffer) {
  if (const std::optional<std::size_t> count = read_some(descriptor_, buffer)) return *count;
  throw std::runtime_error("cannot read " + path_ + ": " + last_error());
}

bool InputFile::is_regular() const {
  struct stat status = {};
  return ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace inkling
