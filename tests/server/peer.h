// A server, as a test's editor sees it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace inkling::test {

class Peer {
 public:
  virtual ~Peer() = default;

  // False if it no longer reads.
  virtual bool write(std::string_view bytes) = 0;
  // The body of the next message; nothing at the end of its output. It throws if none comes.
  virtual std::optional<std::string> read() = 0;
  // Its exit code. It throws if it does not leave.
  virtual int wait() = 0;
  virtual bool has_ended() const = 0;
};

inline std::string framed(std::string_view body) {
  return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + std::string(body);
}

}  // namespace inkling::test
