// The gaps that must stay as they are: around errors, between `inkling-format: off` and `on`, under
// `verbatim`, in modes of text, and outside the range that was asked for.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/format/plan.h"

namespace inkling::formatting {

// Which parts of a gap are kept.
using Hold = std::uint8_t;
inline constexpr Hold kHoldTail = 1;    // The blanks before its first line end.
inline constexpr Hold kHoldLines = 2;   // From its first line end to its last.
inline constexpr Hold kHoldMargin = 4;  // The blanks after that, which with no line end is all.
inline constexpr Hold kHoldAll = kHoldTail | kHoldLines | kHoldMargin;
// It may change, but not in whether it is empty, or not in whether it holds a line end.
inline constexpr Hold kHoldSpace = 8;
inline constexpr Hold kHoldBreak = 16;

using AtomRange = RangeOf<struct AtomUnit>;

// The atoms of the lines that the bytes touch.
AtomRange atoms_on_lines(const Sheet& sheet, Range bytes);

// By the atom after each gap.
Sliced<std::vector<Hold>> find_holds(const Sheet& sheet, const Plan& plan, const Style& style,
                                     std::optional<AtomRange> only);

}  // namespace inkling::formatting
