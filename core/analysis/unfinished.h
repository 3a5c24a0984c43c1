// An ordinary token that is still being typed, such as `"ab` or `1.`. It gets no mark, since only
// specials have candidates.
#pragma once

#include <optional>

#include "core/analysis/snapshot.h"

namespace inkling {

// The tokens at the caret that are not yet one valid token, but that more typing could make one.
std::optional<Range> find_unfinished(const Snapshot& snapshot, Offset caret);

}  // namespace inkling
