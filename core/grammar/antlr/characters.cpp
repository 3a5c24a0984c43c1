#include "core/grammar/antlr/characters.h"

#include <algorithm>
#include <vector>

#include "core/grammar/declare/escapes.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling::antlr {
namespace {

bool is_surrogate(char32_t character) {
  return character >= 0xD800 && character < 0xE000;
}

// Reads what lies between a word's quotes or brackets.
class CharacterReader {
 public:
  CharacterReader(Reading& reading, const Word& word)
      : reading_(reading), place_(word.place), text_(word.text.substr(0, word.text.size() - 1)) {}

  std::size_t position() const { return at_; }
  std::string_view rest() const { return text_.substr(at_); }
  Place since(std::size_t start) const {
    const Offset base = place_.range.start;
    return {place_.file, {static_cast<Offset>(base + start), static_cast<Offset>(base + at_)}};
  }

  char32_t take_character() {
    const std::size_t start = at_;
    const char32_t first = take_plain();
    if (first != '\\' || rest().empty()) return first;
    const char32_t escaped = take_plain();
    if (escaped == 'u') return take_code_point(start);
    if (const std::size_t known = std::u32string_view(U"nrtbf").find(escaped);
        known != std::u32string_view::npos) {
      return U"\n\r\t\b\f"[known];
    }
    if (word_characters().contains(escaped)) {
      reading_.error(since(start), "unknown escape " + in_quotes(text_.substr(start, at_ - start)) +
                                       R"(; a .g4 file has \n, \r, \t, \b, \f and \uXXXX)");
    }
    return escaped;
  }

  bool at_property() const { return rest().starts_with("\\p{") || rest().starts_with("\\P{"); }

  CharSet take_property() {
    const std::size_t start = at_;
    const std::size_t close = std::min(text_.find('}', at_), text_.size());
    const std::string_view name = text_.substr(start + 3, close - start - 3);
    at_ = std::min(close + 1, text_.size());
    const std::optional<CharSet> characters = unicode_property(name);
    if (characters && close < at_) return text_[start + 1] == 'P' ? ~*characters : *characters;
    reading_.error(since(start),
                   close < at_ ? "the Unicode property " + in_quotes(name) + " is not supported"
                               : "this Unicode property needs a closing '}'");
    return {};
  }

 private:
  char32_t take_plain() {
    const Decoded character = decode_utf8(text_, at_);
    at_ += character.size;
    return character.code_point;
  }

  // Unlike in a .inkling file, half of a surrogate pair may stand alone.
  char32_t take_code_point(std::size_t start) {
    std::optional<char32_t> value;
    if (!rest().starts_with('{')) {
      value = read_hex(text_, at_, 4);
    } else if (const std::size_t close = rest().substr(0, 10).find('}');
               close != std::string_view::npos) {
      value = read_hex(text_, ++at_, close - 1);
      if (value) ++at_;
    }
    if (value && *value <= kLastCodePoint) return *value;
    reading_.error(since(start), std::string(kUnicodeEscapeHelp));
    return kReplacementCharacter;
  }

  Reading& reading_;
  Place place_;
  std::string_view text_;
  std::size_t at_ = 1;
};

}  // namespace

std::u32string literal_characters(Reading& reading, const Word& literal) {
  std::u32string characters;
  for (CharacterReader reader(reading, literal); !reader.rest().empty();) {
    const char32_t next = reader.take_character();
    if (next >> 10 == 0xDC00 >> 10 && !characters.empty() &&
        characters.back() >> 10 == 0xD800 >> 10) {
      characters.back() = 0x10000 + ((characters.back() & 0x3FF) << 10) + (next & 0x3FF);
    } else {
      characters += next;
    }
  }
  if (!characters.empty()) return characters;
  reading.error(literal.place, "a literal cannot be empty");
  return {kReplacementCharacter};
}

std::optional<std::string> as_utf8(std::u32string_view characters) {
  if (std::ranges::any_of(characters, is_surrogate)) return std::nullopt;
  std::string text;
  for (const char32_t character : characters) append_utf8(text, character);
  return text;
}

CharSet in_both_cases(CharRange range) {
  const CharRange lower{to_lower_case(range.first), to_lower_case(range.last)};
  const CharRange upper{to_upper_case(range.first), to_upper_case(range.last)};
  const bool mixes_cases = (lower.first == range.first) != (lower.last == range.last);
  if (mixes_cases || lower.first > lower.last ||
      lower.last - lower.first != upper.last - upper.first) {
    return {range.first, range.last};
  }
  return CharSet(lower.first, lower.last) | CharSet(upper.first, upper.last);
}

CharSet range_characters(Reading& reading, CharRange range, bool ignore_case, Place place) {
  if (range.first > range.last) {
    reading.error(place, "this range is empty: its first character comes after its last");
    return {};
  }
  return ignore_case ? in_both_cases(range) : CharSet(range.first, range.last);
}

CharSet set_characters(Reading& reading, const Word& set, bool ignore_case) {
  if (set.text == "[]") reading.error(set.place, "a set cannot be empty");
  std::vector<CharRange> ranges;
  CharacterReader reader(reading, set);
  while (!reader.rest().empty()) {
    CharSet item;
    const std::size_t start = reader.position();
    if (reader.at_property()) {
      item = reader.take_property();
    } else {
      CharRange range;
      range.first = range.last = reader.take_character();
      if (reader.rest().starts_with('-') && reader.rest().size() > 1) {
        reader.take_character();
        range.last = reader.take_character();
      }
      item = range_characters(reading, range, ignore_case, reader.since(start));
    }
    if (!reading.afford(item.ranges().size_bytes(), set.place)) break;
    ranges.insert(ranges.end(), item.ranges().begin(), item.ranges().end());
  }
  return CharSet(std::move(ranges));
}

}  // namespace inkling::antlr
