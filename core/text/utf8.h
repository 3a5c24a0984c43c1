// UTF-8 as Inkling reads it: a byte that is not part of a well-formed sequence is U+FFFD, one byte
// long. No text is ever refused or changed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace inkling {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;
inline constexpr char32_t kLastCodePoint = 0x10FFFF;
inline constexpr std::size_t kLongestCharacter = 4;
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

struct Decoded {
  char32_t code_point = kReplacementCharacter;
  std::uint8_t size = 1;
  // The text ended inside a sequence that more bytes could still complete.
  bool truncated = false;
};

// A byte that is not UTF-8, as opposed to a U+FFFD in the text.
inline bool is_stray_byte(Decoded character) {
  return character.code_point == kReplacementCharacter && character.size == 1;
}

inline char to_ascii_lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

inline bool is_line_end(char byte) {
  return byte == '\n' || byte == '\r';
}

// The first byte from `at` on that is not ASCII, or the text's size.
inline std::size_t skip_ascii(std::string_view text, std::size_t at) {
  for (; at + 32 <= text.size(); at += 32) {
    std::uint64_t words[4];
    std::memcpy(words, text.data() + at, sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) != 0) break;
  }
  while (at < text.size() && static_cast<unsigned char>(text[at]) < 0x80) ++at;
  return at;
}

// The character that starts at `at`, which is inside `text`.
inline Decoded decode_utf8(std::string_view text, std::size_t at = 0) {
  const auto lead = static_cast<unsigned char>(text[at]);
  if (lead < 0x80) return {lead};
  if (lead < 0xC2 || lead > 0xF4) return {};
  const std::uint8_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  // The second byte's bounds rule out overlong forms, surrogates and values past U+10FFFF.
  unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  char32_t code_point = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if (at + i == text.size()) return {.truncated = true};
    const auto byte = static_cast<unsigned char>(text[at + i]);
    if (byte < low || byte > high) return {};
    code_point = (code_point << 6) | (byte & 0x3FU);
    low = 0x80;
    high = 0xBF;
  }
  return {code_point, size};
}

// The start of the character that ends at `end`, which is above 0.
inline std::size_t previous_character(std::string_view text, std::size_t end) {
  std::size_t start = end - 1;
  while (start > 0 && end - start < 4 && is_continuation_byte(text[start])) --start;
  return start + decode_utf8(text, start).size == end ? start : end - 1;
}

// The text without a last character that more bytes could still complete.
inline std::string_view whole_characters(std::string_view text) {
  for (std::size_t back = 1; back < kLongestCharacter && back <= text.size(); ++back) {
    if (decode_utf8(text, text.size() - back).truncated) return text.substr(0, text.size() - back);
  }
  return text;
}

inline void append_utf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  const int tail = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> tail) | (code_point >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) {
    out += static_cast<char>(0x80U | ((code_point >> (6 * i)) & 0x3FU));
  }
}

}  // namespace inkling
