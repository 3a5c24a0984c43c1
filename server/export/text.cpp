#include "server/export/text.h"

#include <cstddef>
#include <nlohmann/json.hpp>

#include "core/text/utf8.h"

namespace inkling {

std::string markup_text(std::string_view text) {
  std::string out;
  for (std::size_t at = 0; at < text.size();) {
    const Decoded decoded = decode_utf8(text, at);
    const char32_t character = decoded.code_point;
    at += decoded.size;
    if (std::u32string_view(U"<>&\"'").find(character) != std::u32string_view::npos) {
      out.append("&#").append(std::to_string(static_cast<unsigned>(character))).append(";");
      continue;
    }
    const bool is_space = character == '\t' || character == '\n' || character == '\r';
    const bool is_forbidden =
        (character < ' ' && !is_space) || character == 0xFFFE || character == 0xFFFF;
    append_utf8(out, is_forbidden ? kReplacementCharacter : character);
  }
  return out;
}

std::string string_literal(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string replaced(std::string_view text, std::string_view old, std::string_view with) {
  std::string out;
  for (std::size_t at = text.find(old); at != std::string_view::npos; at = text.find(old)) {
    out.append(text.substr(0, at)).append(with);
    text.remove_prefix(at + old.size());
  }
  return out.append(text);
}

}  // namespace inkling
