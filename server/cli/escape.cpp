#include "server/cli/escape.h"

#include <array>
#include <charconv>

#include "core/text/utf8.h"
#include "server/system/process.h"

namespace inkling::cli {
namespace {

// Controls, bidirectional marks, and the line and paragraph separators.
bool steers_display(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0x61C || c == 0x200E || c == 0x200F ||
         (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

void append_hex(std::string& out, char32_t value, int digits) {
  while (digits-- > 0) out += "0123456789ABCDEF"[(value >> (4 * digits)) & 0xF];
}

void append_visible(std::string& out, std::string_view bytes, Decoded character) {
  if (!is_stray_byte(character) && !steers_display(character.code_point)) {
    out += bytes.substr(0, character.size);
  } else if (character.size == 1) {
    out += "\\x";
    append_hex(out, static_cast<unsigned char>(bytes[0]), 2);
  } else {
    out += "\\u{";
    append_hex(out, character.code_point, 4);
    out += '}';
  }
}

void append_json_character(std::string& out, std::string_view bytes, Decoded character) {
  if (is_stray_byte(character) || steers_display(character.code_point)) {
    out += "\\u";
    append_hex(out, character.code_point, 4);
  } else {
    out += bytes.substr(0, character.size);
  }
}

// `spell` is given the text that is left, and may return what to write for its first byte. Other
// characters, unless they are plain ASCII, go to `append_other`.
template <typename Spell>
void append_escaped(std::string& out, std::string_view text, Spell spell,
                    decltype(append_visible) append_other = append_visible) {
  while (!text.empty()) {
    std::size_t size = 1;
    if (const std::string_view spelled = spell(text); !spelled.empty()) {
      out += spelled;
    } else if (text[0] >= ' ' && text[0] <= '~') {
      out += text[0];
    } else {
      const Decoded character = decode_utf8(text);
      append_other(out, text, character);
      size = character.size;
    }
    text.remove_prefix(size);
  }
}

std::string_view spell_on_one_line(std::string_view rest) {
  return rest[0] == '\n' ? "\\n" : rest[0] == '\r' ? "\\r" : rest[0] == '\t' ? "\\t" : "";
}

std::string_view spell_in_quotes(std::string_view rest) {
  return rest[0] == '"' ? "\\\"" : rest[0] == '\\' ? "\\\\" : spell_on_one_line(rest);
}

std::string_view spell_in_lines(std::string_view rest) {
  if (rest[0] == '\r') return rest.starts_with("\r\n") ? "\r" : "\n";
  return rest[0] == '\n' ? "\n" : rest[0] == '\t' ? "\t" : "";
}

std::string_view spell_in_html(std::string_view rest) {
  if (rest[0] == '&') return "&amp;";
  if (rest[0] == '"') return "&quot;";
  return rest[0] == '<' ? "&lt;" : rest[0] == '>' ? "&gt;" : spell_in_lines(rest);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  append_escaped(out, text, spell_on_one_line);
  return out;
}

void append_quoted(std::string& out, std::string_view text) {
  out += '"';
  append_escaped(out, text, spell_in_quotes);
  out += '"';
}

void append_lines(std::string& out, std::string_view text) {
  append_escaped(out, text, spell_in_lines);
}

void append_html(std::string& out, std::string_view text) {
  append_escaped(out, text, spell_in_html);
}

void append_json(std::string& out, std::string_view text) {
  out += '"';
  append_escaped(out, text, spell_in_quotes, append_json_character);
  out += '"';
}

void append_number(std::string& out, std::uint64_t number) {
  std::array<char, 20> digits;
  out.append(digits.data(),
             std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
}

std::size_t width_of(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const Decoded character = decode_utf8(text);
    width += columns_of(character.code_point);
    text.remove_prefix(character.size);
  }
  return width;
}

void append_cell(std::string& out, std::string_view text, std::size_t width) {
  out += text;
  out.append(width - std::min(width, width_of(text)) + 2, ' ');
}

}  // namespace inkling::cli
