// An editor closes each bracket and quote as it is typed, with no tokens to go by. This says
// whether the closer is needed. It is not in `# sad :(▸)`, nor in `{ a }▸}`, where the user typed
// their own.
#pragma once

#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// For each of `openers`, whether the character there opens something that is still open at `end`.
std::vector<bool> find_still_open(const Snapshot& snapshot, const std::vector<Offset>& openers,
                                  Offset end);

}  // namespace inkling
