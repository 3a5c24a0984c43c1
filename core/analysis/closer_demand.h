// Whether the syntax rules demand a closer. They do in `"<?" code "?>"`, and not in `"<?" code
// "?>"?`.
#pragma once

#include <span>

#include "core/grammar/grammar.h"

namespace inkling {

// True if one of `closers` follows the opener in every valid document. False in doubt.
bool demands_closer(const Grammar& grammar, KindId opener, std::span<const KindId> closers);

}  // namespace inkling
