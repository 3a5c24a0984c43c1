// A document's lexical, syntax and name errors. The cost follows the number shown, not the number
// found.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/source.h"

namespace inkling {

inline constexpr std::size_t kMaxProblems = 200;

// Another place that helps to understand a problem, such as the bracket that was left open.
struct RelatedPlace {
  Range range;
  std::string message;

  bool operator==(const RelatedPlace&) const = default;
};

// Text that mends a problem when it is inserted somewhere else.
struct Insertion {
  Offset offset = 0;
  std::string text;

  bool operator==(const Insertion&) const = default;
};

struct Problem {
  Range range;
  // One line of valid UTF-8.
  std::string message;
  // Texts that each mend the mistake when they replace `range`, the likeliest first.
  std::vector<std::string> fixes;
  std::optional<RelatedPlace> related;
  std::optional<Insertion> insertion;
  Severity severity = Severity::kError;
  // If not 0, it stands for this many errors that are not listed.
  std::size_t unshown = 0;

  std::size_t error_count() const {
    return severity == Severity::kError ? std::max<std::size_t>(unshown, 1) : 0;
  }
  bool operator==(const Problem&) const = default;
};

// The errors, in order of place: the first `kMaxProblems`, and then one that says how many more
// there are. Text that is being typed at the caret raises none.
std::vector<Problem> find_problems(const Snapshot& snapshot);

// Those, and the warnings among them. A document with only warnings is valid.
std::vector<Problem> find_problems_and_warnings(const Snapshot& snapshot);

// The same, of its embedded texts alone.
std::vector<Problem> find_inner_problems(const Snapshot& snapshot);

}  // namespace inkling
