// The ranges that a selection grows through: the token, then the brackets and nodes around it.
#pragma once

#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// Innermost first. Each holds `offset` and is larger than the one before. The last is the whole
// text, and there are at most a hundred, so that they can be nested in a reply.
std::vector<Range> find_selection_ranges(const Snapshot& snapshot, Offset offset);

}  // namespace inkling
