// A set of code points, kept as sorted ranges that neither overlap nor touch.
#pragma once

#include <compare>
#include <span>
#include <string_view>
#include <vector>

namespace inkling {

// Both ends are included.
struct CharRange {
  char32_t first = 0;
  char32_t last = 0;

  bool operator==(const CharRange&) const = default;
  std::strong_ordering operator<=>(const CharRange&) const = default;
};

class CharSet {
 public:
  CharSet() = default;
  explicit CharSet(char32_t code_point) : ranges_{{code_point, code_point}} {}
  CharSet(char32_t first, char32_t last) : ranges_{{first, last}} {}
  // The ranges may overlap and come in any order.
  explicit CharSet(std::vector<CharRange> ranges);

  static CharSet all();
  // Each character of a UTF-8 text.
  static CharSet of(std::string_view characters);

  std::span<const CharRange> ranges() const { return ranges_; }
  bool empty() const { return ranges_.empty(); }
  bool contains(char32_t code_point) const;

  CharSet operator|(const CharSet& other) const;
  CharSet operator&(const CharSet& other) const;
  CharSet operator-(const CharSet& other) const;
  CharSet operator~() const;

  bool operator==(const CharSet&) const = default;
  std::strong_ordering operator<=>(const CharSet&) const = default;

 private:
  std::vector<CharRange> ranges_;
};

}  // namespace inkling
