#include "core/format/indenter.h"

#include <algorithm>

namespace inkling::formatting {
namespace {

// How many continued lines back a closer may point.
constexpr int kAnchorsTried = 4;

bool is_marked_block(const Block& block) {
  return block.form == Block::Form::kMarked || block.form == Block::Form::kMarkedIfFirst;
}

}  // namespace

Indenter::Indenter(const Page& page)
    : page_(page),
      habits_(page.habits),
      lines_(1),
      open_{{.block = {.words = {0, kNone}, .form = Block::Form::kIndent}, .hangs = true}},
      line_of_(page.sheet.words.size()),
      base_of_(page.sheet.words.size()),
      has_hung_(page.sheet.words.size()) {
  if (page.style.grammar().layout != Layout::kIndent) return;
  for (WordId word = 0; word < page.sheet.last_word(); ++word) {
    if (!page.plan.wishes[word].follows_newline) continue;
    const AtomId first = page.sheet.lines[page.atom_of(word).line].first;
    if ((page.holds[first] & kHoldMargin) != 0) held_statements_.push_back(word);
  }
}

Blanks Indenter::kept(const OldMargin& old) const {
  return habits_.wanted.uses_tabs ? old.blanks : Blanks{0, old.columns};
}

Blanks Indenter::reaching(std::uint32_t column, Blanks margin) const {
  const std::uint32_t tabs = std::min(margin.tabs, column / habits_.wanted.width);
  return {tabs, column - tabs * habits_.wanted.width};
}

std::optional<Blanks> Indenter::start_line(WordId word, bool is_held, bool is_broken_off) {
  change_blocks(word, true);
  const Wish& wish = page_.plan.wishes[word];
  Line line = place(word, is_broken_off);
  const bool is_kept =
      is_held || habits_.keeps_all || (wish.follows_newline && open_.back().is_pinned);
  if (is_kept) line.margin = kept(page_.old_margin(word));
  line.old_columns = page_.old_margin(word).columns;
  line.first = word;
  line_ = base_ = static_cast<LineId>(lines_.size());
  lines_.push_back(line);
  if (wish.follows_newline || word == 0) statement_ = line_;
  // What goes on after a closer belongs to the line that it closes.
  if (wish.tie == Tie::kCloser && !is_kept) base_ = base_of_[wish.other];
  return is_kept ? std::nullopt : std::optional(line.margin);
}

// A head on a continued line counts from the line that its closer lines up with now.
void Indenter::choose_base(WordId word, WordId closer) {
  const std::uint32_t wanted = page_.old_margin(closer).columns;
  LineId line = base_;
  for (int tried = 0; tried < kAnchorsTried && line != kNone; ++tried) {
    if (lines_[line].old_columns == wanted) {
      base_of_[word] = line;
      return;
    }
    line = lines_[line].continues;
  }
  // A keyword block in mid-line may be laid out from its own column.
  const AtomId atom = page_.sheet.words[word];
  if (page_.style.kind(page_.atom_of(word).kind).is_keyword && page_.old_columns[atom] == wanted &&
      habits_.keeps_columns()) {
    base_of_[word] = static_cast<LineId>(lines_.size());
    lines_.push_back({reaching(page_.new_columns[atom], lines_[line_].margin), wanted, kNone});
  }
}

void Indenter::change_blocks(WordId word, bool starts_line) {
  for (; open_.back().block.words.end <= word; open_.pop_back()) {
    if (line_ >= open_.back().first_line) base_ = open_.back().anchor;
  }
  for (std::uint32_t id = page_.plan.wishes[word].block; id != kNone;) {
    const Block& block = page_.plan.blocks[id];
    id = block.next;
    // Brackets that are split over rules can cross other blocks.
    if (block.words.end > open_.back().block.words.end) continue;
    if (!starts_line && (block.form == Block::Form::kMarkedIfFirst || stays_in_line(block)))
      continue;
    open_block(block, starts_line);
  }
}

// No line starts inside it, and none will.
bool Indenter::stays_in_line(const Block& block) const {
  return !page_.plan.adds_breaks &&
         page_.atom_of(block.words.start).line == page_.atom_of(block.words.end - 1).line;
}

void Indenter::open_block(const Block& block, bool hangs) {
  const Open& around = open_.back();
  const WordId first = block.words.start;
  const bool is_indent = block.form == Block::Form::kIndent;
  Open open{.block = block,
            .anchor = is_indent ? statement_ : base_of_[block.head],
            .first_line = static_cast<LineId>(lines_.size()),
            .floor = around.floor,
            .statements = around.statements,
            .is_pinned = around.is_pinned,
            .hangs = hangs};
  const Line& anchor = lines_[open.anchor];
  open.inner = habits_.deeper(anchor.margin);
  if (is_indent) {
    // Each level must be deeper than the last, however many there are.
    if (habits_.columns(open.inner) == habits_.columns(anchor.margin)) ++open.inner.spaces;
    open.statements = open.inner;
    open.is_pinned |= holds_a_statement(block.words);
  }
  if (hangs && page_.sheet.word_starts_line(first)) {
    const std::uint32_t step = page_.old_margin(first).columns - anchor.old_columns;
    // An operand that starts a block may have the further ones right below it.
    const std::vector<Wish>& wishes = page_.plan.wishes;
    const bool is_stacked = is_marked_block(block) && around.hangs &&
                            around.block.words.start == block.head &&
                            (wishes[first].is_operator || wishes[first - 1].is_operator);
    const bool is_flush_section = block.form == Block::Form::kSection && page_.style.is_guessed() &&
                                  !habits_.indented_sections.contains(block.part);
    if ((is_flush_section || is_stacked) && step == 0 && habits_.has_indentation) {
      open.inner = anchor.margin;
    }
    // Parameters that are followed by their closer are often two levels deep, to set off a body.
    if (block.form == Block::Form::kBracket && step == 2 * habits_.old_level &&
        page_.plan.wishes[first].broken_by == kNone &&
        !page_.sheet.word_starts_line(block.words.end)) {
      open.inner = habits_.deeper(open.inner);
    }
  }
  if (hangs) open.floor = open.is_pinned ? Blanks() : open.inner;
  if (hangs && !is_indent && !is_marked_block(block))
    has_hung_[block.head] = has_hung_[block.root] = true;
  open_.push_back(open);
}

bool Indenter::holds_a_statement(WordRange words) const {
  const auto held = std::ranges::lower_bound(held_statements_, words.start);
  return held != held_statements_.end() && *held < words.end;
}

Indenter::Line Indenter::place(WordId word, bool is_broken_off) {
  const Wish& wish = page_.plan.wishes[word];
  Open& top = open_.back();
  const WordId first = top.block.words.start;
  if (wish.tie == Tie::kStatement) return {.margin = top.statements, .is_sure = true};
  if (wish.tie == Tie::kCloser || wish.tie == Tie::kKeyword) return place_closer(word);
  if (is_marked_block(top.block) &&
      (wish.continues < first || line_of_[wish.continues] < top.first_line)) {
    return {.margin = top.inner, .continues = top.anchor, .is_sure = true};
  }
  if (is_heading(word, top)) return {.margin = lines_[top.anchor].margin};
  const bool is_item = wish.tie == Tie::kItem;
  if (top.hangs && (word == first || (is_item && wish.other == first))) {
    return {.margin = place_item(word, top), .is_sure = true};
  }
  const Tie tie_of_list = is_item ? page_.plan.wishes[wish.other].tie : wish.tie;
  if (tie_of_list == Tie::kOutermost && open_.size() == 1) {
    return {.margin = place_item(word, top), .is_sure = true};
  }
  if (is_item) {
    const Line& sibling = lines_[line_of_[wish.other]];
    if (sibling.first == wish.other && sibling.is_sure && wish.other >= first) {
      return {.margin = sibling.margin, .continues = sibling.continues, .is_sure = true};
    }
  }
  if (is_broken_off) {
    const LineId line = base_of_[page_.plan.groups[wish.broken_by].words.start];
    return {.margin = habits_.deeper(lines_[line].margin), .continues = line, .is_sure = true};
  }
  return place_continued(word, top.hangs ? std::max(wish.continues, first) : wish.continues);
}

// A keyword on a line of its own, flush with the block that it is in, divides that block.
bool Indenter::is_heading(WordId word, const Open& top) const {
  const bool is_body =
      top.block.form == Block::Form::kBody || top.block.form == Block::Form::kSection;
  const std::uint32_t outside = lines_[top.anchor].old_columns;
  return is_body && page_.style.is_guessed() &&
         page_.style.kind(page_.atom_of(word).kind).is_keyword &&
         page_.old_margin(word).columns == outside && page_.sheet.word_starts_line(word + 1) &&
         page_.old_margin(word + 1).columns > outside &&
         page_.plan.wishes[word + 1].tie != Tie::kItem;
}

Indenter::Line Indenter::place_closer(WordId word) const {
  const Wish& wish = page_.plan.wishes[word];
  if (wish.tie == Tie::kKeyword && !has_hung_[wish.other]) {
    return place_continued(word, wish.other);
  }
  const AtomId opener = page_.sheet.words[wish.other];
  const Line& line = lines_[base_of_[wish.other]];
  const bool is_under_opener = habits_.keeps_columns() && !has_hung_[wish.other] &&
                               page_.sheet.word_starts_line(word) &&
                               page_.old_columns[opener] == page_.old_margin(word).columns &&
                               page_.old_columns[opener] != line.old_columns;
  if (is_under_opener) return {reaching(page_.new_columns[opener], line.margin)};
  return {.margin = line.margin, .continues = line.continues, .is_sure = true};
}

// Where a grammar has `case 1:` and the statements after it as items of one list, only the text
// shows that they differ in depth.
Blanks Indenter::place_item(WordId word, Open& top) {
  const OldMargin& old = page_.old_margin(word);
  if (open_.size() == 1 && habits_.keeps_outermost) return kept(old);
  if (!page_.style.is_guessed() || !habits_.has_indentation ||
      !page_.sheet.word_starts_line(word)) {
    return top.inner;
  }
  if (starts_label(page_.sheet, word)) {
    top.label = static_cast<LineId>(lines_.size());
    const Line& anchor = lines_[top.anchor];
    if (open_.size() == 1 || old.columns >= anchor.old_columns + habits_.old_level)
      return top.inner;
    top.floor = {};
    if (anchor.first == kNone) return top.inner;
    return shifted(anchor.margin, page_.old_margin(anchor.first), old);
  }
  if (top.label == kNone) return top.inner;
  const Line& label = lines_[top.label];
  if (old.columns <= label.old_columns) {
    // Another label, with its statement on the same line.
    if (page_.atom_of(word).kind == page_.atom_of(label.first).kind &&
        page_.style.kind(page_.atom_of(word).kind).is_keyword) {
      return label.margin;
    }
    top.label = kNone;
    return top.inner;
  }
  if (habits_.columns(label.margin) < habits_.columns(top.inner)) return top.inner;
  return shifted(label.margin, page_.old_margin(label.first), old);
}

Indenter::Line Indenter::place_continued(WordId word, WordId continued) const {
  const Open& top = open_.back();
  Blanks margin = aligned(word, continued)
                      .value_or(shifted(lines_[line_of_[continued]].margin,
                                        page_.old_margin(continued), page_.old_margin(word)));
  if (open_.size() == 1 && habits_.keeps_outermost) margin = kept(page_.old_margin(word));
  const std::uint32_t columns = habits_.columns(margin);
  const bool is_flush = columns <= habits_.columns(lines_[top.anchor].margin);
  // A separator at the start of a line often stands under the opener.
  if (page_.style.kind(page_.atom_of(word).kind).is_separator) {
    if (is_flush && top.block.form == Block::Form::kBracket) margin = lines_[top.anchor].margin;
  } else if (top.block.form == Block::Form::kBracket && !top.hangs && is_flush) {
    // Coming back from a deeper line, as an `else` does, it is flush on purpose.
    const bool comes_back = line_ >= top.first_line && page_.plan.wishes[word].tie != Tie::kItem &&
                            lines_[line_].old_columns > page_.old_margin(word).columns;
    margin = comes_back ? lines_[top.anchor].margin : top.inner;
  } else if (columns < habits_.columns(top.floor)) {
    margin = top.floor;
  }
  return {.margin = margin, .continues = base_of_[continued]};
}

// A line that starts under a token of the line that it continues stays under that token.
std::optional<Blanks> Indenter::aligned(WordId word, WordId continued) const {
  const OldMargin& old = page_.old_margin(word);
  const OldMargin& above = page_.old_margin(continued);
  if (!habits_.keeps_columns() || !page_.sheet.word_starts_line(word) ||
      old.columns <= above.columns || old.columns == above.columns + habits_.old_level ||
      (habits_.wanted.uses_tabs && old.blanks.tabs != above.blanks.tabs)) {
    return std::nullopt;
  }
  const AtomId atom = page_.atom_at_column(page_.atom_of(continued).line, old.columns);
  if (atom == kNone || atom >= page_.sheet.words[word]) return std::nullopt;
  const WordId target = page_.sheet.word_from(atom);
  if (target >= word || line_of_[target] != line_of_[continued]) return std::nullopt;
  return reaching(page_.new_columns[atom], lines_[line_of_[target]].margin);
}

// `margin`, moved as far as `to` is from `from`.
Blanks Indenter::shifted(Blanks margin, const OldMargin& from, const OldMargin& to) const {
  const std::uint32_t reach = habits_.columns(margin) + to.columns;
  const std::uint32_t columns = reach - std::min(reach, from.columns);
  if (!habits_.wanted.uses_tabs) return {0, columns};
  const std::uint32_t offset = to.columns - from.columns;
  if (to.columns > from.columns && margin.spaces == 0 && !habits_.has_tabs &&
      to.blanks.tabs + from.blanks.tabs == 0 && offset % habits_.old_level == 0) {
    return {margin.tabs + offset / habits_.old_level, 0};
  }
  if (margin.tabs + to.blanks.tabs >= from.blanks.tabs &&
      margin.spaces + to.blanks.spaces >= from.blanks.spaces) {
    return {margin.tabs + to.blanks.tabs - from.blanks.tabs,
            margin.spaces + to.blanks.spaces - from.blanks.spaces};
  }
  return reaching(columns, {kNone, 0});
}

}  // namespace inkling::formatting
