// Where comments go. The grammar says nothing of them, so they follow the code around them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/format/indenter.h"
#include "core/format/page.h"

namespace inkling::formatting {

// A comment on a line of its own goes with the code below, or ends a block of the code above.
class CommentPlacer {
 public:
  CommentPlacer(const Page& page, const Indenter& indenter) : page_(page), indenter_(indenter) {}

  // `word` starts the next line of code, and `below` is its new margin. Nothing keeps the old one.
  std::optional<Blanks> margin_of(AtomId id, WordId word, std::optional<Blanks> below) const;
  // Call it after the comments above the word have been placed.
  void note_line(WordId word);

 private:
  struct PastMargin {
    std::uint32_t old_columns = 0;
    Blanks margin;
  };

  Blanks usual_margin(std::uint32_t old, WordId word, Blanks below) const;
  bool hangs_under_code(AtomId id, WordId word) const;
  bool is_shaped_in_place(AtomId id) const;

  const Page& page_;
  const Indenter& indenter_;
  // The latest line, and each earlier one that is less deep than all after it.
  std::vector<PastMargin> past_;
};

// Keeps the comments that end neighbouring lines in one column, if they were. Give it each atom in
// turn, once all lines are laid out.
class CommentAligner {
 public:
  explicit CommentAligner(Page& page) : page_(page) {}

  void take(AtomId id) {
    if (page_.sheet.atoms[id].form == Atom::Form::kTrivia) take_comment(id);
    if (id + 1 == page_.sheet.atoms.size()) align_group();
  }

 private:
  void take_comment(AtomId id);
  bool joins_group(AtomId id) const;
  std::uint32_t old_padding(AtomId id) const;
  void align_group();

  Page& page_;
  std::vector<AtomId> group_;
};

}  // namespace inkling::formatting
