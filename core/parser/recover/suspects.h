// Finds where the parse and the indentation part ways. That is where a bracket, or a word such as
// `end`, was lost or added, though the error may show only at the end of the file.
//
//   1  fn a() void {
//   2      if (x) {
//   3          y();
//   4      z();
//   5  }
//   6  const b = 1;
//
// The block of line 2 is still open at line 4, which is no deeper than line 2: the text has *left*
// the block. Alone, that could be a matter of style. But the block's closer, on line 5, stands to
// the left of line 2, so it was meant for the block of line 1. That one is then left at line 6, and
// is still open at the error. The suspects are the starts of lines 4 and 6, in that order.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/recover/evidence.h"
#include "core/parser/recover/history.h"

namespace inkling {

struct Suspect {
  enum class Mistake : std::uint8_t { kLostCloser, kLostOpener, kStrayCloser, kMisspelling };

  Mistake mistake = Mistake::kLostCloser;
  // What was lost belongs before this token.
  std::uint32_t token = 0;
  // For a misspelling.
  KindId keyword = kInvalidKind;
};

// Among the tokens from `first` on that have these margins. The history and the evidence hold them.
// The likeliest comes first.
std::vector<Suspect> find_suspects(const SyntaxTables& tables, const History& history,
                                   Evidence& evidence, std::uint32_t first,
                                   std::span<const Margin> margins);

}  // namespace inkling
