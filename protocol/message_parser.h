// Parses one message from pieces of its text, without ever holding the text whole.
//
// Strings are cut out as they pass and unescaped in place; nlohmann_json parses the skeleton that
// is left. So a document costs one copy, the limits hold before any tree is built, and neither a
// lone surrogate (which becomes U+FFFD) nor a byte that is not UTF-8 (which stays) loses a message.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocol/message.h"

namespace inkling {

class MessageParser {
 public:
  explicit MessageParser(std::uint64_t size);

  // How many bytes are still to come.
  std::uint64_t missing() const { return missing_; }
  void feed(std::string_view piece);
  // From here on, only the id, the method and the document are kept.
  void refuse(ErrorCode code, const std::string& reason);
  const std::optional<RpcError>& refusal() const { return message_.refusal; }

  Message finish() &&;

 private:
  void feed_structure(char byte);
  std::size_t feed_string(std::string_view piece);
  void end_string();
  void note_envelope(const std::string& text);

  Message message_;
  std::uint64_t missing_;
  std::string skeleton_;
  std::vector<std::string> strings_;
  std::string string_;
  // The latest key, and the text of the id's value.
  std::string key_;
  std::string id_;
  std::size_t depth_ = 0;
  std::size_t values_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  bool after_colon_ = false;
};

}  // namespace inkling
