// The new layout while it is worked out, and all that it is worked out from.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/format/habits.h"
#include "core/format/holds.h"
#include "core/format/plan.h"

namespace inkling::formatting {

// What a gap becomes, as far as it is not held.
struct NewGap {
  std::uint32_t breaks = 0;
  // After its last line end, or all of it. Nothing keeps what is there.
  std::optional<Blanks> blanks;
};

struct Page {
  const Sheet& sheet;
  const Plan& plan;
  const Style& style;
  const std::vector<Hold>& holds;
  const Habits habits;

  // By atom.
  std::vector<NewGap> gaps;
  std::vector<std::uint32_t> old_columns;
  std::vector<std::uint32_t> new_columns;

  const Atom& atom_of(WordId word) const { return sheet.atoms[sheet.words[word]]; }
  const OldMargin& old_margin(WordId word) const { return habits.margins[atom_of(word).line]; }

  // The column after an atom that starts at `column`.
  std::uint32_t column_past(AtomId id, std::uint32_t column, std::uint32_t tab_width) const {
    const Atom& atom = sheet.atoms[id];
    return atom.is_plain ? column + (atom.end - atom.start)
                         : column_after(sheet.text_of(id), column, tab_width);
  }
  std::uint32_t old_end(AtomId id) const {
    return column_past(id, old_columns[id], habits.old_tab);
  }
  std::uint32_t new_end(AtomId id) const {
    return column_past(id, new_columns[id], habits.new_tab());
  }

  // The atom of a line that started in this column, or `kNone`.
  AtomId atom_at_column(std::uint32_t line, std::uint32_t column) const {
    const auto first = old_columns.begin() + sheet.lines[line].first;
    const auto last = old_columns.begin() + sheet.end_of_line(line);
    auto found = first;
    // Columns start again after a token that holds a line end, so this may miss.
    for (auto count = last - first; count > 1; count -= count / 2) {
      if (found[count / 2] <= column) found += count / 2;
    }
    return *found == column ? static_cast<AtomId>(found - old_columns.begin()) : kNone;
  }
};

}  // namespace inkling::formatting
