// Reads a regular expression into a pattern. What the automaton cannot do is refused, with the way
// to write it. After a mistake the result matches nothing.
#pragma once

#include <string_view>

#include "core/grammar/declare/reading.h"
#include "core/grammar/pattern.h"

namespace inkling {

// `written` is `/.../flags`, and stands at `place`. Text that stands nowhere has an empty place.
Pattern parse_regex(Reading& reading, std::string_view written, Place place);

}  // namespace inkling
