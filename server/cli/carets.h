// Comments in a sample file that say what the line above them must be:
//
//   print total
//   #     ^ @variable -> 1:5
//   # <- @keyword
//
// `^` points at its own column, and `<-` at the one where its comment starts.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling::cli {

struct CaretClaim {
  // What is written after the carets.
  Range range;
  // The same claim as it would be true.
  std::string truth;
  bool holds = false;
};

// It is cheap, and never wrongly false.
bool may_have_carets(std::string_view text);
// `path` is absolute. Other files are named from its folder.
std::vector<CaretClaim> judge_carets(const Snapshot& snapshot, const std::string& path);

}  // namespace inkling::cli
