#include "core/format/spaces.h"

#include <algorithm>
#include <string_view>

#include "core/analysis/words.h"

namespace inkling::formatting {
namespace {

// A column of a table may skip so many lines, and is followed for so many.
constexpr std::uint32_t kLinesSkipped = 3;
constexpr int kRowsFollowed = 32;
constexpr std::uint32_t kLinesBetweenComments = 8;

bool is_dropped_comma(const Sheet& sheet, AtomId atom) {
  return sheet.atoms[atom].form == Atom::Form::kScrap && sheet.text_of(atom) == ",";
}

// The atom of a line that stands in one column with `atom`, by its start or its end.
AtomId partner_in(const Page& page, std::uint32_t line, AtomId atom) {
  const std::vector<Atom>& atoms = page.sheet.atoms;
  const auto is_alike = [&](AtomId other) {
    if (other == kNone || atoms[other].starts_line || page.sheet.gap_before(other).empty())
      return false;
    const bool are_plain =
        !page.style.kind(atoms[other].kind).is_sign && !page.style.kind(atoms[atom].kind).is_sign;
    return are_plain || atoms[other].kind == atoms[atom].kind ||
           atoms[other - 1].kind == atoms[atom - 1].kind;
  };
  const AtomId by_start = page.atom_at_column(line, page.old_columns[atom]);
  if (is_alike(by_start)) return by_start;
  const AtomId after = page.atom_at_column(line, page.old_end(atom));
  if (after == kNone || atoms[after].starts_line || !page.sheet.gap_before(after).empty())
    return kNone;
  return is_alike(after - 1) && atoms[after - 1].kind == atoms[atom].kind ? after - 1 : kNone;
}

}  // namespace

Pad pad_between(const Page& page, WordId second) {
  const Sheet& sheet = page.sheet;
  const Wish& left = page.plan.wishes[second - 1];
  const Wish& right = page.plan.wishes[second];
  const AtomId atom = sheet.words[second];
  const KindStyle& left_kind = page.style.kind(sheet.atoms[atom - 1].kind);
  const KindStyle& right_kind = page.style.kind(sheet.atoms[atom].kind);
  const Pad pad = std::max(left.after, right.before);
  const auto touches = [&](AtomId id) { return sheet.gap_before(id).empty(); };

  // `for (;;)` and `{a,}`
  if (left_kind.is_separator && !is_marked(pad) &&
      (right_kind.is_separator || (right_kind.closes != 0 && pad == Pad::kSpace))) {
    return Pad::kAny;
  }
  if (pad == Pad::kMarkedSpace && right.tie == Tie::kCloser && right_kind.closes != 0 &&
      right.other + 1 == second) {
    return Pad::kMarkedTight;
  }
  if (pad == Pad::kBalanced) {
    const AtomId sign = left.after == Pad::kBalanced ? atom - 1 : atom;
    return touches(sign) && touches(sign + 1) ? Pad::kAny : Pad::kSpace;
  }
  // `int* p`
  if (pad == Pad::kClose && left.is_prefix && atom > 1 && touches(atom - 1) &&
      !sheet.atoms[atom - 1].starts_line && ends_in_word_character(sheet.text_of(atom - 2))) {
    return Pad::kAny;
  }
  return pad;
}

std::uint32_t spaces_before(const Page& page, AtomId atom, WordId next_word) {
  const Sheet& sheet = page.sheet;
  const std::uint32_t as_it_is = sheet.gap_before(atom).empty() ? 0 : 1;
  if ((page.holds[atom] & kHoldSpace) != 0) return as_it_is;
  const bool is_word = atom == sheet.words[next_word];
  Pad pad = Pad::kAny;
  if (is_word && sheet.atoms[atom - 1].form == Atom::Form::kWord) {
    pad = pad_between(page, next_word);
  } else if (is_dropped_comma(sheet, atom)) {
    pad = Pad::kTight;
  } else if (is_word && is_dropped_comma(sheet, atom - 1)) {
    pad = std::max(Pad::kSpace, page.plan.wishes[next_word].before);
  }
  if (pad == Pad::kAny) return as_it_is;
  return pad == Pad::kSpace || pad == Pad::kMarkedSpace ? 1 : 0;
}

// Two wide gaps above one another may be chance. A table has gaps of different widths.
bool is_padding(const Page& page, AtomId atom) {
  const Sheet& sheet = page.sheet;
  const std::string_view gap = sheet.gap_text(atom);
  const bool has_tab = gap.find('\t') != std::string_view::npos;
  for (const std::uint32_t direction : {UINT32_MAX, 1U}) {
    std::uint32_t skipped = 0;
    int rows = 0;
    for (std::uint32_t line = sheet.atoms[atom].line + direction;
         line < sheet.lines.size() && skipped <= kLinesSkipped; line += direction) {
      const AtomId partner = partner_in(page, line, atom);
      if (partner == kNone) {
        ++skipped;
        continue;
      }
      if (has_tab || sheet.gap_before(partner).size() != gap.size() || ++rows == kRowsFollowed) {
        return true;
      }
      skipped = 0;
    }
  }
  return false;
}

void CommentAligner::take(AtomId id) {
  const std::vector<Atom>& atoms = page_.sheet.atoms;
  if (id + 1 == atoms.size()) return align_group();
  const bool ends_line = atoms[id + 1].starts_line || id + 2 == atoms.size();
  if (atoms[id].form != Atom::Form::kTrivia || !ends_line) return;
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
    return group_.back() + 1 == id && atom.breaks <= 1 &&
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
                 page_.new_end(id - 1) != page_.old_end(id - 1);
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
