// Short ways to make patterns.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "core/grammar/pattern.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {

inline Pattern chars_pattern(CharSet chars, Place place) {
  return {.op = Pattern::Op::kChars, .chars = std::move(chars), .place = place};
}

// It matches nothing, so it stands in for a mistake without causing more reports.
inline Pattern impossible_pattern(Place place) {
  return chars_pattern({}, place);
}

// A sequence or a choice; of one part, that part.
inline Pattern joined_pattern(Pattern::Op op, std::vector<Pattern> parts, Place place) {
  if (parts.size() == 1) return std::move(parts.front());
  return {.op = op, .parts = std::move(parts), .place = place};
}

inline Pattern wrapped_pattern(Pattern::Op op, Pattern part, Place place) {
  Pattern whole{.op = op, .place = place};
  whole.parts.push_back(std::move(part));
  return whole;
}

inline Pattern repeated_pattern(Pattern part, std::uint32_t min, std::uint32_t max, Place place) {
  Pattern repeat = wrapped_pattern(Pattern::Op::kRepeat, std::move(part), place);
  repeat.min = min;
  repeat.max = max;
  return repeat;
}

// The characters that a range stands for where case is ignored.
using CaseRule = CharSet (*)(CharRange range);

inline CharSet folding_alike(CharRange range) {
  return in_any_case(CharSet(range.first, range.last));
}

inline Pattern text_pattern(std::string_view text, bool ignore_case, Place place,
                            CaseRule cases_of = folding_alike) {
  std::vector<Pattern> parts;
  for (std::size_t at = 0; at < text.size();) {
    const Decoded decoded = decode_utf8(text, at);
    const char32_t exact = decoded.code_point;
    parts.push_back(chars_pattern(ignore_case ? cases_of({exact, exact}) : CharSet(exact), place));
    at += decoded.size;
  }
  return joined_pattern(Pattern::Op::kSequence, std::move(parts), place);
}

}  // namespace inkling
