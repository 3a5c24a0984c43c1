// LSP's base protocol: headers, a blank line, and a body of `Content-Length` bytes. Reading takes
// constant memory outside a body, and finds the next header after any damage.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/message.h"
#include "protocol/message_parser.h"

namespace inkling {

class FrameReader {
 public:
  // The messages that end in `bytes`, which may be cut anywhere.
  std::vector<Message> feed(std::string_view bytes);

 private:
  void read_header(std::string_view line);
  void end_headers(std::vector<Message>& out);

  struct Headers {
    bool any = false;
    std::optional<std::uint64_t> length;
    bool is_utf8 = true;
  };

  std::string line_;
  Headers headers_;
  std::optional<MessageParser> body_;
};

// Puts the headers in front.
Body frame(Body body);

}  // namespace inkling
