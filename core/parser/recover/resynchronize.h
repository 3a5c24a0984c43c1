// The last resort after an error: skips tokens and leaves nodes unfinished, until an open rule can
// go on. In `f(= = 1; g();` it gives up the call and goes on at the `;`.
#pragma once

#include "core/parser/recover/evidence.h"
#include "core/parser/recover/race.h"
#include "core/parser/run/parse_machine.h"

namespace inkling {

// The machine is at the error. Afterwards the race has a best repair, if only to skip all the rest.
// `is_indented` says that the text before the error uses indentation, so that a line with none
// starts a top-level item.
void resynchronize(const ParseMachine& machine, PredictionCache& cache, Evidence& evidence,
                   bool is_indented, CallStack& calls, RepairRace& race);

}  // namespace inkling
