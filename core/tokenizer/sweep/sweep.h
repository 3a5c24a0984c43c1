// Tokenizes in bulk. A plain scan is slow for two reasons: each move waits for the load before it,
// and each token's end is a mispredicted branch. A sweep has neither.
//
// It first records the `SweepTable`'s state after each byte of a window of text. A state is a
// boundary (*) if its byte starts a token, and the state before it then says what ended:
//
//   byte     a      ␣       <      =        ␣       1        0       ;
//   state    name   space*  less*  at_most  space*  number*  number  semicolon*
//   ended           NAME    noise           <=      noise            NUMBER
//
// 1. Fill: the window is cut into eight streams, which run at once. Each guesses that it starts
//    between tokens. One that starts at the `0` above wrongly records a new number there.
// 2. Repair: wherever the record may be wrong (at a seam between streams, after a wrong guess at a
//    mode, or after the matcher took a token), the table runs from the true state until it meets
//    the recorded states again. Above, it mends the `0` and meets them at the `;`.
// 3. Write: bit masks find the boundaries, and their tokens are written without a branch.
//
// Steps 2 and 3, the harvest, take turns a block at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/link.h"
#include "core/tokenizer/mode_stack.h"
#include "core/tokenizer/surroundings.h"
#include "core/tokenizer/sweep/sweep_table.h"

namespace inkling {

inline Previous previous_at(const Cursor& cursor, std::size_t distance) {
  if (distance == 0 && cursor.at_input_start()) return Previous::kNothing;
  return previous_of(cursor.before(distance));
}

class Sweep {
 public:
  explicit Sweep(const Lexicon& lexicon);
  ~Sweep();

  // Consumes whole tokens within the cursor's room, up to the first that the table cannot take.
  void run(Cursor& cursor, ModeStack& modes, Surroundings& surroundings);
  // Call it when the text at positions already seen may have changed.
  void forget();

 private:
  struct Window;
  class Writer;
  class Harvest;

  bool fill(const Cursor& cursor, const ModeStack& modes, Situation situation);
  void translate(std::string_view text);

  const Alphabet& alphabet_;
  const SweepTable& table_;
  std::unique_ptr<Window> window_;
  // Where the window lies in the input.
  std::uint64_t start_ = 0;
  std::size_t size_ = 0;
  // An edit needs few tokens, so the first windows are small.
  std::size_t fill_count_ = 0;
};

}  // namespace inkling
