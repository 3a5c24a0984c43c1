// The definitions in a document, from the grammar's `.definition` roles and `def` marks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/deadline.h"

namespace inkling {

// Deeper entries are listed at this depth, so that an outline can be nested in a reply.
inline constexpr std::uint32_t kMaxOutlineDepth = 32;

struct OutlineEntry {
  // One line, never blank.
  std::string name;
  ClassType type = ClassType::kNone;
  // The whole definition, and the name inside it.
  Range range;
  Range name_range;
  // How many entries enclose it.
  std::uint32_t depth = 0;

  bool operator==(const OutlineEntry&) const = default;
};

// In pre-order. The first call reads the whole document. After an edit, a call costs its answer and
// what the edit changed.
std::vector<OutlineEntry> find_outline(const Snapshot& snapshot);
Sliced<std::vector<OutlineEntry>> find_outline_in_slices(const Snapshot& snapshot);
// Past the limit, the deepest levels go first. If the top level alone is too long, its end goes.
Sliced<std::vector<OutlineEntry>> find_outline_in_slices(const Snapshot& snapshot,
                                                         std::size_t limit);

}  // namespace inkling
