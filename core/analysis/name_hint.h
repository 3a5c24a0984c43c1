// A name that is still being typed: `tot▸` is on its way to a visible `total`, as `le▸` is to
// `let`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/range.h"

namespace inkling {

struct NameHint {
  // The whole token, with its quotes, and the name in it.
  Range token;
  Range typed;
  // The nearest first. Never empty.
  std::vector<std::string> candidates;
  // That of the first.
  TokenClass token_class;
};

// For a use that ends at the caret, means nothing yet, and is the start of a visible name.
std::optional<NameHint> find_name_hint(const Snapshot& snapshot);

}  // namespace inkling
