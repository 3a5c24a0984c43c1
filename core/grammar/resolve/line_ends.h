// Where line ends count, NEWLINE must get them, whatever else the skipped rules could match. With
//
//   SKIP: /\s+|#.*/ -> skip
//   BAD: /./s
//
// `\s+` stops short of a line end, and NEWLINE has its turn before BAD, as SKIP would have had.
#pragma once

#include <span>

#include "core/grammar/grammar.h"
#include "core/grammar/resolve/pattern_facts.h"

namespace inkling {

// `facts` is by kind.
void settle_line_ends(Grammar& grammar, std::span<const PatternFacts> facts);

}  // namespace inkling
