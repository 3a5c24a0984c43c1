#include "tests/server/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <thread>
#include <utility>

#include "tests/support/program.h"

namespace inkling::test {
namespace {

// Sanitizers map terabytes, so only a plain build can be capped.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define INKLING_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define INKLING_SANITIZED
#endif
#endif

void cap_memory() {
#ifndef INKLING_SANITIZED
  // An emulator maps much of its own.
  if (std::getenv("INKLING_PROGRAM") != nullptr) return;
  constexpr rlim_t kCap = rlim_t{3} << 29;
  const rlimit limit{kCap, kCap};
  setrlimit(RLIMIT_DATA, &limit);
#endif
}

void close_once(int& descriptor) {
  if (descriptor >= 0) close(std::exchange(descriptor, -1));
}

}  // namespace

Process::Process(const std::string& folder, const std::vector<std::string>& arguments) {
  std::signal(SIGPIPE, SIG_IGN);
  std::array<int, 2> in{};
  std::array<int, 2> out{};
  if (pipe(in.data()) != 0 || pipe(out.data()) != 0) throw std::runtime_error("cannot make a pipe");
  for (const int end : {in[0], in[1], out[0], out[1]}) fcntl(end, F_SETFD, FD_CLOEXEC);
  std::vector<std::string> words = {program_under_test(), "serve"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  setenv("XDG_CONFIG_HOME", (folder + "/../config").c_str(), 1);

  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot start a process");
  if (id_ == 0) {
    std::signal(SIGPIPE, SIG_DFL);
    dup2(in[0], STDIN_FILENO);
    dup2(out[1], STDOUT_FILENO);
    cap_memory();
    if (chdir(folder.c_str()) == 0) execv(argv[0], argv.data());
    _exit(127);
  }
  close(in[0]);
  close(out[1]);
  input_ = in[1];
  output_ = out[0];
}

Process::~Process() {
  close_input();
  close_output();
  if (exit_code_) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::use_socket(int socket) {
  close_input();
  close_output();
  input_ = socket;
  output_ = dup(socket);
}

bool Process::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(input_, bytes.data(), bytes.size());
    if (written <= 0) return false;
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

std::size_t Process::read_some(std::span<char> buffer) {
  pollfd wanted{.fd = output_, .events = POLLIN};
  if (poll(&wanted, 1, static_cast<int>(std::chrono::milliseconds(kHang).count())) == 0) {
    throw std::runtime_error("the server says nothing");
  }
  const ssize_t size = ::read(output_, buffer.data(), buffer.size());
  return size < 0 ? 0 : static_cast<std::size_t>(size);
}

void Process::close_input() {
  close_once(input_);
}

void Process::close_output() {
  close_once(output_);
}

int Process::wait() {
  const auto deadline = std::chrono::steady_clock::now() + kHang;
  while (!exit_code_) {
    if (int status = 0; waitpid(id_, &status, WNOHANG) == id_) {
      exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    } else if (std::chrono::steady_clock::now() > deadline) {
      throw std::runtime_error("the server does not leave");
    } else {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  return *exit_code_;
}

double Process::memory(const std::string& field) const {
  std::ifstream status("/proc/" + std::to_string(id_) + "/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(field + ":")) return std::stod(line.substr(field.size() + 1)) / 1024;
  }
  throw std::runtime_error("the server has no " + field);
}

}  // namespace inkling::test
