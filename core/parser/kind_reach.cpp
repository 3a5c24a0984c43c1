#include "core/parser/kind_reach.h"

namespace inkling {

KindReach::KindReach(const SyntaxTables& tables, KindId kind, WorkBudget& work)
    : flags_(tables.state_count()) {
  std::vector<bool> can_end;
  if (kind == kEndOfInputKind) can_end = tables.states_that_can_end(true);
  for (SyntaxStateId id = 0; id < flags_.size(); ++id) {
    if (can_end.empty() ? tables.state(id).nullable : can_end[id]) flags_[id] = kPasses;
  }
  const std::vector<SyntaxStateId> starting = mark_starts(tables, kind);
  mark_follows(tables, starting);
  work.spend(flags_.size() / 2 + starting.size() * WorkBudget::kVisit);
}

std::vector<SyntaxStateId> KindReach::mark_starts(const SyntaxTables& tables, KindId kind) {
  std::vector<SyntaxStateId> starting =
      tables.is_end(kind) ? std::vector{tables.accept()} : tables.matchers(kind);
  for (const SyntaxStateId id : starting) flags_[id] |= kStarts;
  for (std::size_t i = 0; i < starting.size(); ++i) {
    const SyntaxStateId reached = starting[i];
    for (const SyntaxStateId id : tables.predecessors(reached)) {
      const SyntaxState& state = tables.state(id);
      if (starts(id) || state.op == SyntaxState::Op::kMatch) continue;
      if (state.op == SyntaxState::Op::kCall && reached != state.entry && !passes(state.entry)) {
        continue;
      }
      flags_[id] |= kStarts;
      starting.push_back(id);
    }
  }
  return starting;
}

void KindReach::mark_follows(const SyntaxTables& tables,
                             const std::vector<SyntaxStateId>& starting) {
  std::vector<RuleId> pending;
  const auto mark_callee = [&](const SyntaxState& resume) {
    const SyntaxTables::Rule& callee = tables.rules()[resume.callee];
    if (follows(callee)) return;
    flags_[callee.exit] |= kFollows;
    pending.push_back(resume.callee);
  };
  for (const SyntaxStateId id : starting) {
    const SyntaxState& state = tables.state(id);
    if (state.op == SyntaxState::Op::kResume && !state.is_operand) mark_callee(state);
  }
  while (!pending.empty()) {
    const SyntaxTables::Rule& rule = tables.rules()[pending.back()];
    pending.pop_back();
    for (const SyntaxStateId resume : rule.resumes) {
      if (passes(resume)) mark_callee(tables.state(resume));
    }
  }
}

const KindReach& KindReaches::of(KindId kind, WorkBudget& work) {
  KindReach& reach = by_kind_[tables_.is_end(kind) ? kind : tables_.twin(kind)];
  if (reach.bytes() == 0) {
    reach = KindReach(tables_, kind, work);
    bytes_ += reach.bytes();
  }
  return reach;
}

}  // namespace inkling
