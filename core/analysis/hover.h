// What there is to say about one token.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"

namespace inkling {

// All its strings are plain text.
struct Hover {
  Range range;
  // The rule's name, or a special's text.
  std::string kind;
  // As highlighted.
  TokenClass token_class;
  // The `///` text of the token's rule, or else of the syntax rule that it stands in.
  std::string documentation;
  // What it could become, if it is incomplete.
  std::vector<std::string> candidates;

  bool operator==(const Hover&) const = default;
};

// For the token that holds `offset`, or else the one that ends there.
std::optional<Hover> find_hover(const Snapshot& snapshot, Offset offset);

}  // namespace inkling
