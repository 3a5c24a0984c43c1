// Renames a symbol, or refuses. The edits are tried on a copy of the document, and are given only
// if it reads as before and every name in it means what it did. So it costs about one opening.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/text/deadline.h"
#include "core/text/range.h"

namespace inkling {

struct Renaming {
  // The new name replaces each. They are in order, and leave quotes alone.
  std::vector<Range> places;
  // Why nothing may change, as one sentence for the user. Then there are no places.
  std::optional<std::string> refusal;
};

// Whether the name at `offset` could take any other: its own place, or a refusal.
Renaming prepare_rename(const Snapshot& snapshot, Offset offset);

Renaming rename_symbol(const Snapshot& snapshot, Offset offset, const std::string& new_name);
Sliced<Renaming> rename_symbol_in_slices(const Snapshot& snapshot, Offset offset,
                                         const std::string& new_name);

}  // namespace inkling
