#include "protocol/message_parser.h"

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <utility>

namespace inkling {
namespace {

// A refused message keeps this much of a string, which is enough for any id, method or URI.
constexpr std::size_t kEnvelopeBytes = 16 << 10;
// A string this long is probably most of its message.
constexpr std::size_t kLongStringBytes = 64 << 10;

// The code unit of a `\uXXXX` at `at`.
std::optional<char32_t> escaped_unit(std::string_view text, std::size_t at) {
  if (text.size() < at + 6 || text[at] != '\\' || text[at + 1] != 'u') return std::nullopt;
  std::uint16_t unit = 0;
  const char* end = text.data() + at + 6;
  if (std::from_chars(end - 4, end, unit, 16).ptr != end) return std::nullopt;
  return unit;
}

// Reads one escape, or a surrogate pair of them, and moves `at` past it.
std::optional<char32_t> read_json_escape(std::string_view text, std::size_t& at) {
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
  if (const auto index = kLetters.find(text[at + 1]); index != std::string_view::npos) {
    at += 2;
    return static_cast<unsigned char>(kMeanings[index]);
  }
  const auto unit = escaped_unit(text, at);
  if (!unit) return std::nullopt;
  at += 6;
  if (*unit < 0xD800 || *unit > 0xDFFF) return unit;
  const auto low = escaped_unit(text, at);
  if (*unit >= 0xDC00 || !low || *low < 0xDC00 || *low > 0xDFFF) return U'\uFFFD';
  at += 6;
  return 0x10000 + ((*unit - 0xD800) << 10) + (*low - 0xDC00);
}

char* write_code_point(char* out, char32_t code_point) {
  const int tail = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
  *out++ = static_cast<char>((tail == 0 ? 0 : 0xFF80U >> tail) | (code_point >> (6 * tail)));
  for (int shift = 6 * (tail - 1); shift >= 0; shift -= 6) {
    *out++ = static_cast<char>(0x80U | ((code_point >> shift) & 0x3FU));
  }
  return out;
}

// No escape is shorter than what it stands for. False if one is malformed.
bool unescape_in_place(std::string& text) {
  std::size_t at = std::min(text.find('\\'), text.size());
  char* out = text.data() + at;
  while (at < text.size()) {
    const auto code_point = at + 1 < text.size() ? read_json_escape(text, at) : std::nullopt;
    if (!code_point) return false;
    out = write_code_point(out, *code_point);
    const std::size_t next = std::min(text.find('\\', at), text.size());
    std::char_traits<char>::move(out, text.data() + at, next - at);
    out += next - at;
    at = next;
  }
  text.resize(static_cast<std::size_t>(out - text.data()));
  return true;
}

// Builds the tree of a skeleton, and puts its strings back in order.
class TreeBuilder final : public Json::json_sax_t {
 public:
  TreeBuilder(Json& root, std::vector<std::string>& strings) : slot_(&root), strings_(strings) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t&) override { return add(value); }
  bool string(string_t&) override { return add(next_string()); }
  bool binary(binary_t&) override { return false; }
  bool start_object(std::size_t) override { return open(Json::object()); }
  bool start_array(std::size_t) override { return open(Json::array()); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    open_.pop_back();
    return true;
  }
  bool key(string_t&) override {
    slot_ = &(*open_.back())[next_string()];
    return true;
  }
  bool parse_error(std::size_t, const std::string&, const Json::exception&) override {
    return false;
  }

 private:
  std::string next_string() { return std::move(strings_[next_++]); }
  bool add(Json value) {
    if (!open_.empty() && open_.back()->is_array()) slot_ = &open_.back()->emplace_back();
    *slot_ = std::move(value);
    return true;
  }
  bool open(Json container) {
    add(std::move(container));
    open_.push_back(slot_);
    return true;
  }

  Json* slot_;
  std::vector<Json*> open_;
  std::vector<std::string>& strings_;
  std::size_t next_ = 0;
};

std::string id_text(const Json& id) {
  return id.dump(-1, ' ', false, Json::error_handler_t::replace);
}

// Fills in the message from its tree. False if that is no JSON-RPC message.
bool read_envelope(Json& root, Message& message) {
  message.kind = Message::Kind::kRequest;
  if (!root.is_object()) return false;
  const bool has_id = root.contains("id");
  const Json& id = root["id"];
  if (!id.is_null() && !id.is_number() && !id.is_string()) return false;
  message.id = id_text(id);
  if (!root.contains("method") && (root.contains("result") || root.contains("error"))) {
    message.kind = Message::Kind::kResponse;
    message.is_error = !root["error"].is_null();
    return true;
  }
  if (!root["method"].is_string()) return false;
  if (!has_id) message.kind = Message::Kind::kNotification;
  message.method = root["method"].get<std::string>();
  message.params = std::make_shared<Json>(std::move(root["params"]));
  return true;
}

}  // namespace

MessageParser::MessageParser(std::uint64_t size) : missing_(size) {
  message_.size = size;
  if (size > kMaxMessageBytes) {
    refuse(ErrorCode::kInvalidRequest, "a message of " + std::to_string(size) +
                                           " bytes is over the limit of " +
                                           std::to_string(kMaxMessageBytes >> 20) + " MiB");
  }
}

void MessageParser::refuse(ErrorCode code, const std::string& reason) {
  if (refusal()) return;
  message_.refusal.emplace(code, reason);
  std::string().swap(skeleton_);
  std::vector<std::string>().swap(strings_);
}

void MessageParser::feed(std::string_view piece) {
  while (!piece.empty()) {
    std::size_t used = 1;
    if (in_string_) {
      used = feed_string(piece);
    } else {
      feed_structure(piece.front());
    }
    piece.remove_prefix(used);
    missing_ -= used;
  }
}

void MessageParser::feed_structure(char byte) {
  switch (byte) {
    case ' ':
    case '\t':
    case '\r':
    case '\n':
      if (!refusal() && !skeleton_.ends_with(' ')) skeleton_ += ' ';
      return;
    case '"':
      in_string_ = true;
      return;
    case ':':
      after_colon_ = true;
      break;
    case '{':
    case '[':
      if (++depth_ == kMaxJsonDepth + 1) {
        refuse(ErrorCode::kInvalidRequest, "a message is nested deeper than the limit of " +
                                               std::to_string(kMaxJsonDepth) + " levels");
      }
      [[fallthrough]];
    case ',':
      after_colon_ = false;
      if (++values_ == kMaxJsonValues) {
        refuse(ErrorCode::kInvalidRequest, "a message holds more than the limit of " +
                                               std::to_string(kMaxJsonValues) + " JSON values");
      }
      break;
    case '}':
    case ']':
      after_colon_ = false;
      if (depth_ > 0) --depth_;
      break;
    case '\0':  // nlohmann_json would take it for the end.
      if (!refusal()) refuse(ErrorCode::kParseError, "a message is not valid JSON");
      return;
    default:
      if (after_colon_ && depth_ == 1 && key_ == "id" && id_.size() < kEnvelopeBytes) id_ += byte;
  }
  if (!refusal()) skeleton_ += byte;
}

std::size_t MessageParser::feed_string(std::string_view piece) {
  const std::size_t quote = piece.find('"');
  const std::string_view run = piece.substr(0, quote);
  // Only the backslashes that end the run decide whether the next byte is escaped.
  const std::size_t backslashes = run.size() - (run.find_last_not_of('\\') + 1);
  escaped_ = (backslashes % 2 == 1) != (escaped_ && backslashes == run.size());
  const bool ends = quote != std::string_view::npos && !std::exchange(escaped_, false);
  const std::size_t used = std::min(run.size() + 1, piece.size());

  if (!refusal() && string_.size() > kLongStringBytes) string_.reserve(string_.size() + missing_);
  if (!refusal() || string_.size() < kEnvelopeBytes) string_ += ends ? run : piece.substr(0, used);
  if (ends) end_string();
  return used;
}

void MessageParser::end_string() {
  in_string_ = false;
  if (!unescape_in_place(string_)) {
    refuse(ErrorCode::kParseError, "a message is not valid JSON: a string has a malformed escape");
  }
  if (string_.size() < kEnvelopeBytes) note_envelope(string_);
  if (strings_.size() > 2 * values_) refuse(ErrorCode::kParseError, "a message is not valid JSON");
  if (!refusal()) {
    if (string_.capacity() > 2 * string_.size()) string_.shrink_to_fit();
    skeleton_ += "\"\"";
    strings_.push_back(std::move(string_));
  }
  string_.clear();
}

void MessageParser::note_envelope(const std::string& text) {
  if (!after_colon_) {
    key_ = text;
  } else if (depth_ == 1 && key_ == "id") {
    id_ = id_text(text);
  } else if (depth_ == 1 && key_ == "method") {
    message_.method = text;
  } else if (depth_ == 3 && key_ == "uri") {
    message_.uri = text;
  }
}

Message MessageParser::finish() && {
  Json root;
  TreeBuilder builder(root, strings_);
  if (!refusal() && (in_string_ || !Json::sax_parse(skeleton_, &builder))) {
    refuse(ErrorCode::kParseError, "a message is not valid JSON");
  }
  if (!refusal()) {
    if (!read_envelope(root, message_)) {
      refuse(ErrorCode::kInvalidRequest,
             "a message must be an object with a string for \"method\", and a number or a string "
             "for \"id\"");
    }
  } else if (refusal()->code() == ErrorCode::kParseError || message_.method.empty()) {
    message_.kind = Message::Kind::kRequest;  // JSON-RPC answers these with a null id.
  } else if (Json::accept(id_)) {
    message_.kind = Message::Kind::kRequest;
    message_.id = id_;
  }
  return std::move(message_);
}

}  // namespace inkling
