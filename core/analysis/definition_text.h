// What a document says at a definition, to show at its uses. Both results are plain text.
#pragma once

#include <string>

#include "core/analysis/snapshot.h"
#include "core/text/range.h"

namespace inkling {

// The line that holds the name, without its margin. A long one is cut around the name.
std::string line_of_definition(const Snapshot& snapshot, Range name);

// The comments straight above that line, without their signs. A name inside brackets that open on
// its line has none: in `f(a)`, they speak of `f`.
std::string comment_above(const Snapshot& snapshot, Range name);

}  // namespace inkling
