// The parser's stack as prediction sees it: only the frames that have something left to do. A call
// in last place has nothing, so below a thousand `else if` the stack looks as it does below one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/predict/work_budget.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

// The index of those frames. It follows a stack lazily, at the cost of what was pushed since.
class BusyFrames {
 public:
  struct Frame {
    // Where the parse goes on after the call.
    SyntaxStateId rest = 0;
    // How many frames of the whole stack lie below it.
    std::uint32_t below = 0;
  };

  explicit BusyFrames(const SyntaxTables& tables) : tables_(tables) {}

  // Only this many frames of the stack are still the same.
  void keep(std::uint32_t height) { known_ = std::min(known_, height); }
  // From the bottom up.
  std::span<const Frame> of(std::span<const SyntaxStateId> stack) {
    while (!frames_.empty() && frames_.back().below >= known_) frames_.pop_back();
    for (; known_ < stack.size(); ++known_) {
      const SyntaxStateId rest = tables_.rest_after(stack[known_]);
      if (rest != kNoSyntaxState) frames_.push_back({rest, known_});
    }
    return frames_;
  }

 private:
  const SyntaxTables& tables_;
  std::vector<Frame> frames_;
  std::uint32_t known_ = 0;
};

// A depth counts the busy frames, from 0 at the top. The stack must not change while this is used.
class CallStack {
 public:
  CallStack(std::span<const SyntaxStateId> stack, BusyFrames& busy, WorkBudget& work)
      : stack_(stack), busy_(busy), work_(work) {}

  WorkBudget& work() const { return work_; }
  std::uint32_t size() { return static_cast<std::uint32_t>(frames().size()); }
  // Where the parse goes on after the call at that depth.
  SyntaxStateId frame(std::uint32_t depth) {
    note_consulted(depth);
    return frames().rbegin()[depth].rest;
  }
  // How many frames of the whole stack go when `count` busy ones are popped.
  std::uint32_t whole_frames(std::uint32_t count) {
    if (count == 0) return 0;
    return static_cast<std::uint32_t>(stack_.size()) - frames().rbegin()[count - 1].below;
  }
  // How many frames of the whole stack, from the top, the results so far depend on.
  std::uint32_t consulted() { return whole_frames(consulted_); }

  // From the bottom up, for a caller that notes the deepest one that it has read.
  std::span<const BusyFrames::Frame> frames() {
    if (frames_.empty()) frames_ = busy_.of(stack_);
    return frames_;
  }
  void note_consulted(std::uint32_t depth) { consulted_ = std::max(consulted_, depth + 1); }

 private:
  std::span<const SyntaxStateId> stack_;
  BusyFrames& busy_;
  std::span<const BusyFrames::Frame> frames_;
  WorkBudget& work_;
  std::uint32_t consulted_ = 0;
};

}  // namespace inkling
