// How a text is indented now, and so how it is to be where nothing else says.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "core/format/format.h"
#include "core/format/plan.h"

namespace inkling::formatting {

// Tabs, and then spaces.
struct Blanks {
  std::uint32_t tabs = 0;
  std::uint32_t spaces = 0;
};

struct OldMargin {
  Blanks blanks;
  std::uint32_t columns = 0;
};

struct Habits {
  Habits(const Sheet& sheet, const Plan& plan, const Style& style,
         std::optional<Indentation> asked_for);

  std::uint32_t columns(Blanks blanks) const { return blanks.tabs * wanted.width + blanks.spaces; }
  // A tab that stays among spaces is as wide as it was.
  std::uint32_t new_tab() const { return wanted.uses_tabs ? wanted.width : old_tab; }
  // Else a column of the old text says nothing of one in the new.
  bool keeps_columns() const { return new_tab() == old_tab; }
  Blanks deeper(Blanks blanks) const;

  Indentation wanted;
  // Of the text as it is: the columns of a tab and of a level, and the margin of each line.
  std::uint32_t old_tab = 8;
  std::uint32_t old_level = 0;
  std::vector<OldMargin> margins;
  bool has_tabs = false;
  bool has_indentation = false;
  // The sections that this text indents somewhere.
  std::set<PartId> indented_sections;
  // Where the defaults are only a guess, margins may mean what the grammar does not show. Those of
  // the outermost items may be all the structure there is, as in assembly, or every column may
  // count, as on a punched card.
  bool keeps_outermost = false;
  bool keeps_all = false;

 private:
  void measure_margins(const Sheet& sheet, std::optional<Indentation> asked_for);
  void find_level(const Sheet& sheet, const Plan& plan);
  void find_meaning(const Sheet& sheet, const Plan& plan, const Style& style);
};

// The word starts a line that ends in a colon, as `case 1:` and `public:` do.
bool starts_label(const Sheet& sheet, WordId word);

}  // namespace inkling::formatting
