// A blank line gives no INDENT or DEDENT, yet completion there must know which it would.
#pragma once

#include <cstdint>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// The INDENT or the DEDENTs that a token written at `offset` would have before it. `index` is the
// first token that starts there or later.
std::vector<KindId> block_edges_at(const Snapshot& snapshot, Offset offset, std::uint32_t index);

}  // namespace inkling
