// Puts an invalid token into words, with what only its neighbours and the parse can tell:
//
//   due 2030/05/17     '2030/05/17' is not a valid DATE       one error for five tokens
//   done 7             unexpected '7'                         no DATE can stand there
//   say “hello you”    did you mean '"hello you"'?            one error for both quotes
#pragma once

#include <cstdint>

#include "core/analysis/problems.h"

namespace inkling {

// For the invalid token at `index`. The problem may cover later tokens too.
Problem explain_fault(const Snapshot& snapshot, std::uint32_t index);

}  // namespace inkling
