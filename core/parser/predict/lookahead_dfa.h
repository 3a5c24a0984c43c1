// The second and third tiers of prediction: a lazy DFA whose states are sets of readings.
//
// Most edges depend on the token alone. Where a reading returns into the parser's real stack, the
// edge leads to a question about one frame, and the answers are edges too. So every result is that
// of full-context prediction, and is cached all the same.
//
// To keep the states few, lookahead that enters a nested construct sets its readings aside and goes
// on with only their states. What it learns inside then serves every decision and every depth.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/predict/first_kinds.h"
#include "core/parser/predict/flat_map.h"
#include "core/parser/predict/reading_stepper.h"
#include "core/parser/predict/stack_sets.h"

namespace inkling {

using LookaheadId = std::uint32_t;

class LookaheadDfa {
 public:
  enum class Outcome : std::uint8_t {
    kOpen,     // `id` is the next state.
    kEnters,   // Set the state `id` aside, and go on in the state `detail`.
    kLeaves,   // The state `id` is to be joined with the last one set aside.
    kDecided,  // `id` is the branch to take.
    kDead,
    kAsks,  // The question `id` wants the frame at depth `detail`.
  };

  struct Edge {
    std::uint32_t id = 0;
    std::uint32_t detail : 29 = 0;
    Outcome outcome : 3 = Outcome::kDead;
  };

  LookaheadDfa(const SyntaxTables& tables, KindReaches& reaches, FirstKinds& first_kinds)
      : tables_(tables),
        cues_(reaches.cues()),
        first_kinds_(first_kinds),
        stacks_(tables),
        stepper_(tables, reaches, stacks_) {}

  // Before the first token of a decision among these branches, which are in order.
  LookaheadId start_decision(const SyntaxState& choice, std::span<const std::uint32_t> branches);
  // Before what can follow `state`, once `depth` frames of the real stack are dropped. It is never
  // decided, so it tells how far the input fits.
  LookaheadId start_recognizer(SyntaxStateId state, std::uint32_t depth);

  // The edge, if it is known. It may be a question.
  const Edge* find(LookaheadId from, CueId cue) const { return edges_.find(pair_key(from, cue)); }
  Edge step(LookaheadId from, CueId cue, CallStack& calls) { return follow(from, cue, calls); }
  Edge leave(LookaheadId inner, LookaheadId outer, CallStack& calls) {
    return follow(inner, outer | kMark, calls);
  }

  // Sorted by branch.
  std::span<const ParseReading> readings(LookaheadId id) const { return states_[id].subspan(1); }
  const StackSets& stacks() const { return stacks_; }
  const SyntaxTables& tables() const { return tables_; }
  CueTable& cues() const { return cues_; }
  FirstKinds& first_kinds() const { return first_kinds_; }
  std::size_t bytes() const {
    return states_.bytes() + edges_.bytes() + stacks_.bytes() +
           first_answers_.capacity() * sizeof(Answer);
  }

 private:
  // Sets questions apart from states, and states that are left to apart from cues.
  static constexpr std::uint32_t kMark = 1U << 31;
  // A state's first entry holds its purpose: one of these, or else how many states the nested
  // construct was entered with. There, a reading's `branch` is the place of its state among those.
  static constexpr std::uint32_t kDecides = UINT32_MAX;
  static constexpr std::uint32_t kRecognizes = UINT32_MAX - 1;

  struct Answer {
    SyntaxStateId frame = 0;
    Edge edge;
  };

  const Edge* find_answer(std::uint32_t question, SyntaxStateId frame) const {
    const Answer& first = first_answers_[question];
    return first.frame == frame ? &first.edge : edges_.find(pair_key(question | kMark, frame));
  }
  Edge follow(LookaheadId from, std::uint32_t symbol, CallStack& calls) {
    const Edge* edge = edges_.find(pair_key(from, symbol));
    if (edge != nullptr && edge->outcome == Outcome::kAsks) edge = answer(edge, calls);
    return edge != nullptr ? *edge : add_edge(from, symbol, calls);
  }

  // Where the real stack leads from a question, if that is known.
  const Edge* answer(const Edge* question, CallStack& calls) const;
  Edge add_edge(LookaheadId from, std::uint32_t symbol, CallStack& calls);
  Edge advance(LookaheadId from, CueId cue);
  Edge join(LookaheadId inner, LookaheadId outer);
  Edge settle(std::uint32_t purpose, std::vector<ParseReading>& readings);
  void return_from_finished_rules(std::vector<ParseReading>& readings);
  void merge(std::vector<ParseReading>& readings, bool drop_covered);
  LookaheadId intern(std::uint32_t purpose, std::span<const ParseReading> readings);
  std::uint32_t purpose(LookaheadId id) const { return states_[id].front().branch; }

  const SyntaxTables& tables_;
  CueTable& cues_;
  FirstKinds& first_kinds_;
  StackSets stacks_;
  ReadingStepper stepper_;
  ListPool<ParseReading> states_;
  FlatMap<Edge> edges_;
  // By question. Most only ever get one answer, and those that follow one another lie together.
  std::vector<Answer> first_answers_;
  CallStackLog log_;
  std::vector<ParseReading> scratch_;
};

// One run of the DFA over tokens.
class Lookahead {
 public:
  using Outcome = LookaheadDfa::Outcome;

  void start(LookaheadDfa& dfa, LookaheadId id) {
    dfa_ = &dfa;
    id_ = id;
    set_aside_.clear();
  }

  // Gives kOpen, or else kDecided or kDead, which end the run.
  Outcome advance(CueId cue, CallStack& calls) {
    outermost_ = set_aside_.empty() ? id_ : set_aside_.front();
    // The end of input is not consumed, so each nested construct gets to see it.
    while (!set_aside_.empty() && dfa_->cues().is_end(cue)) {
      if (const Outcome outcome = step(cue, calls); outcome != Outcome::kOpen) return outcome;
    }
    return step(cue, calls);
  }

  // For a recognizer: takes the token, and says whether any reading is left.
  bool fits(CueId cue, CallStack& calls) { return advance(cue, calls) != Outcome::kDead; }

  // After kDecided.
  std::uint32_t decision() const { return id_; }
  // After kDead: the first branch among those that got furthest.
  std::uint32_t furthest_branch() const { return dfa_->readings(outermost_).front().branch; }
  // While open: the innermost readings. If any were set aside, these cannot return to them yet.
  std::span<const ParseReading> readings() const { return dfa_->readings(id_); }
  LookaheadId state() const { return id_; }
  const LookaheadDfa& dfa() const { return *dfa_; }
  // Under one stack, two runs that agree in these and in `state()` fit the same inputs.
  std::span<const LookaheadId> set_aside() const { return set_aside_; }

 private:
  Outcome step(CueId cue, CallStack& calls) {
    calls.work().spend(1);
    LookaheadDfa::Edge edge = dfa_->step(id_, cue, calls);
    for (; edge.outcome == Outcome::kLeaves; set_aside_.pop_back()) {
      edge = dfa_->leave(edge.id, set_aside_.back(), calls);
    }
    id_ = edge.id;
    if (edge.outcome != Outcome::kEnters) return edge.outcome;
    if (set_aside_.size() == kMaxDocumentDepth) throw ParseLimitHit{ParseStatus::kTooDeep};
    set_aside_.push_back(edge.id);
    id_ = edge.detail;
    return Outcome::kOpen;
  }

  LookaheadDfa* dfa_ = nullptr;
  LookaheadId id_ = 0;
  LookaheadId outermost_ = 0;
  std::vector<LookaheadId> set_aside_;
};

}  // namespace inkling
