#include "core/parser/predict/reading_stepper.h"

#include <algorithm>

namespace inkling {

std::vector<ParseReading>& ReadingStepper::step(std::span<const ParseReading> readings, CueId cue,
                                                CallStackLog& calls) {
  // The last step may have been cut short by the budget.
  for (const std::uint64_t entry : descending_) waiting_[static_cast<SyntaxStateId>(entry)] = 0;
  descending_.clear();
  climbing_.clear();
  result_.clear();

  reach_ = &reaches_.of(cue, calls.work());
  at_end_ = reaches_.cues().is_end(cue);
  for (std::size_t i = 0; i < readings.size();) {
    const std::uint32_t branch = readings[i].branch;
    for (; i < readings.size() && readings[i].branch == branch; ++i) {
      climbing_.push_back({readings[i].state, readings[i].stacks});
    }
    climb(branch, calls);
    descend(branch, calls.work());
  }
  return result_;
}

std::optional<std::uint32_t> ReadingStepper::find_sole_branch(
    std::span<const ParseReading> readings, CueId cue, WorkBudget& work) {
  const KindReach& reach = reaches_.of(cue, work);
  std::optional<std::uint32_t> sole;
  for (const auto& [branch, state, stacks] : readings) {
    if (!reach.starts(state) && !(reach.passes(state) && reach.follows(tables_.state(state).rule)))
      continue;
    if (sole && *sole != branch) return std::nullopt;
    sole = branch;
  }
  return sole;
}

bool ReadingStepper::is_first_climb(StackSetId stacks) {
  if (stacks >= climbed_.size()) climbed_.resize(2 * std::size_t{stacks_.size()});
  return std::exchange(climbed_[stacks], climb_count_) != climb_count_;
}

// Returns from rules for as long as the token might be used further out.
void ReadingStepper::climb(std::uint32_t branch, CallStackLog& calls) {
  ++climb_count_;
  while (!climbing_.empty()) {
    const auto [state, stacks] = climbing_.back();
    climbing_.pop_back();
    calls.work().spend(WorkBudget::kVisit);
    if (reach_->starts(state)) {
      if (at_end_) {
        result_.push_back({branch, tables_.accept(), stacks_.real(0)});
      } else {
        arrive(state, stacks, calls.work());
      }
    }
    const RuleId rule = tables_.state(state).rule;
    if (!reach_->passes(state) || !reach_->follows(rule) || !is_first_climb(stacks)) continue;
    for (std::size_t i = 0; i < stacks_.edges(stacks).size(); ++i) {
      const StackEdge edge = stacks_.edges(stacks)[i];
      if (edge.frame == StackEdge::kOuter) {
        result_.push_back({branch, tables_.rules()[rule].exit, stacks_.outer()});
      } else if (edge.frame == StackEdge::kReal) {
        climbing_.push_back({calls.frame(edge.rest), stacks_.real(edge.rest + 1)});
      } else {
        climbing_.push_back(edge);
      }
    }
  }
}

void ReadingStepper::arrive(SyntaxStateId state, StackSetId stacks, WorkBudget& work) {
  if (!reach_->starts(state)) return;
  if (waiting_[state] == kNoStacks) {
    descending_.push_back(pair_key(tables_.state(state).rank, state));
    std::ranges::push_heap(descending_);
  }
  waiting_[state] = stacks_.unite(waiting_[state], stacks, work);
}

// Enters rules and branches down to the states that match the token.
void ReadingStepper::descend(std::uint32_t branch, WorkBudget& work) {
  while (!descending_.empty()) {
    std::ranges::pop_heap(descending_);
    const auto id = static_cast<SyntaxStateId>(descending_.back());
    descending_.pop_back();
    const StackSetId stacks = std::exchange(waiting_[id], kNoStacks);
    const SyntaxState& state = tables_.state(id);
    work.spend(2 * WorkBudget::kVisit + state.branch_count / 2);

    if (state.op == SyntaxState::Op::kMatch) {
      result_.push_back({branch, state.next, stacks});
    } else if (state.op == SyntaxState::Op::kCall) {
      const SyntaxStateId next = tables_.state(state.next).next;
      // A frame that adds nothing is left out. An operand's own loop stands in for its caller's.
      const bool is_tail = state.is_operand || tables_.state(next).op == SyntaxState::Op::kReturn;
      if (reach_->starts(state.entry)) {
        arrive(state.entry, is_tail ? stacks : stacks_.single({next, stacks}), work);
      }
      if (reach_->passes(state.entry)) arrive(next, stacks, work);
    } else if (state.next != kNoSyntaxState) {
      arrive(state.next, stacks, work);
    } else {
      for (const SyntaxBranch& choice : tables_.branches(state))
        arrive(choice.target, stacks, work);
    }
  }
}

}  // namespace inkling
