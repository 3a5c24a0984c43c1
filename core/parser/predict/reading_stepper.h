// Moves a set of readings over one token. This is the slow, exact computation that `LookaheadDfa`
// caches. It walks only the paths that can use the token.
//
// Precedence is ignored: it decides which loop takes an operator, never whether one does.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/parser/predict/kind_reach.h"
#include "core/parser/predict/stack_sets.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

// Ways to read the tokens so far that took one branch of a decision and are now in one state.
struct ParseReading {
  std::uint32_t branch = 0;
  SyntaxStateId state = 0;
  StackSetId stacks = kNoStacks;

  std::uint64_t hash() const { return pair_key(state * 31 + branch, stacks); }
  auto operator<=>(const ParseReading&) const = default;
};

class ReadingStepper {
 public:
  ReadingStepper(const SyntaxTables& tables, KindReaches& reaches, StackSets& stacks)
      : tables_(tables), reaches_(reaches), stacks_(stacks), waiting_(tables.state_count()) {}

  // The readings must be sorted. The result is in no order, and may name a state twice. At the end
  // of input it holds those that accept, and those that got down to their kOuter.
  std::vector<ParseReading>& step(std::span<const ParseReading> readings, CueId cue,
                                  CallStackLog& calls);

  // The one branch that might use the token, judged without the stacks.
  std::optional<std::uint32_t> find_sole_branch(std::span<const ParseReading> readings, CueId cue,
                                                WorkBudget& work);

 private:
  void climb(std::uint32_t branch, CallStackLog& calls);
  void descend(std::uint32_t branch, WorkBudget& work);
  void arrive(SyntaxStateId state, StackSetId stacks, WorkBudget& work);

  bool is_first_climb(StackSetId stacks);

  const SyntaxTables& tables_;
  KindReaches& reaches_;
  StackSets& stacks_;

  const KindReach* reach_ = nullptr;
  bool at_end_ = false;
  std::vector<ParseReading> result_;
  // States, with their stacks, that have yet to be checked for a return.
  std::vector<StackEdge> climbing_;
  // For each set, the last climb that popped it.
  std::vector<std::uint64_t> climbed_;
  std::uint64_t climb_count_ = 0;
  // A heap of rank and state, so that all stacks reach a state before it is left.
  std::vector<std::uint64_t> descending_;
  std::vector<StackSetId> waiting_;
};

}  // namespace inkling
