// Links the names in token rules, and refuses what the automaton cannot do. A pattern with a
// mistake is left matching nothing, so later stages can rely on every promise in pattern.h.
#pragma once

#include <vector>

#include "core/grammar/declare/reading.h"
#include "core/grammar/resolve/mode_table.h"
#include "core/grammar/resolve/pattern_facts.h"
#include "core/grammar/resolve/token_table.h"

namespace inkling {

// Returns the facts of each kind's pattern.
std::vector<PatternFacts> resolve_patterns(Reading& reading, const ModeTable& modes,
                                           TokenTable& tokens, const Grammar& grammar);

}  // namespace inkling
