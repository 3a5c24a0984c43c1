// The blanks between two atoms of one line.
#pragma once

#include <cstdint>
#include <vector>

#include "core/format/page.h"

namespace inkling::formatting {

// What two words that follow one another directly want between them.
Pad pad_between(const Page& page, WordId second);

// How many spaces a gap has, if it holds no line end and lines nothing up.
std::uint32_t spaces_before(const Page& page, AtomId atom, WordId next_word);

// Whether a gap is wide in order to line up with the lines around it, as in a table.
bool is_padding(const Page& page, AtomId atom);

// Keeps the comments that end neighbouring lines in one column, if they were. Give it each atom in
// turn, once all lines are laid out.
class CommentAligner {
 public:
  explicit CommentAligner(Page& page) : page_(page) {}

  void take(AtomId id);

 private:
  bool joins_group(AtomId id) const;
  std::uint32_t old_padding(AtomId id) const;
  void align_group();

  Page& page_;
  std::vector<AtomId> group_;
};

}  // namespace inkling::formatting
