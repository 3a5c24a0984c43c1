// Recovery in haste: skips to the first token that an open rule can go on with, and looks no
// further than it takes to be fairly sure. It serves the errors that are too many to be shown, and
// the rest of a stretch in which careful recovery found nothing.
#pragma once

#include <cstdint>
#include <optional>

#include "core/parser/predict/flat_map.h"
#include "core/parser/run/parse_machine.h"

namespace inkling {

class Footholds {
 public:
  Footholds(ParseMachine& machine, PredictionCache& cache, KindWindow& window)
      : machine_(machine), cache_(cache), window_(window) {}

  // The machine is at an error.
  ChosenRepair repair_in_haste();
  // The machine is behind a repair that skips on. The sequel either skips, at most up to `limit`,
  // or resumes. So the tree is the same wherever the limits fall.
  ChosenRepair skip_on(std::uint32_t limit);

 private:
  std::optional<Repair> find(std::uint32_t end);
  bool fits(SyntaxStateId place, std::uint32_t level, std::uint32_t first, CallStack& calls);
  SyntaxStateId place_in_rule(SyntaxStateId from, CueId cue, WorkBudget& work);
  ChosenRepair placed(Repair repair, Repair::Effort effort);

  ParseMachine& machine_;
  PredictionCache& cache_;
  KindWindow& window_;
  // By state and cue.
  FlatMap<SyntaxStateId> places_;
  Lookahead runner_;
};

}  // namespace inkling
