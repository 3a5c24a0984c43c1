#include "core/format/comments.h"

#include <algorithm>
#include <string_view>

namespace inkling::formatting {
namespace {

constexpr std::uint32_t kLinesBetweenComments = 8;

}  // namespace

void CommentPlacer::note_line(WordId word) {
  const bool has_statements = page_.style.grammar().layout == Layout::kIndent;
  if (has_statements && word > 0 && !page_.plan.wishes[word].follows_newline) return;
  const std::uint32_t old = page_.old_margin(word).columns;
  while (!past_.empty() && past_.back().old_columns >= old) past_.pop_back();
  past_.push_back({old, indenter_.margin()});
}

std::optional<Blanks> CommentPlacer::margin_of(AtomId id, WordId word,
                                               std::optional<Blanks> below) const {
  const Atom& atom = page_.sheet.atoms[id];
  const Habits& habits = page_.habits;
  const std::uint32_t old = habits.margins[atom.line].columns;
  const bool is_end = word == page_.sheet.last_word();
  const std::uint32_t old_below = is_end ? 0 : page_.old_margin(word).columns;
  if (!below || habits.keeps_all || is_shaped_in_place(id)) return std::nullopt;
  if (habits.keeps_outermost && habits.columns(*below) == old_below) return std::nullopt;
  // What is hidden from the syntax and is no comment, such as a directive, has rules of its own.
  const bool is_directive =
      atom.form == Atom::Form::kTrivia && !page_.style.kind(atom.kind).is_comment;
  if (is_directive && old != old_below) return std::nullopt;

  const Blanks usual = usual_margin(old, word, *below);
  const auto above = std::ranges::lower_bound(past_, old, {}, &PastMargin::old_columns);
  if (old != old_below && above != past_.end() && above->old_columns == old &&
      habits.columns(above->margin) > habits.columns(usual)) {
    return above->margin;
  }
  if (above == past_.end() && !past_.empty() && old > old_below && hangs_under_code(id, word)) {
    const PastMargin& last = past_.back();
    return indenter_.reaching(habits.columns(last.margin) + old - last.old_columns, last.margin);
  }
  return usual;
}

Blanks CommentPlacer::usual_margin(std::uint32_t old, WordId word, Blanks below) const {
  const Wish& wish = page_.plan.wishes[word];
  const bool is_flush = old == page_.old_margin(word).columns;
  const bool ends_block =
      wish.tie == Tie::kCloser ||
      (wish.tie == Tie::kKeyword && (!is_flush || indenter_.has_hung(wish.other)));
  const bool heads_branch = wish.opens && page_.style.kind(page_.atom_of(word).kind).is_keyword &&
                            is_flush && !past_.empty() && past_.back().old_columns > old;
  return ends_block && !heads_branch ? page_.habits.deeper(below) : below;
}

// A comment that is deeper than the code on both sides speaks of the line above, if that is a
// label, or goes on below, or has an empty line after its comments and none before them.
bool CommentPlacer::hangs_under_code(AtomId id, WordId word) const {
  const Sheet& sheet = page_.sheet;
  if (sheet.text_of_word(word - 1) == ":") return true;
  if (!page_.style.is_guessed()) return false;
  const bool is_end = word == sheet.last_word();
  const Tie tie = page_.plan.wishes[word].tie;
  if (tie == Tie::kCloser || (!is_end && !indenter_.is_sure())) return tie != Tie::kCloser;
  const AtomId first = sheet.first_atom_before(word);
  return !is_end && !sheet.follows_empty_line(first) && !sheet.follows_empty_line(id) &&
         sheet.follows_empty_line(sheet.words[word]);
}

// The lines of a comment cannot move, so its first stays if the last lines up with it.
bool CommentPlacer::is_shaped_in_place(AtomId id) const {
  constexpr std::uint32_t kWidestOpener = 3;
  if (!page_.sheet.atoms[id].holds_line_end) return false;
  std::string_view text = page_.sheet.text_of(id);
  text = text.substr(0, text.find_last_not_of("\r\n") + 1);
  const std::size_t line_end = text.find_last_of("\r\n");
  if (line_end == std::string_view::npos) return false;
  text.remove_prefix(line_end + 1);
  const std::uint32_t last =
      column_after(text.substr(0, text.find_first_not_of(" \t")), 0, page_.habits.old_tab);
  return last >= page_.old_columns[id] && last <= page_.old_columns[id] + kWidestOpener;
}

void CommentAligner::take_comment(AtomId id) {
  const std::vector<Atom>& atoms = page_.sheet.atoms;
  const bool ends_line = atoms[id + 1].starts_line || id + 2 == atoms.size();
  if (!ends_line) return;
  if (joins_group(id)) return group_.push_back(id);
  if (atoms[id].starts_line) return;
  align_group();
  group_ = {id};
}

bool CommentAligner::joins_group(AtomId id) const {
  if (group_.empty() || page_.old_columns[id] != page_.old_columns[group_.back()]) return false;
  const Atom& atom = page_.sheet.atoms[id];
  // On a line of its own it goes on with the comment above, unless it is in line with the code.
  if (atom.starts_line) {
    return group_.back() + 1 == id && !page_.sheet.follows_empty_line(id) &&
           page_.habits.margins[page_.sheet.atoms[id + 1].line].columns != page_.old_columns[id];
  }
  const std::uint32_t distance = atom.line - page_.sheet.atoms[group_.back()].line;
  return distance == 1 || (distance <= kLinesBetweenComments &&
                           (old_padding(id) > 1 || old_padding(group_.back()) > 1));
}

std::uint32_t CommentAligner::old_padding(AtomId id) const {
  return page_.sheet.atoms[id].starts_line ? kNone : page_.old_columns[id] - page_.old_end(id - 1);
}

void CommentAligner::align_group() {
  if (group_.size() < 2) return;
  const std::vector<Atom>& atoms = page_.sheet.atoms;
  std::uint32_t padding = kNone;
  std::uint32_t widest = 0;
  bool has_moved = false;
  for (const AtomId id : group_) {
    if (atoms[id].starts_line) continue;
    padding = std::min(padding, old_padding(id));
    widest = std::max(widest, page_.new_end(id - 1));
    has_moved |= page_.new_columns[id] != page_.new_columns[group_.front()] ||
                 (page_.habits.keeps_columns() && page_.new_end(id - 1) != page_.old_end(id - 1));
  }
  const std::uint32_t column = widest + std::max(padding, 1U);
  for (const AtomId id : group_) {
    std::optional<Blanks>& blanks = page_.gaps[id].blanks;
    if (atoms[id].starts_line) {
      const std::uint32_t tabs =
          std::min(blanks ? blanks->tabs : 0, column / page_.habits.wanted.width);
      blanks = {tabs, column - tabs * page_.habits.wanted.width};
      if (!has_moved) blanks.reset();
    } else if (has_moved) {
      blanks = {0, column - page_.new_end(id - 1)};
    }
  }
}

}  // namespace inkling::formatting
