// What could come next, given all the readings that are alive: every kind for completion and
// repairs, and a handful of symbols for a message.
#pragma once

#include <optional>
#include <vector>

#include "core/parser/predict/lookahead_dfa.h"
#include "core/parser/tree/syntax_error.h"

namespace inkling {

// For a token with this spacing.
KindBits expected_tokens(const Lookahead& readings, Spacing spacing, CallStack& calls);
// The same in ascending order, after `kEndOfInputKind` if the input could end.
std::vector<KindId> expected_kinds(const Lookahead& readings, Spacing spacing, CallStack& calls);

// Fills in `expected` and `expects_more`. `mending` is a kind that is known to mend the input here.
void summarize_expected(const Lookahead& readings, Spacing spacing, CallStack& calls,
                        std::optional<KindId> mending, SyntaxError& error);

}  // namespace inkling
