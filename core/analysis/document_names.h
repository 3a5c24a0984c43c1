// The names that a document uses, for completion. Nothing is known of what they mean.
#pragma once

#include <string>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

struct DocumentName {
  std::string text;
  KindId kind = 0;
};

// Whether the kind's tokens are names, by its class: not specials, literals, comments or prose.
bool is_name_kind(const Grammar& grammar, KindId kind);

// The names of those `kinds` that start with the text at `typed`, ASCII case aside. Each comes
// once, the nearest first, and the one being typed does not count. The cost is bounded, so names
// that are very far away are left out.
std::vector<DocumentName> find_names(const Snapshot& snapshot, Range typed,
                                     const std::vector<KindId>& kinds);

}  // namespace inkling
