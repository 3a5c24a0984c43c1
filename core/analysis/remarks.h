// The messages that a grammar gives itself, with `-> error("...")` or `-> warn("...")` on an
// alternative.
#pragma once

#include <cstddef>
#include <vector>

#include "core/analysis/problems.h"
#include "core/analysis/snapshot.h"

namespace inkling {

// The first ones. Each covers its node, or the first line of a longer one.
std::vector<Problem> find_remarks(const Snapshot& snapshot, Severity severity, std::size_t limit);

}  // namespace inkling
