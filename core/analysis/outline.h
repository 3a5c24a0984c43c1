// The definitions in a document, from the grammar's `.definition` roles and `def` marks.
#pragma once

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

// In pre-order.
std::vector<OutlineEntry> find_outline(const Snapshot& snapshot);
Sliced<std::vector<OutlineEntry>> find_outline_in_slices(const Snapshot& snapshot);

}  // namespace inkling
