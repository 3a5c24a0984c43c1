// The quick fixes for characters that show nothing.
#pragma once

#include <vector>

#include "core/analysis/problems.h"
#include "core/analysis/snapshot.h"

namespace inkling {

// Puts those fixes first in each problem whose range is a token that such characters have spoilt:
// unknown text, a token that is nothing else, or a special with one inside it. Where one cuts a
// special in two, it drops the problem of the first half.
void add_invisible_fixes(const Snapshot& snapshot, std::vector<Problem>& problems);

}  // namespace inkling
