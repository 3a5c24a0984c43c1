// What can be written at a place, whatever stands there now. Guards before the last few tokens may
// look at that place, so those tokens are judged anew for each kind.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/parser/predict/lookahead_dfa.h"
#include "core/parser/run/kind_source.h"

namespace inkling {

struct NextToken {
  std::uint32_t position = 0;
  // Kinds that are imagined at `position`, ahead of it.
  std::span<const KindId> after;
  Spacing spacing = kAnySpacing;
};

// `readings` are those before the token `first`, and no guard before that looks at `next`. It gives
// nothing if the tokens in between do not fit.
std::optional<std::vector<KindId>> kinds_that_can_be(const NextToken& next,
                                                     const KindSource& source, std::uint32_t first,
                                                     const Lookahead& readings, CallStack& calls);

}  // namespace inkling
