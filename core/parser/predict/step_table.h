// The first tier of prediction, and the parser's inner loop as data. For a state and the next
// token's cue, a step is every move that this one token settles, run together: a dozen nested calls
// and the match at their bottom cost one look-up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/parser/predict/flat_map.h"
#include "core/parser/predict/kind_reach.h"
#include "core/parser/predict/lookahead_dfa.h"

namespace inkling {

struct Step {
  static constexpr std::size_t kMaxFrames = 16;
  static constexpr int kMaxBits = 32;

  // What follows the moves.
  enum class Then : std::uint8_t {
    kReturn,     // Go to the state on top of the stack.
    kConsume,    // The token was matched. Go to `next`.
    kGoOn,       // The step is full. Go to `next`.
    kOperators,  // Go to the copy of this operator loop that has the caller's precedence.
    kPredict,    // Several branches of `next` fit the token. `lookahead` decides among them.
    kError,      // A remark of this severity was passed. Go to `next`.
    kWarning,
    kAccept,
    kFail,
  };

  SyntaxStateId next = 0;
  // The choices made, as a span's trace records them.
  std::uint32_t bits = 0;
  // Where the frames to push are, in `StepTable::frames`.
  std::uint32_t first_frame = 0;
  LookaheadId lookahead = 0;
  std::uint16_t nodes = 0;
  std::uint8_t frame_count = 0;
  std::uint8_t bit_count = 0;
  Then then = Then::kFail;
};

class StepTable {
 public:
  StepTable(const SyntaxTables& tables, KindReaches& reaches, LookaheadDfa& dfa)
      : tables_(tables), reaches_(reaches), dfa_(dfa) {}

  const Step* find(SyntaxStateId state, CueId cue) const {
    return steps_.find(pair_key(cue, state));
  }
  // Works out a step that `find` lacks. It invalidates all pointers.
  void add(SyntaxStateId state, CueId cue, WorkBudget& work);
  // `Step::kMaxFrames` entries can be read from any step's first frame on.
  const SyntaxStateId* frames() const { return frames_.data(); }
  std::size_t bytes() const { return steps_.bytes() + frames_.capacity() * sizeof(frames_[0]); }

 private:
  const SyntaxTables& tables_;
  KindReaches& reaches_;
  LookaheadDfa& dfa_;
  FlatMap<Step> steps_;
  std::vector<SyntaxStateId> frames_ = std::vector<SyntaxStateId>(Step::kMaxFrames);
};

}  // namespace inkling
