// Chooses how to get past an error. Candidate repairs race over the tokens that follow, and the one
// that gets furthest wins, so that one mistake gives one error. In order of preference, they are:
//
//   1. inserting, deleting or replacing one token at the error, or inserting closing brackets;
//   2. the same for one token a little earlier, as a mistake often shows late;
//   3. inserting a few tokens that end in an opening bracket, where one seems to have been lost;
//   4. skipping tokens and leaving nodes unfinished, until an open rule can go on.
//
// The choice depends on the tokens and the stack alone, never on where spans happen to start.
#pragma once

#include <cstdint>

#include "core/parser/run/parse_machine.h"
#include "core/parser/tree/span.h"

namespace inkling {

// How many tokens before an error a repair may be.
inline constexpr std::uint32_t kRepairWindow = 6;

struct PlacedRepair {
  Repair repair;
  // The real token that it comes before.
  std::uint32_t position = 0;
  // The end of the tokens that the choice depends on.
  std::uint32_t looked = 0;
};

// The machine is at the start of a span, and is left there. No decision before that span may have
// looked at the repair window, unless another repair lies between.
PlacedRepair choose_repair(ParseMachine& machine, std::uint32_t error_token, PredictionCache& cache,
                           KindWindow& window, WorkBudget& work);

}  // namespace inkling
