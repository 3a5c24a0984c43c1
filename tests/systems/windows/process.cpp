// tests/server/process.h on Windows, where a handle fits in an int.
#include "tests/server/process.h"

#include <map>
#include <thread>
#include <utility>

#include "tests/systems/windows/launch.h"

namespace inkling::test {
namespace {

constexpr auto kHangInMilliseconds = static_cast<DWORD>(std::chrono::milliseconds(kHang).count());

// By process id.
std::map<int, windows::Handle> running;

void close_once(int& handle) {
  if (handle != -1) ::CloseHandle(LongToHandle(std::exchange(handle, -1)));
}

// An anonymous pipe has no wait with a time limit.
void await_bytes(HANDLE pipe) {
  const auto deadline = std::chrono::steady_clock::now() + kHang;
  DWORD size = 0;
  while (::PeekNamedPipe(pipe, nullptr, 0, nullptr, &size, nullptr) != 0 && size == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw std::runtime_error("the server says nothing");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace

Process::Process(const std::string& folder, const std::vector<std::string>& arguments) {
  std::array<HANDLE, 2> in{};
  std::array<HANDLE, 2> out{};
  if (::CreatePipe(&in[0], &in[1], nullptr, 1 << 16) == 0 ||
      ::CreatePipe(&out[0], &out[1], nullptr, 1 << 16) == 0) {
    throw std::runtime_error("cannot make a pipe");
  }
  const std::array<windows::Handle, 2> its_ends = {windows::Handle(in[0]), windows::Handle(out[1])};
  input_ = HandleToLong(in[1]);
  output_ = HandleToLong(out[0]);
  std::vector<std::string> words = {"serve"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const PROCESS_INFORMATION started =
      launch_program(folder, words, {in[0], out[1], ::GetStdHandle(STD_ERROR_HANDLE)});
  id_ = static_cast<int>(started.dwProcessId);
  running[id_].reset(started.hProcess);
}

Process::~Process() {
  close_input();
  close_output();
  const auto process = running.extract(id_);
  ::TerminateProcess(process.mapped().get(), 137);
  ::WaitForSingleObject(process.mapped().get(), kHangInMilliseconds);
}

void Process::use_socket(int socket) {
  close_input();
  close_output();
  HANDLE copy = nullptr;
  ::DuplicateHandle(::GetCurrentProcess(), LongToHandle(socket), ::GetCurrentProcess(), &copy, 0,
                    FALSE, DUPLICATE_SAME_ACCESS);
  input_ = socket;
  output_ = HandleToLong(copy);
}

bool Process::write(std::string_view bytes) {
  return windows::write_fully(LongToHandle(input_), bytes);
}

std::size_t Process::read_some(std::span<char> buffer) {
  await_bytes(LongToHandle(output_));
  return windows::read_some(LongToHandle(output_), buffer).value_or(0);
}

void Process::close_input() {
  close_once(input_);
}

void Process::close_output() {
  close_once(output_);
}

int Process::wait() {
  HANDLE process = running.at(id_).get();
  if (::WaitForSingleObject(process, kHangInMilliseconds) != WAIT_OBJECT_0) {
    throw std::runtime_error("the server does not leave");
  }
  DWORD code = 0;
  ::GetExitCodeProcess(process, &code);
  return exit_code_.emplace(static_cast<int>(code));
}

}  // namespace inkling::test
