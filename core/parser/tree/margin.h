// How a token is indented. Recovery reads it, and a repair remembers what it read.
#pragma once

#include <cstdint>

namespace inkling {

// The width of the blanks before a token that starts its line, or else `kMidLine`.
using Margin = std::uint16_t;
inline constexpr Margin kMidLine = UINT16_MAX;

}  // namespace inkling
