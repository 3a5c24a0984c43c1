// The real `inkling` binary, on the other end of a pair of pipes or a socket.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace inkling::test {

// Whatever takes this long has hung.
inline constexpr std::chrono::seconds kHang(90);

class Process {
 public:
  // It runs in `folder`, with the user's grammars in `folder/../config` and a cap on its memory.
  Process(const std::string& folder, const std::vector<std::string>& arguments);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  // Kills it if it still runs.
  ~Process();

  int id() const { return id_; }
  // Talks over this connected socket from now on.
  void use_socket(int socket);

  // False if it no longer reads.
  bool write(std::string_view bytes) const;
  // The body of the next message; nothing at the end of its output. It throws after `kHang`.
  std::optional<std::string> read();
  void close_input();
  void close_output();

  // Its exit code, or 128 plus the signal that ended it. It throws after `kHang`.
  int wait();
  bool has_ended() const { return exit_code_.has_value(); }
  // A field of /proc/ID/status, such as VmRSS or VmHWM, in MiB.
  double memory(const std::string& field) const;

 private:
  int id_ = 0;
  int input_ = -1;
  int output_ = -1;
  std::string received_;
  std::optional<int> exit_code_;
};

std::string framed(std::string_view body);

}  // namespace inkling::test
