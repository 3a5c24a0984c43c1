// What can be told about a pattern without compiling it. The checks, the default classes and the
// editor's settings are judged from this. It costs the pattern's own size: references are looked
// up.
#pragma once

#include <bitset>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/grammar/grammar.h"

namespace inkling {

// A bit for each ASCII character, and the last for all others.
using CoarseSet = std::bitset<129>;
CoarseSet coarse_set(const CharSet& chars);

// The defaults are what is assumed of a rule that reaches itself.
struct PatternFacts {
  bool may_be_empty = false;
  // In characters.
  std::uint32_t longest = kUnbounded;
  // It matches only whitespace.
  bool is_blank = false;
  // Some match holds no line end; some match ends in one.
  bool may_lack_line_end = true;
  bool may_end_line = true;
  // It matches a few texts that are spelled out, however they are spaced: 'end' ' '+ ('if' | 'do').
  bool is_word_list = false;
  bool has_assertion = false;
  bool has_lookahead = false;
  // One that is no peek, and so must end its rule.
  bool has_long_lookahead = false;
  bool has_back_reference = false;
  // The longest chain of references below it.
  std::uint32_t reference_depth = 0;
  // The characters that a match can start with, and those that it can hold.
  CoarseSet first;
  CoarseSet all;
  // Text that every match starts and ends with, letter case aside. If `is_fixed`, all of it.
  std::string prefix;
  std::string suffix;
  bool is_fixed = false;
  bool ignores_case = false;
};

// `rules` has the facts of the references' targets, by kind.
PatternFacts measure_pattern(const Pattern& pattern, std::span<const PatternFacts> rules);

// Whether the pattern matches all of a short word, assertions aside. Past its budget it says no.
bool matches_word(const Pattern& pattern, std::string_view word, std::span<const TokenRule> rules,
                  std::size_t& steps_left);

}  // namespace inkling
