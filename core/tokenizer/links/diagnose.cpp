#include "core/tokenizer/links/diagnose.h"

#include "core/text/utf8.h"
#include "core/tokenizer/describe_fault.h"

namespace inkling {
namespace {

// Where the escape that the text ends in starts: a backslash, alone or with part of a number.
std::optional<std::size_t> unfinished_escape(std::string_view text) {
  std::size_t last = text.size() - 1;
  if (text[last] != '\\') {
    const std::size_t letter = text.find_last_not_of("0123456789abcdefABCDEF{");
    if (letter == std::string_view::npos || letter == 0 || text.size() - letter > 9 ||
        std::string_view("xuUN").find(text[letter]) == std::string_view::npos) {
      return std::nullopt;
    }
    last = letter - 1;
  }
  const std::size_t backslashes = last - text.find_last_not_of('\\', last);
  return backslashes % 2 == 1 ? std::optional(last) : std::nullopt;
}

}  // namespace

Diagnosis diagnose(std::string_view text, std::optional<char> next) {
  if (!next || is_line_end(*next)) {
    const bool splits_crlf = next == '\n' && text.size() > 1 && text.back() == '\r';
    return {Fault::kUnterminated, text.size() - (splits_crlf ? 1 : 0)};
  }
  const std::optional<std::size_t> opening = opening_quote(text);
  const char quote = opening ? text[*opening] : '\0';
  const std::optional<std::size_t> escape = unfinished_escape(text);
  if (!escape) return {Fault::kMalformed, text.size(), quote};
  // The search for the quote reads the escape again, in case it hides one.
  return {Fault::kBadEscape, opening && *escape > *opening ? *escape : text.size(), quote};
}

}  // namespace inkling
