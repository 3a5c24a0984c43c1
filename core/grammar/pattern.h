// What a token rule matches, as a tree. Letter case is already spelled out in the sets.
#pragma once

#include <cstdint>
#include <vector>

#include "core/grammar/source.h"
#include "core/text/char_set.h"

namespace inkling {

// A token's kind is the index of its rule in `Grammar::tokens`.
using KindId = std::uint16_t;

inline constexpr std::uint32_t kUnbounded = UINT32_MAX;

struct Pattern {
  enum class Op : std::uint8_t {
    kSequence,       // `parts` in turn; with none, the empty text
    kChoice,         // one of `parts`, the earlier preferred
    kChars,          // one character of `chars`
    kRepeat,         // `parts[0]`, from `min` to `max` times
    kReference,      // the pattern of the rule `target`; in some formats a rule may reach itself
    kLineStart,      // ^
    kLineEnd,        // $
    kInputEnd,       // \z or EOF
    kLookahead,      // (?=parts[0]): bounded, and last in its rule unless it `is_peek`
    kNotLookahead,   // (?!parts[0]): likewise
    kCapture,        // `parts[0]`, remembered for \1: the first group of a rule's pattern
    kBackReference,  // \1
    kInputStart,     // \A
  };

  Op op = Op::kSequence;
  CharSet chars;
  std::vector<Pattern> parts;
  std::uint32_t min = 0;
  std::uint32_t max = kUnbounded;
  bool lazy = false;
  // For \1, which has no set to spell it out in.
  bool ignores_case = false;
  KindId target = 0;
  Place place;
  // It consumes no CR or LF, whatever its sets say: skipped whitespace where line ends count.
  bool stays_on_line = false;

  bool is_lookahead() const { return op == Op::kLookahead || op == Op::kNotLookahead; }
  // A lookahead at one character.
  bool is_peek() const { return is_lookahead() && parts[0].op == Op::kChars; }
};

}  // namespace inkling
