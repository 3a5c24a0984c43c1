#include "core/parser/predict/kind_reach.h"

namespace inkling {
namespace {

constexpr std::size_t kLongKindList = 16;

}  // namespace

KindReach::KindReach(const SyntaxTables& tables, const std::vector<bool>& can_end)
    : starts_(tables.state_count()),
      can_end_(&can_end),
      followers_(tables.rules().size(), kNoSyntaxState) {}

void KindReach::add(const SyntaxTables& tables, std::vector<SyntaxStateId> matchers,
                    const Verdicts& verdicts, WorkBudget& work) {
  mark_follows(tables, mark_starts(tables, matchers, verdicts));
  work.spend(bytes() / 16 + matchers.size() * WorkBudget::kVisit);
}

// Adds to `starting` all that lead to it. It gives the rules that have a new way to the token.
std::vector<RuleId> KindReach::mark_starts(const SyntaxTables& tables,
                                           std::vector<SyntaxStateId>& starting,
                                           const Verdicts& verdicts) {
  std::vector<RuleId> changed;
  std::vector<bool> is_changed(followers_.size());
  for (const SyntaxStateId id : starting) starts_[id] = true;
  for (std::size_t i = 0; i < starting.size(); ++i) {
    const SyntaxStateId reached = starting[i];
    for (const SyntaxStateId id : tables.predecessors(reached)) {
      const SyntaxState& state = tables.state(id);
      if (state.op == SyntaxState::Op::kMatch || verdicts.bars(state)) continue;
      if (state.op == SyntaxState::Op::kCall && reached != state.entry && !passes(state.entry)) {
        continue;
      }
      if (!is_changed[state.rule]) changed.push_back(state.rule);
      is_changed[state.rule] = true;
      if (!starts(id)) starting.push_back(id);
      starts_[id] = true;
    }
  }
  return changed;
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

// A follower that is no longer the first to start stays, and makes several. That costs no result.
void KindReach::mark_follows(const SyntaxTables& tables, const std::vector<RuleId>& changed) {
  std::vector<RuleId> pending;
  const auto add_follower = [&](RuleId rule, SyntaxStateId follower) {
    SyntaxStateId& known = followers_[rule];
    if (known == follower || known == kSeveralStates) return;
    known = known == kNoSyntaxState ? follower : kSeveralStates;
    pending.push_back(rule);
  };
  for (const RuleId rule : changed) {
    for (const SyntaxStateId resume : tables.rules()[rule].resumes) {
      if (!starts(resume)) continue;
      const SyntaxState& state = tables.state(resume);
      add_follower(state.callee, skip_optional(tables, state.next));
    }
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

KindReach KindReaches::build(KindId kind, const Verdicts& verdicts, WorkBudget& work) {
  KindReach reach(tables_, kind == kEndOfInputKind ? verdicts.can_end_input : verdicts.can_end);
  if (tables_.is_end(kind)) {
    reach.add(tables_, {tables_.accept()}, verdicts, work);
    return reach;
  }
  std::vector<SyntaxStateId> common;
  std::vector<SyntaxStateId> own;
  for (const SyntaxStateId id : tables_.matchers(kind)) {
    const KindSet& set = tables_.set(tables_.state(id));
    (set.negated || set.kinds.size() >= kLongKindList ? common : own).push_back(id);
  }
  if (const auto known = shared_.find({&verdicts, common}); known != shared_.end()) {
    reach = known->second;
  } else {
    reach.add(tables_, common, verdicts, work);
    shared_.emplace(std::pair(&verdicts, std::move(common)), reach);
    bytes_ += reach.bytes();
  }
  reach.add(tables_, std::move(own), verdicts, work);
  return reach;
}

const KindReach& KindReaches::of(CueId cue, WorkBudget& work) {
  const KindId kind = cues_.kind(cue);
  if (!tables_.is_end(kind)) cue = cues_.with_kind(cue, tables_.twin(kind));
  if (cue >= by_cue_.size()) by_cue_.resize(std::size_t{cue} + 1);
  KindReach& reach = by_cue_[cue];
  if (reach.bytes() == 0) {
    reach = build(kind, cues_.verdicts(cue), work);
    bytes_ += reach.bytes();
  }
  return reach;
}

}  // namespace inkling
