#include "core/text/unicode.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "core/text/utf8.h"

namespace inkling {
namespace {

// Offsets into `kPropertyNames` and `kPackedSets`, so that the table needs no relocations.
struct NamedSet {
  std::uint32_t name;
  std::uint32_t set;
};

struct CasedCharacter {
  char32_t code_point;
  char32_t folded;
  // The characters that fold alike form a ring.
  char32_t next;
  char32_t lower;
  char32_t upper;
};

// `kNamedSets` is sorted by name, and `kCasedCharacters` by code point.
#include "unicode_tables.inc"

// A set is its number of ranges, then the distance to each bound from the one before, in LEB128.
CharSet unpack_set(const std::uint8_t* bytes) {
  const auto next_number = [&bytes] {
    char32_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
      number |= (*bytes & 0x7FU) << shift;
      if (*bytes++ < 0x80) return number;
    }
  };
  std::vector<CharRange> ranges(next_number());
  char32_t bound = 0;
  for (CharRange& range : ranges) {
    range.first = bound += next_number();
    range.last = (bound += next_number()) - 1;
  }
  return CharSet(std::move(ranges));
}

std::string loose_property_name(std::string_view name) {
  std::string loose;
  for (const char letter : name) {
    if (letter == ' ' || letter == '_' || letter == '-') continue;
    loose += to_ascii_lower(letter);
  }
  return loose;
}

const CasedCharacter* first_cased_from(char32_t code_point) {
  return std::ranges::lower_bound(kCasedCharacters, code_point, {}, &CasedCharacter::code_point);
}

char32_t in_case(char32_t code_point, char32_t CasedCharacter::* form) {
  const CasedCharacter* found = first_cased_from(code_point);
  const bool is_cased = found != std::end(kCasedCharacters) && found->code_point == code_point;
  return is_cased ? found->*form : code_point;
}

// The names that regular expressions, and ANTLR's, add to those of the character database.
std::optional<CharSet> derived_property(std::string_view loose) {
  if (loose == "any") return CharSet::all();
  if (loose == "ascii") return CharSet(0, 0x7F);
  if (!loose.starts_with("emoji")) return std::nullopt;
  const CharSet emoji = *unicode_property("Emoji");
  CharSet pictures = *unicode_property("Emoji_Presentation");
  CharSet flags_and_keys = *unicode_property("RI") | CharSet::of("*#0123456789©®™〰〽");
  if (loose == "emojipresentation=emojidefault") return pictures;
  if (loose == "emojipresentation=textdefault") return emoji - pictures;
  if (loose == "emojipresentation=text") return ~emoji;
  if (loose == "emojirk") return flags_and_keys;
  if (loose == "emojinrk") return emoji - flags_and_keys;
  return std::nullopt;
}

}  // namespace

std::optional<CharSet> unicode_property(std::string_view name) {
  const std::string loose = loose_property_name(name);
  const auto name_of = [](NamedSet named) { return std::string_view(&kPropertyNames[named.name]); };
  const auto* found = std::ranges::lower_bound(kNamedSets, std::string_view(loose), {}, name_of);
  if (found == std::end(kNamedSets) || name_of(*found) != loose) return derived_property(loose);
  return unpack_set(&kPackedSets[found->set]);
}

const CharSet& word_characters() {
  static const CharSet characters =
      *unicode_property("L") | *unicode_property("M") | *unicode_property("Nd") | CharSet(U'_');
  return characters;
}

const CharSet& space_characters() {
  static const CharSet characters = *unicode_property("White_Space");
  return characters;
}

char32_t fold_case(char32_t code_point) {
  if (code_point < 0x80) {
    return code_point >= U'A' && code_point <= U'Z' ? code_point - U'A' + U'a' : code_point;
  }
  return in_case(code_point, &CasedCharacter::folded);
}

std::string folded(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const Decoded next = decode_utf8(text, at);
    if (is_stray_byte(next)) {
      result += text[at];
    } else {
      append_utf8(result, fold_case(next.code_point));
    }
    at += next.size;
  }
  return result;
}

char32_t to_lower_case(char32_t code_point) {
  return in_case(code_point, &CasedCharacter::lower);
}

char32_t to_upper_case(char32_t code_point) {
  return in_case(code_point, &CasedCharacter::upper);
}

CharSet in_any_case(const CharSet& set) {
  std::vector<CharRange> ranges(set.ranges().begin(), set.ranges().end());
  for (const CharRange range : set.ranges()) {
    for (const CasedCharacter* cased = first_cased_from(range.first);
         cased != std::end(kCasedCharacters) && cased->code_point <= range.last; ++cased) {
      // A member of the ring inside this range has its own turn.
      for (char32_t other = cased->next; other < range.first || other > range.last;
           other = first_cased_from(other)->next) {
        ranges.push_back({other, other});
      }
    }
  }
  return CharSet(std::move(ranges));
}

}  // namespace inkling
