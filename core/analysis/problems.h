// A document's lexical and syntax errors. The cost follows the number shown, not the number found.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

inline constexpr std::size_t kMaxProblems = 200;

// Another place that helps to understand a problem, such as the bracket that was left open.
struct RelatedPlace {
  Range range;
  std::string message;

  bool operator==(const RelatedPlace&) const = default;
};

struct Problem {
  Range range;
  // One line of valid UTF-8.
  std::string message;
  // Texts that each mend the mistake when they replace `range`, the likeliest first.
  std::vector<std::string> fixes;
  std::optional<RelatedPlace> related;

  bool operator==(const Problem&) const = default;
};

// In order of place: the first `kMaxProblems`, and then one that says how many more there are.
// Text that is being typed at the caret raises none.
std::vector<Problem> find_problems(const Snapshot& snapshot);

}  // namespace inkling
