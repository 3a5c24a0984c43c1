#include "core/text/quote.h"

#include "core/text/invisible.h"
#include "core/text/utf8.h"

namespace inkling {

std::string in_quotes(std::string_view text) {
  std::string shown = "'";
  std::size_t at = 0;
  while (at < text.size() && at < kLongestQuotation) {
    const auto [code_point, size, truncated] = decode_utf8(text, at);
    at += size;
    if (code_point == '\n' || code_point == '\r' || code_point == '\t') {
      shown += code_point == '\n' ? "\\n" : code_point == '\r' ? "\\r" : "\\t";
    } else if (code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0)) {
      constexpr std::string_view kDigits = "0123456789ABCDEF";
      shown.append("\\u00").append(1, kDigits[code_point >> 4]).append(1, kDigits[code_point & 15]);
    } else if (is_invisible_at(text, at - size)) {
      shown += "<" + code_point_name(code_point) + ">";
    } else {
      append_utf8(shown, code_point);
    }
  }
  return shown + (at < text.size() ? "…'" : "'");
}

}  // namespace inkling
