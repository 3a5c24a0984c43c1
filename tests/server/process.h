// The real `inkling` binary, on the other end of a pair of pipes or a socket.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/server/peer.h"

namespace inkling::test {

// Whatever takes this long has hung.
inline constexpr std::chrono::seconds kHang(90);

class Process final : public Peer {
 public:
  // It runs in `folder`, with the user's grammars in `folder/../config` and a cap on its memory.
  Process(const std::string& folder, const std::vector<std::string>& arguments);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  // Kills it if it still runs.
  ~Process() override;

  int id() const { return id_; }
  // Talks over this connected socket from now on.
  void use_socket(int socket);

  bool write(std::string_view bytes) override;
  std::optional<std::string> read() override;
  void close_input();
  void close_output();

  // 128 plus the signal, if one ended it.
  int wait() override;
  bool has_ended() const override { return exit_code_.has_value(); }
  // A field of /proc/ID/status, such as VmRSS or VmHWM, in MiB.
  double memory(const std::string& field) const;

 private:
  int id_ = 0;
  int input_ = -1;
  int output_ = -1;
  std::string received_;
  std::optional<int> exit_code_;
};

}  // namespace inkling::test
