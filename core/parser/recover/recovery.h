// Chooses how to get past an error, so that one mistake gives one error, at its cause. Candidate
// repairs race (race.h) in the order in which a person would suspect them:
//
//   1. A misspelt keyword, or a line that lacks its ending.
//   2. One token missing, stray or wrong, at the error or just before it.
//   3. A mistake far above, which the indentation gives away (suspects.h).
//   4. Giving up on a stretch of text (resynchronize.h).
//
// The choice depends on the text and the stack alone, never on where spans happen to start.
#pragma once

#include <cstdint>

#include "core/parser/recover/history.h"
#include "core/parser/recover/race.h"
#include "core/parser/run/parse_machine.h"

namespace inkling {

// How many tokens before an error the first two steps look.
inline constexpr std::uint32_t kRepairWindow = 24;

// The machine is at the start of a span, and is left there. No decision before that span may have
// looked at the repair window, unless another repair lies between.
ChosenRepair choose_repair(ParseMachine& machine, std::uint32_t error_token, EarlierSpans earlier,
                           PredictionCache& cache, KindWindow& window, WorkBudget& work);

}  // namespace inkling
