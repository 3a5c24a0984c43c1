// Colours: each token's class, or its role where the tree gives one, or that of what a name
// resolves to; and `incomplete` under marks.
#pragma once

#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/range.h"

namespace inkling {

// One token, which may span lines. It is never empty, and its type is never `kNone`.
struct Highlight {
  Range range;
  TokenClass token_class;

  bool operator==(const Highlight&) const = default;
};

// Those that overlap `range`, uncut, in order and apart. The cost follows their number, so a large
// document is best read in windows, each starting where the last highlight ended.
std::vector<Highlight> find_highlights(const Snapshot& snapshot, Range range);

}  // namespace inkling
