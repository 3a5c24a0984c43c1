// The lines that an editor can fold: brackets, indented blocks, tokens that span lines, runs of
// comments, the branches of keyword blocks, and the tree's other nodes. The first call reads the
// whole document. After an edit, a call costs its answer and what the edit changed.
#pragma once

#include <cstdint>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/text/deadline.h"

namespace inkling {

// Folding hides the lines after `first_line`, up to and including `last_line`.
struct Fold {
  std::uint32_t first_line = 0;
  std::uint32_t last_line = 0;
  bool is_comment = false;

  bool operator==(const Fold&) const = default;
};

// In order, at most one for each first line, and properly nested.
std::vector<Fold> find_folds(const Snapshot& snapshot);
Sliced<std::vector<Fold>> find_folds_in_slices(const Snapshot& snapshot);

}  // namespace inkling
