// A client without multi-line tokens holds one for each line of a comment. A change that touches
// the comment covers all of it, though most of its lines are as they were. So the stretches that
// lie in one long highlight are remembered, and left out of changes while they keep their colour.
#pragma once

#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/range.h"

namespace inkling {

class LongHighlights {
 public:
  // For each edit to the text.
  void note_edit(Change edit);
  void forget() { stretches_.clear(); }

  // Takes each result of `Document::take_changes`, and gives the like. A highlight may cross the
  // edge of one of those, but only at the start of a line.
  std::vector<Change> narrow(const Snapshot& snapshot, const std::vector<Change>& changes);

 private:
  // No edit has touched it since the last `narrow`.
  struct Stretch {
    Range range;
    // Where it started then.
    Offset old_start = 0;
    TokenClass token_class;
  };

  void remember(const Snapshot& snapshot, const std::vector<Change>& changes);

  // In order and apart.
  std::vector<Stretch> stretches_;
};

}  // namespace inkling
