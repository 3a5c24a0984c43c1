// Where a string may run over many lines and both of its ends look alike, one lost quote turns all
// later strings into code, and all code between them into strings:
//
//   """Adds.""              unexpected '""'; did you mean '"""'?
//   return a + b
//   """Takes away."""
//
// The sign of it is a last string that runs to the end of input. The cause is at the first error
// that stands next to such a string.
#pragma once

#include <optional>
#include <vector>

#include "core/analysis/problems.h"
#include "core/analysis/snapshot.h"

namespace inkling {

// The last token, if it is one that lacks its closer.
std::optional<Token> find_string_left_over(const Snapshot& snapshot);

// Replaces the problems from that error on with one at the cause, and says whether it did. They
// are in order of place.
bool blame_lost_quote(const Snapshot& snapshot, std::vector<Problem>& problems);

}  // namespace inkling
