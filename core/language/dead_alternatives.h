// Of two alternatives that fit, the parser takes the earlier. So in
//
//   item: NAME ("=" value)? | NAME "=" NUMBER
//
// the second is never chosen, if a `value` can be a NUMBER. Whether one rule matches all that
// another does cannot be decided in general. This looks for a proof within a fixed amount of work,
// and says nothing without one. Loading does not do it: it is for a grammar that is being checked.
#pragma once

#include <cstdint>
#include <functional>

#include "core/language/language.h"

namespace inkling {

// Adds the warnings for the files, by their index, that are `is_wanted`. Nothing without a
// language.
void warn_of_dead_alternatives(LoadResult& loaded,
                               const std::function<bool(std::uint32_t file)>& is_wanted);

}  // namespace inkling
