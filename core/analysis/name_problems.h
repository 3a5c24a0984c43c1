// Unknown, duplicate and unused names. None is reported that a syntax error could explain.
#pragma once

#include <cstddef>
#include <vector>

#include "core/analysis/names.h"
#include "core/analysis/problems.h"

namespace inkling {

struct NameProblems {
  // In order of place, with warnings among the errors: at most `kMaxProblems + 1` of each.
  std::vector<Problem> first;
  // How many more errors there are.
  std::size_t unseen_errors = 0;
};

// Those that start in the range. The name at the caret raises none. Until the document is current,
// this costs a check of the range. `find_problems` has the errors among them.
NameProblems find_name_problems(const Snapshot& snapshot, Range range = kWholeDocument);

// The definitions that nothing uses, of the kinds that are declared `unused`, in order. Names that
// start with `_` are left out. It reads every name of the document.
std::vector<NameInfo> find_unused_names(const Snapshot& snapshot);
Sliced<std::vector<NameInfo>> find_unused_names_in_slices(const Snapshot& snapshot);

}  // namespace inkling
