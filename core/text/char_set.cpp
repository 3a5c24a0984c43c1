#include "core/text/char_set.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "core/text/utf8.h"

namespace inkling {

CharSet::CharSet(std::vector<CharRange> ranges) {
  if (!std::ranges::is_sorted(ranges)) std::ranges::sort(ranges);
  for (const CharRange range : ranges) {
    assert(range.first <= range.last && range.last <= kLastCodePoint);
    if (!ranges_.empty() && range.first <= ranges_.back().last + 1) {
      ranges_.back().last = std::max(ranges_.back().last, range.last);
    } else {
      ranges_.push_back(range);
    }
  }
}

CharSet CharSet::all() {
  return {0, kLastCodePoint};
}

CharSet CharSet::of(std::string_view characters) {
  std::vector<CharRange> ranges;
  for (std::size_t at = 0; at < characters.size();) {
    const Decoded decoded = decode_utf8(characters, at);
    ranges.push_back({decoded.code_point, decoded.code_point});
    at += decoded.size;
  }
  return CharSet(std::move(ranges));
}

bool CharSet::contains(char32_t code_point) const {
  const auto found = std::ranges::lower_bound(ranges_, code_point, {}, &CharRange::last);
  return found != ranges_.end() && found->first <= code_point;
}

CharSet CharSet::operator|(const CharSet& other) const {
  std::vector<CharRange> both(ranges_.size() + other.ranges_.size());
  std::ranges::merge(ranges_, other.ranges_, both.begin());
  return CharSet(std::move(both));
}

CharSet CharSet::operator&(const CharSet& other) const {
  return *this - ~other;
}

CharSet CharSet::operator-(const CharSet& other) const {
  return ~(~*this | other);
}

CharSet CharSet::operator~() const {
  CharSet rest;
  char32_t next = 0;
  for (const CharRange range : ranges_) {
    assert(next <= range.first && range.first <= range.last);
    if (range.first > next) rest.ranges_.push_back({next, range.first - 1});
    next = range.last + 1;
  }
  if (next <= kLastCodePoint) rest.ranges_.push_back({next, kLastCodePoint});
  return rest;
}

}  // namespace inkling
