// The last resort after an error: skips tokens and leaves nodes unfinished, until an open rule can
// go on. In `f(= = 1; g();` it gives up the call and goes on at the `;`.
#pragma once

#include <cstdint>
#include <vector>

#include "core/parser/recover/evidence.h"
#include "core/parser/recover/race.h"
#include "core/parser/run/parse_machine.h"

namespace inkling {

// How many open rules are searched for a place to go on, and the most tokens that one repair skips.
inline constexpr std::uint32_t kMaxResumeLevels = 256;
inline constexpr std::uint32_t kLongestSkip = 200;

struct PlaceInRule {
  SyntaxStateId state = 0;
  // An opening bracket is among what is missing.
  bool lacks_opener = false;
};

// The place after each match and call that lies ahead of `from` in its rule, the nearest first.
std::vector<PlaceInRule> places_ahead(const SyntaxTables& tables, SyntaxStateId from,
                                      WorkBudget& work);

// For when none of the next `kLongestSkip` tokens has a place. It skips on, or else ends the parse
// at the end of the `size` tokens.
Repair skip_in_vain(const SyntaxTables& tables, const ParseMachine& machine, std::uint32_t size);

// The machine is at the error. Afterwards the race has a best repair, if only one that skips on.
// `is_indented` says that the text before the error uses indentation, so that a line with none
// starts a top-level item.
void resynchronize(const ParseMachine& machine, PredictionCache& cache, Evidence& evidence,
                   bool is_indented, CallStack& calls, RepairRace& race);

}  // namespace inkling
