#include "protocol/framing.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

namespace inkling {
namespace {

// Only a line's end matters: what precedes a header is the remains of a damaged message.
constexpr std::size_t kHeaderLineBytes = 1024;
// Up to this size a framed message is one piece, and so one write.
constexpr std::size_t kJoinedBytes = 64 << 10;

// What follows `name` in a lower-case line, without the blanks around it.
std::optional<std::string_view> header_value(std::string_view line, std::string_view name) {
  const std::size_t at = line.rfind(name);
  if (at == std::string_view::npos || (at > 0 && line[at - 1] == '-')) return std::nullopt;
  line.remove_prefix(std::min(line.find_first_not_of(" \t", at + name.size()), line.size()));
  return line.substr(0, line.find_last_not_of(" \t") + 1);
}

std::optional<std::uint64_t> parse_length(std::string_view text) {
  std::uint64_t length = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return length;
}

}  // namespace

std::vector<Message> FrameReader::feed(std::string_view bytes) {
  std::vector<Message> messages;
  while (!bytes.empty()) {
    if (body_) {
      const auto size =
          static_cast<std::size_t>(std::min<std::uint64_t>(bytes.size(), body_->missing()));
      body_->feed(bytes.substr(0, size));
      bytes.remove_prefix(size);
    } else {
      const std::size_t line_end = bytes.find('\n');
      line_ += bytes.substr(0, line_end);
      if (line_.size() > kHeaderLineBytes) line_.erase(0, line_.size() - kHeaderLineBytes);
      if (line_end == std::string_view::npos) break;
      bytes.remove_prefix(line_end + 1);
      if (line_.ends_with('\r')) line_.pop_back();
      if (line_.empty()) {
        end_headers(messages);
      } else {
        read_header(std::exchange(line_, {}));
      }
    }
    if (body_ && body_->missing() == 0) {
      messages.push_back(std::move(*body_).finish());
      body_.reset();
    }
  }
  return messages;
}

void FrameReader::read_header(std::string_view line) {
  std::string lower(line);
  for (char& byte : lower) byte = static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
  headers_.any = true;
  if (const auto length = header_value(lower, "content-length:")) {
    headers_.length = parse_length(*length);
  } else if (const auto type = header_value(lower, "content-type:")) {
    const std::string_view charset = header_value(*type, "charset=").value_or("utf-8");
    headers_.is_utf8 = charset.find("utf-8") <= 1 || charset.find("utf8") <= 1;
  }
}

void FrameReader::end_headers(std::vector<Message>& out) {
  const Headers headers = std::exchange(headers_, {});
  if (!headers.any) return;
  if (!headers.length) {
    out.push_back({.kind = Message::Kind::kRequest,
                   .refusal = RpcError(ErrorCode::kParseError,
                                       "a message has no valid Content-Length header")});
    return;
  }
  body_.emplace(*headers.length);
  // Said at once as well, since the body may be long in coming.
  if (body_->refusal()) out.push_back({.refusal = body_->refusal()});
  if (!headers.is_utf8) body_->refuse(ErrorCode::kInvalidRequest, "a message must be in UTF-8");
}

Body frame(Body body) {
  std::size_t size = 0;
  for (const std::string& piece : body) size += piece.size();
  std::string head = "Content-Length: " + std::to_string(size) + "\r\n\r\n";
  if (size <= kJoinedBytes) {
    head.reserve(head.size() + size);
    for (const std::string& piece : body) head += piece;
    body.clear();
  }
  body.insert(body.begin(), std::move(head));
  return body;
}

}  // namespace inkling
