// The real `inkling` binary, on the other end of a pair of pipes or a socket.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "tests/server/peer.h"

namespace inkling::test {

// Whatever takes this long has hung.
inline constexpr std::chrono::seconds kHang(90);

class Process final : public Peer {
 public:
  // It runs in `folder`, with the user's grammars in `folder/../config`.
  Process(const std::string& folder, const std::vector<std::string>& arguments);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  // Kills it if it still runs.
  ~Process() override;

  int id() const { return id_; }
  // Talks over this connected socket, or on Windows this named pipe, from now on.
  void use_socket(int socket);

  bool write(std::string_view bytes) override;
  std::optional<std::string> read() override;
  void close_input();
  void close_output();

  // 128 plus the signal, if one ended it.
  int wait() override;
  bool has_ended() const override { return exit_code_.has_value(); }
  // A field of /proc/ID/status, such as VmRSS or VmHWM, in MiB. Only Linux has it.
  double memory(const std::string& field) const;

 private:
  // 0 at the end. It throws if nothing comes.
  std::size_t read_some(std::span<char> buffer);

  int id_ = 0;
  int input_ = -1;
  int output_ = -1;
  std::string received_;
  std::optional<int> exit_code_;
};

inline std::optional<std::string> Process::read() {
  constexpr std::string_view kHeader = "Content-Length: ";
  std::array<char, 1 << 16> buffer;
  while (true) {
    if (const std::size_t end = received_.find("\r\n\r\n"); end != std::string::npos) {
      if (!received_.starts_with(kHeader)) throw std::runtime_error("not LSP: " + received_);
      const std::size_t size = std::stoul(received_.substr(kHeader.size(), end));
      if (received_.size() >= end + 4 + size) {
        std::string body = received_.substr(end + 4, size);
        received_.erase(0, end + 4 + size);
        return body;
      }
    }
    const std::size_t size = read_some(buffer);
    if (size == 0) return std::nullopt;
    received_.append(buffer.data(), size);
  }
}

}  // namespace inkling::test
