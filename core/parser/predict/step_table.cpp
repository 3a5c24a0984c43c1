#include "core/parser/predict/step_table.h"

#include <algorithm>
#include <optional>

namespace inkling {
namespace {

class StepBuilder {
 public:
  StepBuilder(const SyntaxTables& tables, const KindReach& reach, LookaheadDfa& dfa, CueId cue)
      : tables_(tables),
        reach_(reach),
        dfa_(dfa),
        kind_(dfa.cues().kind(cue)),
        verdicts_(dfa.cues().verdicts(cue)) {}

  Step build(SyntaxStateId from, WorkBudget& work) {
    step_.next = from;
    std::optional<Then> then;
    for (int moves = 0; !then && moves < kMaxMoves; ++moves) {
      work.spend(WorkBudget::kVisit + tables_.state(step_.next).branch_count / 2);
      then = move(tables_.state(step_.next));
    }
    step_.then = then.value_or(Then::kGoOn);
    step_.frame_count = static_cast<std::uint8_t>(frames_.size());
    return step_;
  }

  const std::vector<SyntaxStateId>& frames() const { return frames_; }

 private:
  using Op = SyntaxState::Op;
  using Then = Step::Then;

  static constexpr int kMaxMoves = 256;

  // Makes one move, or says why the step ends here.
  std::optional<Then> move(const SyntaxState& state) {
    switch (state.op) {
      case Op::kMatch:
        return match(state);
      case Op::kCall:
        if (frames_.size() == Step::kMaxFrames) return Then::kGoOn;
        frames_.push_back(state.next);
        ++step_.nodes;
        return go_to(state.entry);
      case Op::kWrap:
        ++step_.nodes;
        return go_to(state.next);
      case Op::kGuard:
        return verdicts_.bars(state) ? Then::kFail : go_to(state.next);
      case Op::kRemark:
        step_.next = state.next;
        return tables_.grammar().remarks[state.index].severity == Severity::kError ? Then::kError
                                                                                   : Then::kWarning;
      case Op::kResume:
        return go_to(state.next);
      case Op::kChoice:
        return choose(state);
      case Op::kOperators:
        if (!reach_.starts(step_.next)) return choose(state);
        return frames_.empty() ? Then::kOperators : go_to(tables_.state(frames_.back()).loop);
      case Op::kReturn:
        if (frames_.empty()) return Then::kReturn;
        return_to_caller();
        return std::nullopt;
      case Op::kAccept:
        break;
    }
    return tables_.is_end(kind_) ? Then::kAccept : Then::kFail;
  }

  std::optional<Then> go_to(SyntaxStateId state) {
    step_.next = state;
    return std::nullopt;
  }

  void return_to_caller() {
    step_.next = tables_.state(frames_.back()).next;
    frames_.pop_back();
  }

  bool has_room_for(int bits) const { return step_.bit_count + bits <= Step::kMaxBits; }

  void record(std::uint64_t value, int bits) {
    step_.bits |= static_cast<std::uint32_t>(value << step_.bit_count);
    step_.bit_count += bits;
  }

  std::optional<Then> match(const SyntaxState& state) {
    if (!tables_.matches(state, kind_)) return Then::kFail;
    if (!has_room_for(2)) return Then::kGoOn;
    const KindSet& set = tables_.set(state);
    if (set.holds_end()) record(kind_ == kEndOfInputKind ? 1 : 0, 1);
    if (kind_ == kEndOfInputKind) return go_to(state.next);
    if (!set.as_names.empty()) record(std::ranges::binary_search(set.as_names, kind_) ? 1 : 0, 1);
    step_.next = state.next;
    while (!frames_.empty() && tables_.state(step_.next).op == Op::kReturn) return_to_caller();
    return Then::kConsume;
  }

  std::vector<std::uint32_t> fitting_branches(const SyntaxState& choice) const {
    const std::span<const SyntaxBranch> branches = tables_.branches(choice);
    const auto is_allowed = [&](const SyntaxBranch& b) {
      return b.precedence >= choice.precedence;
    };
    const auto starts = [this](const SyntaxBranch& b) { return reach_.starts(b.target); };
    // To leave the token to this same choice in a caller never beats taking it here, as with an
    // operator or a dangling else. So that counts only while some branch has not had its turn.
    const SyntaxStateId self = choice.loop != kNoSyntaxState ? choice.loop : step_.next;
    const bool follows_elsewhere = reach_.follows_elsewhere(choice.rule, self);
    auto untried = std::ranges::count_if(branches, starts);

    std::vector<std::uint32_t> fitting;
    for (std::uint32_t i = 0; i < branches.size(); ++i) {
      const SyntaxBranch& branch = branches[i];
      if (!is_allowed(branch) || (branch.repeats && tables_.is_end(kind_))) continue;
      // Nor does that hold if a guard could bar the way out after the token.
      const SyntaxState& target = tables_.state(branch.target);
      const bool may_be_better = untried > 0 || target.nullable != target.always_nullable;
      const bool follows = follows_elsewhere || (may_be_better && reach_.follows(choice.rule));
      if (starts(branch)) --untried;
      if (starts(branch) || (follows && reach_.passes(branch.target))) fitting.push_back(i);
    }
    return fitting;
  }

  std::optional<Then> choose(const SyntaxState& choice) {
    const std::vector<std::uint32_t> fitting = fitting_branches(choice);
    if (fitting.empty()) return Then::kFail;
    if (fitting.size() > 1) {
      step_.lookahead = dfa_.start_decision(choice, fitting);
      return Then::kPredict;
    }
    if (!has_room_for(choice.choice_bits())) return Then::kGoOn;
    record(fitting.front(), choice.choice_bits());
    return go_to(tables_.branches(choice)[fitting.front()].target);
  }

  const SyntaxTables& tables_;
  const KindReach& reach_;
  LookaheadDfa& dfa_;
  KindId kind_;
  const Verdicts& verdicts_;
  Step step_;
  std::vector<SyntaxStateId> frames_;
};

}  // namespace

void StepTable::add(SyntaxStateId state, CueId cue, WorkBudget& work) {
  StepBuilder builder(tables_, reaches_.of(cue, work), dfa_, cue);
  Step step = builder.build(state, work);
  if (step.frame_count > 0) {
    const auto padding = frames_.end() - Step::kMaxFrames;
    step.first_frame = static_cast<std::uint32_t>(padding - frames_.begin());
    frames_.insert(padding, builder.frames().begin(), builder.frames().end());
  }
  steps_.insert(pair_key(cue, state), step);
}

}  // namespace inkling
