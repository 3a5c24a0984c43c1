// Edits as a unified diff, which `git apply` and `patch -p1` accept. It is made from the edits and
// searches for nothing, so it costs the length of the text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/format/format.h"

namespace inkling::cli {

struct DiffStyle {
  // Control characters become escapes. The diff is then only for reading.
  bool is_for_terminal = false;
  bool colour = false;
};

// The edits are in order and apart.
void append_unified_diff(std::string& out, std::string_view file, std::string_view text,
                         const std::vector<FormatEdit>& edits, DiffStyle style);

}  // namespace inkling::cli
