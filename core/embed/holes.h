// A hole in an inner text stands for text that is not known, so it causes no error. In
//
//   {"a": {{ value }}, "b" 2}
//
// the value that is missing at the hole is not reported, and the colon that is missing later is.
#pragma once

#include <vector>

#include "core/analysis/problems.h"
#include "core/text/text_map.h"

namespace inkling {

// The errors and warnings of an inner text that no hole could explain.
std::vector<Problem> find_problems_despite_holes(const Snapshot& snapshot, const TextMap& map);

}  // namespace inkling
