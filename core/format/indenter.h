// Gives each line its margin. A line that starts a block, an item of one or its closer is *sure*,
// and gets the margin of its level. Any other continues an earlier line, and keeps its offset from
// that one.
//
// A block counts from the *base* of its head: the line that the head is on, unless a block that
// started earlier has ended there. So the body of this `if` is one level deep, not two:
//
//   if (a &&
//       b) {
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/format/page.h"

namespace inkling::formatting {

class Indenter {
 public:
  explicit Indenter(const Page& page);

  // Call one of these two for each word in turn. `is_broken_off` is for a line that a `fit` with
  // no brackets has broken off. The result is nothing if the line keeps its margin.
  std::optional<Blanks> start_line(WordId word, bool is_held, bool is_broken_off);
  void go_on(WordId word) {
    const Wish& wish = page_.plan.wishes[word];
    if (wish.block != kNone || open_.back().block.words.end <= word) change_blocks(word, false);
    if (wish.tie == Tie::kCloser || wish.tie == Tie::kKeyword) base_ = base_of_[wish.other];
  }
  // And then this, once its new column is known.
  void finish(WordId word) {
    line_of_[word] = line_;
    base_of_[word] = base_;
    const WordId closer = page_.plan.wishes[word].closer;
    if (closer != kNone && page_.sheet.word_starts_line(closer)) choose_base(word, closer);
  }

  // Of the latest line.
  Blanks margin() const { return lines_[line_].margin; }
  bool is_sure() const { return lines_[line_].is_sure; }
  bool has_hung(WordId head) const { return has_hung_[head]; }
  // What a margin that is kept comes to.
  Blanks kept(const OldMargin& old) const;
  // The blanks up to a column, with no more tabs than `margin` has.
  Blanks reaching(std::uint32_t column, Blanks margin) const;

 private:
  using LineId = std::uint32_t;

  struct Line {
    Blanks margin;
    std::uint32_t old_columns = 0;
    WordId first = 0;
    LineId continues = kNone;
    bool is_sure = false;
  };

  struct Open {
    Block block;
    LineId anchor = 0;
    // The first line that can have started inside.
    LineId first_line = 0;
    Blanks inner;
    // No line inside is further left.
    Blanks floor;
    // That of the innermost INDENT, and whether its statements keep their margins.
    Blanks statements;
    bool is_pinned = false;
    // Its first word starts a line.
    bool hangs = false;
    LineId label = kNone;
  };

  void choose_base(WordId word, WordId closer);
  void change_blocks(WordId word, bool starts_line);
  bool stays_in_line(const Block& block) const;
  void open_block(const Block& block, bool hangs);
  bool holds_a_statement(WordRange words) const;
  Line place(WordId word, bool is_broken_off);
  bool is_heading(WordId word, const Open& top) const;
  Line place_closer(WordId word) const;
  Blanks place_item(WordId word, Open& top);
  Line place_continued(WordId word, WordId continued) const;
  std::optional<Blanks> aligned(WordId word, WordId continued) const;
  Blanks shifted(Blanks margin, const OldMargin& from, const OldMargin& to) const;

  const Page& page_;
  const Habits& habits_;
  std::vector<Line> lines_;
  std::vector<Open> open_;
  LineId line_ = 0;
  LineId base_ = 0;
  LineId statement_ = 0;
  // By word.
  std::vector<LineId> line_of_;
  std::vector<LineId> base_of_;
  // A body after it has started a line.
  std::vector<bool> has_hung_;
  // Under %indent: the statements whose margins are held.
  std::vector<WordId> held_statements_;
};

}  // namespace inkling::formatting
