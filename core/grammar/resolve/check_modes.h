// Finds modes that are never entered, and tokens that a syntax rule expects where their mode is
// never in force. In
//
//   file: "if" "(" | QUOTE "(" QUOTE        with QUOTE: "'" -> push(inner)
//
// only `main` can be in force after "if", and only `inner` after QUOTE. If "(" is a token of
// `inner` alone, the first alternative never matches.
//
// Each rule has one set of modes for all its callers, and a `pop` may return to any mode that is
// ever on the stack. So the sets are never too small, and no warning is false.
#pragma once

#include "core/grammar/declare/reading.h"
#include "core/grammar/resolve/mode_table.h"

namespace inkling {

void check_modes(Reading& reading, const ModeTable& modes, const Grammar& grammar);

}  // namespace inkling
