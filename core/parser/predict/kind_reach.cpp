#include "core/parser/predict/kind_reach.h"

namespace inkling {

KindReach::KindReach(const SyntaxTables& tables, KindId kind, const Verdicts& verdicts,
                     WorkBudget& work)
    : flags_(tables.state_count()), followers_(tables.rules().size(), kNoSyntaxState) {
  const std::vector<bool> can_end =
      kind == kEndOfInputKind ? tables.states_that_can_end(verdicts.holds, true) : verdicts.can_end;
  for (SyntaxStateId id = 0; id < flags_.size(); ++id) {
    if (can_end[id]) flags_[id] = kPasses;
  }
  const std::vector<SyntaxStateId> starting = mark_starts(tables, kind, verdicts);
  mark_follows(tables, starting);
  work.spend(flags_.size() / 2 + starting.size() * WorkBudget::kVisit);
}

std::vector<SyntaxStateId> KindReach::mark_starts(const SyntaxTables& tables, KindId kind,
                                                  const Verdicts& verdicts) {
  std::vector<SyntaxStateId> starting =
      tables.is_end(kind) ? std::vector{tables.accept()} : tables.matchers(kind);
  for (const SyntaxStateId id : starting) flags_[id] |= kStarts;
  for (std::size_t i = 0; i < starting.size(); ++i) {
    const SyntaxStateId reached = starting[i];
    for (const SyntaxStateId id : tables.predecessors(reached)) {
      const SyntaxState& state = tables.state(id);
      if (starts(id) || state.op == SyntaxState::Op::kMatch || verdicts.bars(state)) continue;
      if (state.op == SyntaxState::Op::kCall && reached != state.entry && !passes(state.entry)) {
        continue;
      }
      flags_[id] |= kStarts;
      starting.push_back(id);
    }
  }
  return starting;
}

// Goes past optional parts that have no use for the token.
SyntaxStateId KindReach::skip_optional(const SyntaxTables& tables, SyntaxStateId from) const {
  while (true) {
    const SyntaxState& state = tables.state(from);
    if (!state.always_nullable) return from;
    const bool is_idle = state.op == SyntaxState::Op::kWrap || state.op == SyntaxState::Op::kRemark;
    SyntaxStateId next = is_idle ? state.next : kNoSyntaxState;
    if (state.op == SyntaxState::Op::kCall && !starts(state.entry))
      next = tables.state(state.next).next;
    for (const SyntaxBranch& branch : tables.branches(state)) {
      if (!starts(branch.target)) continue;
      if (next != kNoSyntaxState) return from;
      next = branch.target;
    }
    if (next == kNoSyntaxState || !tables.state(next).always_nullable) return from;
    from = next;
  }
}

void KindReach::mark_follows(const SyntaxTables& tables,
                             const std::vector<SyntaxStateId>& starting) {
  std::vector<RuleId> pending;
  const auto add_follower = [&](RuleId rule, SyntaxStateId follower) {
    SyntaxStateId& known = followers_[rule];
    if (known == follower || known == kSeveralStates) return;
    known = known == kNoSyntaxState ? follower : kSeveralStates;
    pending.push_back(rule);
  };
  for (const SyntaxStateId id : starting) {
    const SyntaxState& state = tables.state(id);
    if (state.op == SyntaxState::Op::kResume)
      add_follower(state.callee, skip_optional(tables, state.next));
  }
  while (!pending.empty()) {
    const RuleId rule = pending.back();
    pending.pop_back();
    for (const SyntaxStateId resume : tables.rules()[rule].resumes) {
      if (!passes(resume)) continue;
      // A guard that holds before this token may not hold before a later one.
      const SyntaxState& state = tables.state(resume);
      const bool is_guarded = state.nullable && !state.always_nullable;
      add_follower(state.callee, is_guarded ? kSeveralStates : followers_[rule]);
    }
  }
}

const KindReach& KindReaches::of(CueId cue, WorkBudget& work) {
  const KindId kind = cues_.kind(cue);
  if (!tables_.is_end(kind)) cue = cues_.with_kind(cue, tables_.twin(kind));
  if (cue >= by_cue_.size()) by_cue_.resize(std::size_t{cue} + 1);
  KindReach& reach = by_cue_[cue];
  if (reach.bytes() == 0) {
    reach = KindReach(tables_, kind, cues_.verdicts(cue), work);
    bytes_ += reach.bytes();
  }
  return reach;
}

}  // namespace inkling
