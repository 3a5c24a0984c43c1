// Lays out a sheet by its plan, in linear time. As in Wadler's printer, groups are settled from the
// outside in: one stays on its line if it fits there, up to the next place where a line can break.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/format/format.h"
#include "core/format/holds.h"
#include "core/format/plan.h"

namespace inkling::formatting {

struct Print {
  // If no gap has changed, the rest is empty.
  bool has_changed = false;
  std::string text;
  // By atom.
  std::vector<Offset> starts;
};

// All that it is given must outlive the job.
Sliced<Print> print(const Sheet& sheet, const Plan& plan, const Style& style,
                    const std::vector<Hold>& holds, std::optional<Indentation> indentation);

}  // namespace inkling::formatting
