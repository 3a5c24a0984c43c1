// Lists the names that a look-up could find, for completion and for "did you mean". The cost is
// bounded: of a large scope, only the part near the point is read, and then the document's
// spellings. Each candidate is looked up as a use would be, so none is hidden by another.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/names/name_index.h"

namespace inkling {

// How a name at some point is looked up.
struct NameQuestion {
  Spot point = 0;
  NameKinds kinds = kAllNameKinds;
  // With neither, it is from the point outward.
  std::optional<Meaning> owner;
  bool is_rooted = false;
  // If it is known, the ASCII character that every wanted name starts with, in either case.
  std::optional<char> initial;
};

struct NameCandidate {
  std::string text;
  Meaning meaning;
};

struct NameCandidates {
  // The nearest first.
  std::vector<NameCandidate> names;
  // There may be more.
  bool is_cut = false;
};

NameCandidates find_name_candidates(const NameIndex& index, const NameQuestion& question,
                                    const std::function<bool(std::string_view)>& accepts,
                                    std::size_t limit);

}  // namespace inkling
