// How far to indent the lines that are being typed.
//
//   if ready then        The next line is inside a block that starts here: one level more.
//     send(a,            The same for a bracket.
//       b)               This closes it, so the next line goes back to `send`.
//   end                  A line that starts with a closer or a divider lines up with its opener.
//
// Any other line keeps the margin of the one before, so the author's own choices carry on.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// The whitespace that each of `lines` should start with, given that the earlier ones get theirs.
// They are in ascending order. `level` is one level of indentation. There is no answer for a line
// that only blank lines part from a margin that the author chose.
std::vector<std::optional<std::string>> find_margins(const Snapshot& snapshot,
                                                     const std::vector<std::uint32_t>& lines,
                                                     std::string_view level);

}  // namespace inkling
