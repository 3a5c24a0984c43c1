// The part of the outline that `def` marks give: every definition that no `scope` makes local.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/outline.h"

namespace inkling {

// As valid UTF-8, with one space for each run of spaces and control characters between words.
std::string as_outline_name(std::string_view text);

// In no order, with no depths yet. The snapshot has names.
Sliced<std::vector<OutlineEntry>> find_name_outline(const Snapshot& snapshot, std::size_t limit);

// Joins those with the entries from classes, which win where both have a name.
std::vector<OutlineEntry> merge_outlines(std::vector<OutlineEntry> by_class,
                                         std::vector<OutlineEntry> by_name);

}  // namespace inkling
