#include "core/text/invisible.h"

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr char32_t kBlankBraillePattern = 0x2800;

}  // namespace

bool is_invisible_at(std::string_view text, std::size_t at) {
  static const CharSet blanks = *unicode_property("C") | space_characters() |
                                *unicode_property("Default_Ignorable_Code_Point") |
                                CharSet(kBlankBraillePattern);
  static const CharSet marks = *unicode_property("Mn") | *unicode_property("Me");
  if (text[at] == ' ' || text[at] == '\t' || is_line_end(text[at])) return false;
  const char32_t code_point = decode_utf8(text, at).code_point;
  if (blanks.contains(code_point)) return true;
  return marks.contains(code_point) &&
         (at == 0 || blanks.contains(decode_utf8(text, previous_character(text, at)).code_point));
}

std::string replace_invisible(std::string_view text, std::string_view replacement) {
  std::string result;
  for (std::size_t at = 0, size = 0; at < text.size(); at += size) {
    size = decode_utf8(text, at).size;
    result += is_invisible_at(text, at) ? replacement : text.substr(at, size);
  }
  return result;
}

std::string code_point_name(char32_t code_point) {
  std::string digits;
  for (; code_point > 0 || digits.size() < 4; code_point >>= 4) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[code_point & 0xFU]);
  }
  return "U+" + digits;
}

}  // namespace inkling
