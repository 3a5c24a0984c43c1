// Runs the grammar over tokens, one span at a time, with an explicit stack. At each choice it takes
// the first branch among those that get furthest, so it is stuck only at a token that fits no
// reading of the input.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/parser/predict/prediction_cache.h"
#include "core/parser/predict/work_budget.h"
#include "core/parser/run/kind_window.h"
#include "core/parser/tree/span.h"
#include "core/parser/tree/trace.h"
#include "core/text/deadline.h"

namespace inkling {

// What the choice of a repair depends on, besides the stack frames that the machine has noted.
struct RepairBasis {
  // The end of the kinds that were read, and the tokens whose layout or spelling was.
  std::uint32_t kinds_end = 0;
  std::uint32_t text_start = 0;
  std::uint32_t text_end = 0;
  std::vector<Clue> clues;
  bool has_whole_stack = false;
};

struct ChosenRepair {
  // The positions in it count from the start of input.
  Repair repair;
  std::uint32_t position = 0;
  RepairBasis basis;
};

class ParseMachine {
 public:
  enum class Halt : std::uint8_t { kAtLimit, kAccepted, kStuck, kPaused };

  ParseMachine(PredictionCache& cache, KindWindow& window, WorkBudget& work);

  SyntaxStateId state() const { return state_; }
  std::uint32_t position() const { return position_; }
  SyntaxStateId span_entry() const { return span_entry_; }
  std::uint32_t span_start() const { return span_start_; }
  std::span<const SyntaxStateId> stack() const { return {stack_.data(), height_}; }
  // It is valid until the machine moves.
  CallStack calls() { return {stack(), busy_, work_}; }

  // Parses up to the token `limit`. Only a long prediction heeds the deadline.
  Halt run(std::uint32_t limit, Deadline deadline = Deadline::never());
  // Parses up to `token`, or up to the first decision that would look at it. No reading of the
  // tokens before `token` has then been ruled out for what comes later.
  void approach(std::uint32_t token);

  // Notes that the span depends on the stack as far as `calls` was used.
  void note_consulted(CallStack& calls);
  // Goes back to the start of the span, which still depends on the frames consulted so far.
  void restart_span();
  // What the span would be if it ended here.
  Span span_so_far() const;
  // Ends the span and starts the next.
  Span end_span(bool accepts);
  // The same, once the machine is past the tokens that the repair inserts. The repair's error
  // counts from the start of input.
  Span end_span(bool accepts, Repair repair, RepairBasis basis);
  // Drops the span under way, and starts one elsewhere, with the top of its stack replaced.
  void move_to(SyntaxStateId state, std::uint32_t position, std::uint32_t pops,
               std::span<const SyntaxStateId> pushed);

 private:
  // A prediction under way.
  struct Decision {
    std::uint32_t next_token = 0;
    std::uint64_t generation = 0;
  };

  Halt run(std::uint32_t limit, std::uint32_t unseen, Deadline deadline);
  const Step* run_steps(std::uint32_t limit);
  std::optional<Halt> predict(std::uint32_t unseen, Deadline deadline);
  SyntaxStateId take_branch(SyntaxStateId choice, std::uint32_t branch, TraceWriter& trace) const;
  void make_room();

  PredictionCache& cache_;
  const SyntaxTables& tables_;
  KindWindow& window_;
  WorkBudget& work_;

  SyntaxStateId span_entry_;
  std::uint32_t span_start_ = 0;
  std::vector<SyntaxStateId> span_stack_;

  SyntaxStateId state_;
  std::uint32_t position_ = 0;
  // Only the first `height_` count. There is always room for one more step.
  std::vector<SyntaxStateId> stack_;
  std::uint32_t height_ = 0;
  BusyFrames busy_;

  // The least height so far in this span, the least that it depends on, and the greatest.
  std::uint32_t lowest_ = 0;
  std::uint32_t lowest_consulted_ = 0;
  std::uint32_t highest_ = 0;
  std::uint32_t predicted_ = 0;
  std::uint64_t nodes_ = 0;
  RemarkCounts remarks_;
  std::vector<std::uint32_t> trace_;
  TraceWriter writer_;

  std::optional<Decision> decision_;
  Lookahead lookahead_;
  std::uint64_t next_pause_check_ = 0;
};

}  // namespace inkling
