#include "core/parser/predict/lookahead_dfa.h"

#include <algorithm>
#include <tuple>

namespace inkling {
namespace {

// The cache is emptied between predictions. One that alone needs this much is given up.
constexpr std::size_t kMaxLookaheadBytes = std::size_t{256} << 20;

std::vector<SyntaxStateId> distinct_states(std::span<const ParseReading> readings) {
  std::vector<SyntaxStateId> states;
  states.reserve(readings.size());
  for (const ParseReading& reading : readings) states.push_back(reading.state);
  std::ranges::sort(states);
  states.erase(std::ranges::unique(states).begin(), states.end());
  return states;
}

}  // namespace

LookaheadId LookaheadDfa::start_decision(const SyntaxState& choice,
                                         std::span<const std::uint32_t> branches) {
  std::vector<ParseReading> readings;
  readings.reserve(branches.size());
  for (const std::uint32_t branch : branches) {
    readings.push_back({branch, tables_.branches(choice)[branch].target, stacks_.real(0)});
  }
  return intern(kDecides, readings);
}

LookaheadId LookaheadDfa::start_recognizer(SyntaxStateId state, std::uint32_t depth) {
  const SyntaxState& from = tables_.state(state);
  const bool is_loop_copy = from.op == SyntaxState::Op::kChoice && from.loop != kNoSyntaxState;
  const ParseReading reading{0, is_loop_copy ? from.loop : state, stacks_.real(depth)};
  return intern(kRecognizes, {&reading, 1});
}

LookaheadId LookaheadDfa::intern(std::uint32_t purpose, std::span<const ParseReading> readings) {
  scratch_.assign(1, ParseReading{purpose});
  scratch_.insert(scratch_.end(), readings.begin(), readings.end());
  return states_.intern(scratch_);
}

const LookaheadDfa::Edge* LookaheadDfa::answer(const Edge* question, CallStack& calls) const {
  const std::span<const BusyFrames::Frame> frames = calls.frames();
  const Edge* edge = question;
  std::uint32_t deepest = 0;
  std::uint64_t asked = 0;
  for (; edge != nullptr && edge->outcome == Outcome::kAsks; ++asked) {
    const std::uint32_t depth = edge->detail;
    deepest = std::max(deepest, depth);
    edge = find_answer(edge->id, frames.rbegin()[depth].rest);
  }
  calls.note_consulted(deepest);
  calls.work().spend(asked);
  return edge;
}

LookaheadDfa::Edge LookaheadDfa::add_edge(LookaheadId from, std::uint32_t symbol,
                                          CallStack& calls) {
  if (bytes() > kMaxLookaheadBytes) throw ParseLimitHit{};
  calls.work().offer_pause();
  calls.work().spend(16 * WorkBudget::kVisit);
  log_.start(calls);
  std::uint64_t key = pair_key(from, symbol);
  for (const Edge* question = edges_.find(key); question != nullptr;) {
    const SyntaxStateId frame = log_.frame(question->detail);
    key = pair_key(question->id | kMark, frame);
    question = find_answer(question->id, frame);
  }
  const std::size_t answered = log_.depths().size();

  const Edge edge = (symbol & kMark) != 0 ? join(from, symbol & ~kMark)
                                          : advance(from, static_cast<CueId>(symbol));

  Edge next = edge;
  for (std::size_t i = log_.depths().size(); i-- > answered;) {
    const std::uint32_t depth = log_.depths()[i];
    first_answers_.push_back({calls.frame(depth), next});
    next = Edge{static_cast<std::uint32_t>(first_answers_.size() - 1), depth, Outcome::kAsks};
  }
  edges_.insert(key, next);
  return edge;
}

LookaheadDfa::Edge LookaheadDfa::advance(LookaheadId from, CueId cue) {
  // If no other branch could use the token under any stack, the stack need not be asked.
  if (purpose(from) == kDecides) {
    if (const auto branch = stepper_.find_sole_branch(readings(from), cue, log_.work())) {
      return Edge{*branch, 0, Outcome::kDecided};
    }
  }
  return settle(purpose(from), stepper_.step(readings(from), cue, log_));
}

LookaheadDfa::Edge LookaheadDfa::join(LookaheadId inner, LookaheadId outer) {
  const std::vector<SyntaxStateId> entered = distinct_states(readings(outer));
  std::vector<ParseReading> joined;
  for (const ParseReading& top : readings(inner)) {
    log_.work().spend(readings(outer).size());
    for (const ParseReading& below : readings(outer)) {
      if (below.state != entered[top.branch]) continue;
      const StackSetId stacks = stacks_.graft(top.stacks, below.stacks, log_.work());
      joined.push_back({below.branch, top.state, stacks});
    }
  }
  return settle(purpose(outer), joined);
}

// Brings readings into the one form that a state has, and says what that state is good for.
LookaheadDfa::Edge LookaheadDfa::settle(std::uint32_t purpose,
                                        std::vector<ParseReading>& readings) {
  if (readings.empty()) return Edge{};
  return_from_finished_rules(readings);
  log_.work().spend(readings.size() * 4 * WorkBudget::kVisit);
  merge(readings, purpose == kDecides);
  if (purpose == kDecides && readings.front().branch == readings.back().branch) {
    return Edge{readings.front().branch, 0, Outcome::kDecided};
  }

  std::uint32_t branches = 0;
  bool can_return = false;
  bool can_leave = false;
  bool has_frames = false;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const bool nullable = tables_.state(readings[i].state).nullable;
    if (i == 0 || readings[i].branch != readings[i - 1].branch) ++branches;
    can_return |= nullable;
    can_leave |= nullable && stacks_.drains(readings[i].stacks);
    has_frames |= !stacks_.edges(readings[i].stacks).front().is_bottom();
  }
  const LookaheadId id = intern(purpose, readings);
  // When one of the entered states has died, that may have decided something further out.
  if (purpose < kRecognizes && (can_leave || branches < purpose))
    return Edge{id, 0, Outcome::kLeaves};
  if (can_return || !has_frames) return Edge{id, 0, Outcome::kOpen};

  std::vector<ParseReading> inner;
  for (const SyntaxStateId state : distinct_states(readings)) {
    inner.push_back({static_cast<std::uint32_t>(inner.size()), state, stacks_.outer()});
  }
  return Edge{id, intern(static_cast<std::uint32_t>(inner.size()), inner), Outcome::kEnters};
}

void LookaheadDfa::return_from_finished_rules(std::vector<ParseReading>& readings) {
  const std::size_t count = readings.size();
  for (std::size_t i = 0; i < count; ++i) {
    const ParseReading finished = readings[i];
    if (tables_.state(finished.state).op != SyntaxState::Op::kReturn) continue;
    const std::span<const StackEdge> edges = stacks_.edges(finished.stacks);
    if (edges.back().is_bottom()) continue;
    readings[i] = {finished.branch, edges.front().frame, edges.front().rest};
    for (const StackEdge edge : edges.subspan(1)) {
      readings.push_back({finished.branch, edge.frame, edge.rest});
    }
  }
}

// Leaves one reading for each branch and state, sorted. With `drop_covered`, a reading goes if an
// earlier branch fits every input that it fits, since the earlier branch would win.
void LookaheadDfa::merge(std::vector<ParseReading>& readings, bool drop_covered) {
  std::ranges::sort(readings, {},
                    [](const ParseReading& r) { return std::tie(r.state, r.branch); });
  WorkBudget& work = log_.work();
  std::size_t kept = 0;
  StackSetId earlier = kNoStacks;
  for (std::size_t i = 0; i < readings.size();) {
    ParseReading reading = readings[i];
    const auto state_continues = [&] {
      return i < readings.size() && readings[i].state == reading.state;
    };
    for (++i; state_continues() && readings[i].branch == reading.branch; ++i) {
      reading.stacks = stacks_.unite(reading.stacks, readings[i].stacks, work);
    }
    if (earlier == kNoStacks || !stacks_.covers(earlier, reading.stacks, log_)) {
      readings[kept++] = reading;
    }
    const bool has_rivals = drop_covered && state_continues();
    earlier = has_rivals ? stacks_.unite(earlier, reading.stacks, work) : kNoStacks;
  }
  readings.resize(kept);
  std::ranges::sort(readings);
}

}  // namespace inkling
