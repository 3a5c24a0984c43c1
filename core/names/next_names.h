// What a name would be if one were typed before a token. The rules say it, from where the parse
// stood after the token before, so it holds whatever follows and however that was repaired.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/grammar/marks.h"

namespace inkling {

class SyntaxTree;

struct NextName {
  // The region whose mark says what the name is.
  RegionId naming = kNoRegion;
  // A `within` that would start on the way to it.
  RegionId within = kNoRegion;
  // How many of the recorded regions that are open now would end first.
  std::uint32_t closed = 0;
};

// Those that end the fewest regions come first. Nothing if the parser skipped the token before.
std::optional<std::vector<NextName>> find_next_names(const SyntaxTree& tree, std::uint32_t token);

}  // namespace inkling
