// JSON-RPC messages, as they come in and as they go out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace inkling {

using Json = nlohmann::json;

inline constexpr std::uint64_t kMaxMessageBytes = std::uint64_t{256} << 20;
inline constexpr std::size_t kMaxJsonDepth = 256;
// A value takes up to a hundred times the memory of its text, so bytes alone are no bound.
inline constexpr std::size_t kMaxJsonValues = 4'000'000;

enum class ErrorCode : std::int32_t {
  kParseError = -32700,
  kInvalidRequest = -32600,
  kMethodNotFound = -32601,
  kInvalidParams = -32602,
  kInternalError = -32603,
  kServerNotInitialized = -32002,
  kRequestCancelled = -32800,
  kContentModified = -32801,
  kRequestFailed = -32803,
};

class RpcError : public std::runtime_error {
 public:
  RpcError(ErrorCode code, const std::string& message) : runtime_error(message), code_(code) {}

  ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

struct Message {
  enum class Kind : std::uint8_t { kRequest, kNotification, kResponse };

  Kind kind = Kind::kNotification;
  // As JSON text, so that a reply repeats it with its own type.
  std::string id = "null";
  std::string method;
  // `params.textDocument.uri`: which document a refused message was about.
  std::string uri;
  // Not null, unless the message is refused.
  std::shared_ptr<Json> params;
  // Why it cannot be handled. The fields above then hold what could still be made out.
  std::optional<RpcError> refusal;
  // It is a response that reports a failure.
  bool is_error = false;
  // The length of its text.
  std::uint64_t size = 0;
};

// JSON text in pieces, so that a large reply is never copied in order to grow or to be sent.
using Body = std::vector<std::string>;

}  // namespace inkling
