#include "core/parser/run/parse_machine.h"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <utility>

namespace inkling {
namespace {

// A step that takes no token. Only a grammar with a vast empty derivation takes many.
constexpr std::uint64_t kIdleStepWork = 16;
// One turn of the inner loop writes a step's bits and a branch, and the writer runs a word ahead.
constexpr std::size_t kTraceWordsPerTurn = 3;
constexpr std::size_t kFirstTraceWords = 64;
constexpr std::uint32_t kNoUnseenToken = UINT32_MAX;

// Most decisions take two or three tokens and no frame. If the DFA knows this one to be such, and
// it ends before `last`, this gives its edge and moves `cue` past the tokens that it took.
const LookaheadDfa::Edge* find_plain_decision(const LookaheadDfa& dfa, LookaheadId from,
                                              const CueId*& cue, const CueId* last) {
  while (cue < last) {
    const LookaheadDfa::Edge* edge = dfa.find(from, *cue++);
    if (edge == nullptr || edge->outcome == LookaheadDfa::Outcome::kDecided) return edge;
    if (edge->outcome != LookaheadDfa::Outcome::kOpen) break;
    from = edge->id;
  }
  return nullptr;
}

}  // namespace

ParseMachine::ParseMachine(PredictionCache& cache, KindWindow& window, WorkBudget& work)
    : cache_(cache),
      tables_(cache.tables()),
      window_(window),
      work_(work),
      span_entry_(tables_.root()),
      state_(tables_.root()),
      busy_(tables_) {
  make_room();
}

ParseMachine::Halt ParseMachine::run(std::uint32_t limit, Deadline deadline) {
  return run(limit, kNoUnseenToken, deadline);
}

void ParseMachine::approach(std::uint32_t token) {
  run(token, token, Deadline::never());
}

ParseMachine::Halt ParseMachine::run(std::uint32_t limit, std::uint32_t unseen, Deadline deadline) {
  if (decision_ && decision_->generation != cache_.generation()) decision_.reset();
  while (position_ < limit) {
    if (decision_) {
      if (const std::optional<Halt> halt = predict(unseen, deadline)) return *halt;
    }
    const Step* step = run_steps(limit);
    if (height_ > kMaxDocumentDepth) throw ParseLimitHit{ParseStatus::kTooDeep};
    make_room();
    if (position_ == limit) break;
    if (step == nullptr) {
      const CueId cue = window_.at(position_);
      if (cache_.steps().find(state_, cue) != nullptr) continue;
      cache_.keep_within_budget();
      cache_.steps().add(state_, cue, work_);
    } else if (step->then == Step::Then::kPredict) {
      lookahead_.start(cache_.dfa(), step->lookahead);
      decision_ = Decision{position_, cache_.generation()};
    } else if (step->then == Step::Then::kGoOn) {
      work_.spend(kIdleStepWork);
    } else if (step->then == Step::Then::kError || step->then == Step::Then::kWarning) {
      ++(step->then == Step::Then::kError ? remarks_.errors : remarks_.warnings);
      work_.spend(kIdleStepWork);
    } else {
      predicted_ = std::max(predicted_, position_ + 1);
      return step->then == Step::Then::kAccept ? Halt::kAccepted : Halt::kStuck;
    }
  }
  return Halt::kAtLimit;
}

// The inner loop. It returns a step whose `then` is left to the caller; or null at the limit, at a
// step that is not known yet, or when an array is full.
const Step* ParseMachine::run_steps(std::uint32_t limit) {
  const StepTable& steps = cache_.steps();
  const LookaheadDfa& dfa = cache_.dfa();
  const SyntaxStateId* const frames = steps.frames();
  const CueId* const first_cue = window_.run(position_, limit);
  const CueId* const last_cue = first_cue + (limit - position_);
  SyntaxStateId* const stack = stack_.data();
  const std::size_t full_height = std::min(stack_.size() - Step::kMaxFrames, kMaxDocumentDepth);
  const std::uint32_t* const full_trace = trace_.data() + trace_.size() - kTraceWordsPerTurn;

  const CueId* cue = first_cue;
  SyntaxStateId state = state_;
  std::uint32_t height = height_;
  std::uint32_t lowest = height_;
  std::uint32_t highest = highest_;
  TraceWriter trace = writer_;
  std::uint64_t nodes = 0;
  std::uint64_t looked_ahead = 0;
  const Step* halted = nullptr;

  while (trace.next_word < full_trace && height <= full_height) {
    const Step* step = steps.find(state, *cue);
    if (step == nullptr) break;
    trace.write(step->bits, step->bit_count);
    nodes += step->nodes;
    if (step->then == Step::Then::kReturn) {
      state = stack[--height];
      lowest = std::min(lowest, height);
      continue;
    }
    std::memcpy(stack + height, frames + step->first_frame, Step::kMaxFrames * sizeof(*stack));
    height += step->frame_count;
    highest = std::max(highest, height);
    state = step->next;
    if (step->then == Step::Then::kConsume) [[likely]] {
      if (++cue == last_cue) break;
    } else if (step->then == Step::Then::kOperators) {
      state = tables_.state(stack[height - 1]).loop;
      lowest_consulted_ = std::min(lowest_consulted_, height - 1);
    } else {
      const CueId* ahead = cue;
      const LookaheadDfa::Edge* decided =
          step->then == Step::Then::kPredict
              ? find_plain_decision(dfa, step->lookahead, ahead, last_cue)
              : nullptr;
      if (decided == nullptr) {
        halted = step;
        break;
      }
      looked_ahead += ahead - cue;
      state = take_branch(state, decided->id, trace);
    }
  }

  position_ += static_cast<std::uint32_t>(cue - first_cue);
  state_ = state;
  height_ = height;
  lowest_ = std::min(lowest_, lowest);
  busy_.keep(lowest);
  highest_ = highest;
  writer_ = trace;
  nodes_ += nodes;
  work_.spend(looked_ahead);
  return halted;
}

void ParseMachine::make_room() {
  if (stack_.size() < height_ + Step::kMaxFrames) stack_.resize(2 * (height_ + Step::kMaxFrames));
  const auto words = static_cast<std::size_t>(writer_.next_word - trace_.data());
  if (trace_.size() >= words + 2 * kTraceWordsPerTurn) return;
  trace_.resize(2 * words + kFirstTraceWords);
  writer_.next_word = trace_.data() + words;
}

std::optional<ParseMachine::Halt> ParseMachine::predict(std::uint32_t unseen, Deadline deadline) {
  CallStack calls = this->calls();
  std::uint32_t& next = decision_->next_token;
  auto outcome = Lookahead::Outcome::kOpen;
  while (outcome == Lookahead::Outcome::kOpen && next != unseen) {
    outcome = lookahead_.advance(window_.at(next++), calls);
    if (outcome == Lookahead::Outcome::kOpen && work_.spent() >= next_pause_check_) {
      next_pause_check_ = work_.spent() + WorkBudget::kPauseInterval;
      if (deadline.has_passed()) break;
    }
  }
  note_consulted(calls);
  if (outcome == Lookahead::Outcome::kOpen) {
    if (next != unseen) return Halt::kPaused;
    decision_.reset();
    return Halt::kAtLimit;
  }
  predicted_ = std::max(predicted_, next);
  decision_.reset();
  const bool is_decided = outcome == Lookahead::Outcome::kDecided;
  state_ = take_branch(state_, is_decided ? lookahead_.decision() : lookahead_.furthest_branch(),
                       writer_);
  return std::nullopt;
}

inline SyntaxStateId ParseMachine::take_branch(SyntaxStateId choice, std::uint32_t branch,
                                               TraceWriter& trace) const {
  const SyntaxState& state = tables_.state(choice);
  trace.write(branch, state.choice_bits());
  return tables_.branches(state)[branch].target;
}

void ParseMachine::note_consulted(CallStack& calls) {
  lowest_consulted_ = std::min(lowest_consulted_, height_ - calls.consulted());
}

void ParseMachine::restart_span() {
  lowest_consulted_ = std::min(lowest_consulted_, lowest_);
  busy_.keep(lowest_);
  std::copy(span_stack_.begin() + lowest_, span_stack_.end(), stack_.begin() + lowest_);
  height_ = lowest_ = static_cast<std::uint32_t>(span_stack_.size());
  state_ = span_entry_;
  position_ = predicted_ = span_start_;
  nodes_ = 0;
  remarks_ = {};
  writer_ = {trace_.data()};
  decision_.reset();
  window_.start_at(position_);
}

void ParseMachine::move_to(SyntaxStateId state, std::uint32_t position, std::uint32_t pops,
                           std::span<const SyntaxStateId> pushed) {
  assert(pops <= span_stack_.size());
  span_stack_.erase(span_stack_.end() - pops, span_stack_.end());
  lowest_ = std::min(lowest_, static_cast<std::uint32_t>(span_stack_.size()));
  span_stack_.insert(span_stack_.end(), pushed.begin(), pushed.end());
  height_ = static_cast<std::uint32_t>(span_stack_.size());
  make_room();
  span_entry_ = state;
  span_start_ = position;
  restart_span();
  lowest_consulted_ = highest_ = height_;
  cache_.keep_within_budget();
}

Span ParseMachine::span_so_far() const {
  assert(lowest_ <= height_ && lowest_ <= span_stack_.size() && span_start_ <= position_);
  const auto start_height = static_cast<std::uint32_t>(span_stack_.size());
  const std::uint32_t predicted = std::max(predicted_, position_) - span_start_;
  Span span{.totals = {.spans = 1,
                       .tokens = position_ - span_start_,
                       .predicted = predicted,
                       .looked = predicted,
                       .pops = start_height - lowest_,
                       .pushes = height_ - lowest_,
                       .consulted = start_height - std::min(lowest_, lowest_consulted_),
                       .peak = highest_ - start_height,
                       .remarks = remarks_,
                       .nodes = nodes_},
            .entry = span_entry_,
            .exit = state_};
  const std::span<const std::uint32_t> trace(trace_.data(), writer_.finish());
  span.words.reserve(span.totals.pops + span.totals.pushes + trace.size());
  span.words.insert(span.words.end(), span_stack_.begin() + lowest_, span_stack_.end());
  span.words.insert(span.words.end(), stack_.data() + lowest_, stack_.data() + height_);
  span.words.insert(span.words.end(), trace.begin(), trace.end());
  return span;
}

Span ParseMachine::end_span(bool accepts) {
  Span span = span_so_far();
  span.accepts = accepts;
  move_to(state_, position_, span.totals.pops, span.pushed());
  return span;
}

Span ParseMachine::end_span(bool accepts, Repair repair, RepairBasis basis) {
  // Positions have counted the inserted tokens and not the skipped ones. Now they are real again.
  const std::uint32_t shift = repair.skipped - static_cast<std::uint32_t>(repair.inserted.size());
  predicted_ = std::max(predicted_, position_) + shift;
  position_ += shift;
  assert(repair.abandoned <= height_);
  height_ -= repair.abandoned;
  lowest_ = std::min(lowest_, height_);
  if (repair.resume != kNoSyntaxState) state_ = repair.resume;
  if (basis.has_whole_stack) lowest_consulted_ = 0;

  const std::uint32_t start = span_start_;
  repair.error.token -= start;
  repair.text_start = std::int64_t{basis.text_start} - start;
  repair.text_end = std::int64_t{basis.text_end} - start;
  repair.clues = std::move(basis.clues);
  for (Clue& clue : repair.clues) clue.token -= start;
  Span span = end_span(accepts);
  span.totals.looked = std::max(span.totals.looked, basis.kinds_end - start);
  span.totals.repairs = 1;
  span.totals.careful = repair.effort == Repair::Effort::kCareful ? 1 : 0;
  span.totals.hasty = repair.effort == Repair::Effort::kHasty ? 1 : 0;
  span.totals.errors = repair.is_reported() ? 1 : 0;
  span.repair = std::make_unique<const Repair>(std::move(repair));
  return span;
}

}  // namespace inkling
