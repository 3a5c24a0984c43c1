#include "bench/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <ctime>
#include <fstream>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace inkling::bench {

Process::Process(const Command& command) : name_(command.front()) {
  std::array<int, 2> input{};
  std::array<int, 2> output{};
  if (pipe2(input.data(), O_CLOEXEC) != 0 || pipe2(output.data(), O_CLOEXEC) != 0) {
    throw std::runtime_error("cannot make pipes");
  }
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
  const int error = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(input[0]);
  close(output[1]);
  input_ = input[1];
  output_ = output[0];
  if (error != 0) throw std::runtime_error("cannot start " + name_);
}

Process::~Process() {
  if (id_ != 0) {
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }
  close(input_);
  close(output_);
}

void Process::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(input_, bytes.data(), bytes.size());
    if (count < 0) throw std::runtime_error(name_ + " stopped reading");
    bytes.remove_prefix(count);
  }
}

bool Process::read(std::string& output) const {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = ::read(output_, buffer.data(), buffer.size());
  if (count > 0) output.append(buffer.data(), count);
  return count > 0;
}

bool Process::awaits_output(std::chrono::milliseconds longest) const {
  pollfd wanted{.fd = output_, .events = POLLIN};
  return poll(&wanted, 1, static_cast<int>(longest.count())) > 0;
}

void Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  if (status != 0) throw std::runtime_error(name_ + " failed");
}

double Process::memory(const std::string& field) const {
  std::ifstream status("/proc/" + std::to_string(id_) + "/status");
  for (std::string word; status >> word;) {
    if (double kilobytes = 0; word == field + ":" && status >> kilobytes) return kilobytes * 1024;
  }
  throw std::runtime_error("cannot read the memory of " + name_);
}

double Process::processor_seconds() const {
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(id_, &clock) != 0 || clock_gettime(clock, &time) != 0) {
    throw std::runtime_error("cannot read the processor time of " + name_);
  }
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

std::vector<double> run(const Command& command) {
  Process process(command);
  std::string output;
  while (process.read(output)) {
  }
  process.wait();
  std::istringstream numbers(output);
  return {std::istream_iterator<double>(numbers), {}};
}

}  // namespace inkling::bench
