// A mode that is never closed has text read by the wrong rules, so the errors in it mean nothing:
//
//   {% if a                 '{%' is never closed: expected '%}'
//   some prose, here!
//   {% end if %}
//
// Such a stretch runs from the opener to the place where the tokenizer gave the mode up, or to the
// end of input.
#pragma once

#include <cstdint>
#include <vector>

#include "core/analysis/problems.h"
#include "core/analysis/snapshot.h"

namespace inkling {

// Replaces the problems in each such stretch with one at its opener. They are in order of place. A
// stretch with no problems gets none, since a grammar may end in a pushed mode on purpose.
void blame_open_modes(const Snapshot& snapshot, std::vector<Problem>& problems);

// The first syntax token whose errors need no careful repair, since such a stretch runs to the end
// of input. `UINT32_MAX` if none is found. It needs no parser.
std::uint32_t find_first_misread(const Snapshot& snapshot);

}  // namespace inkling
