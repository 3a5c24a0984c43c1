// Token conditions, for the features that ask what could be typed at a place.
#pragma once

#include <cstdint>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/tokenizer/situations.h"

namespace inkling {

// What the conditions saw where the token at `index` starts. A bracket that was opened very far
// above counts as none.
Situation situation_before(const Snapshot& snapshot, std::uint32_t index);

// Removes the kinds whose conditions fail in the place of the token at `index`. In doubt, as when
// the innermost bracket may be far away, a kind stays.
void drop_failing_conditions(const Snapshot& snapshot, std::uint32_t index,
                             std::vector<KindId>& kinds);

}  // namespace inkling
