#include "core/format/spaces.h"

#include <algorithm>
#include <string_view>

#include "core/analysis/words.h"

namespace inkling::formatting {
namespace {

// A column of a table may skip so many lines, and is followed for so many.
constexpr std::uint32_t kLinesSkipped = 3;
constexpr int kRowsFollowed = 32;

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

}  // namespace inkling::formatting
