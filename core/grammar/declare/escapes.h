// The numeric escapes that literals and regular expressions share.
#pragma once

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/text/utf8.h"

namespace inkling {

inline constexpr std::string_view kUnicodeEscapeHelp =
    R"(a Unicode escape is \u and four hex digits, or \u{...}, and names a character)";

// Exactly `count` hex digits at `at`, which moves past them.
inline std::optional<char32_t> read_hex(std::string_view text, std::size_t& at, std::size_t count) {
  if (count > text.size() - at) return std::nullopt;
  std::uint32_t value = 0;
  const char* end = text.data() + at + count;
  const auto [stop, failure] = std::from_chars(text.data() + at, end, value, 16);
  if (failure != std::errc{} || stop != end) return std::nullopt;
  at += count;
  return value;
}

// What follows `\u` at `at`: `{1F98A}`, `00E9`, or both halves of a surrogate pair.
inline std::optional<char32_t> read_unicode_escape(std::string_view text, std::size_t& at) {
  std::optional<char32_t> value;
  if (text.substr(at).starts_with('{')) {
    const std::size_t digits = text.substr(++at, 9).find('}');
    if (digits == std::string_view::npos) return std::nullopt;
    value = read_hex(text, at, digits);
    if (value) ++at;
  } else {
    value = read_hex(text, at, 4);
    if (value >= 0xD800U && value < 0xDC00U && text.substr(at).starts_with("\\u")) {
      const auto low = read_hex(text, at += 2, 4);
      if (low >= 0xDC00U && low < 0xE000U)
        value = 0x10000 + ((*value & 0x3FF) << 10) + (*low & 0x3FF);
    }
  }
  if (value > kLastCodePoint || (value >= 0xD800U && value < 0xE000U)) return std::nullopt;
  return value;
}

}  // namespace inkling
