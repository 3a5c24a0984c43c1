// The specials that can be written at a place.
#pragma once

#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"

namespace inkling {

struct Completion {
  // What was typed, which `text` replaces. It ends at the offset asked about.
  Range range;
  std::string text;
  TokenClass token_class;
  std::string documentation;

  bool operator==(const Completion&) const = default;
};

// The candidates for what was typed up to `offset`, or with nothing typed, all that can stand
// there. There are none inside comments and strings. It does not depend on the document's caret.
std::vector<Completion> find_completions(const Snapshot& snapshot, Offset offset);

}  // namespace inkling
