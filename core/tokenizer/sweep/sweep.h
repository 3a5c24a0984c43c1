// Tokenizes in bulk. A plain scan is slow for two reasons: each move waits for the load before it,
// and each token's end is a mispredicted branch. A sweep has neither.
//
// 1. It cuts a window of text into eight streams, and runs the `SweepTable` over all at once,
//    recording a state for each byte. Each stream guesses that it starts between tokens.
// 2. It finds the boundaries with bit masks, and writes their tokens without a branch.
// 3. Wherever the record may be wrong (at a seam between streams, or after the matcher took a
//    token), it runs the table from the true state until it meets the recorded states again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/link.h"
#include "core/tokenizer/mode_stack.h"
#include "core/tokenizer/sweep/sweep_table.h"

namespace inkling {

class Sweep {
 public:
  explicit Sweep(const Lexicon& lexicon);
  ~Sweep();

  // Consumes whole tokens within the cursor's room, up to the first that the table cannot take.
  void run(Cursor& cursor, ModeStack& modes);
  // Call it when the text at positions already seen may have changed.
  void forget();

 private:
  struct Window;
  class Writer;

  bool fill(const Cursor& cursor, const ModeStack& modes);
  void translate(std::string_view text);
  // Returns true if it stopped only because the window ended.
  bool harvest(Cursor& cursor, ModeStack& modes);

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
