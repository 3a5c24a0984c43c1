// Layout for text that is not there yet: a new line, and the parts of a snippet.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/format/format.h"

namespace inkling {

// The blanks that a line should start with, if it starts at `line_start` and holds no token yet. It
// goes by the lines above as they stand, and their blocks may lack their closers. Nothing where the
// editor's own guess is as good: inside a token, in a continued line, or in a mode of text.
Sliced<std::optional<std::string>> indent_new_line_in_slices(
    const Snapshot& snapshot, Offset line_start, std::optional<Indentation> indentation);

// What stands before one part of a snippet.
struct PartGap {
  enum class Form : std::uint8_t { kNothing, kSpace, kLine };

  Form form = Form::kNothing;
  // For `kLine`: how many levels deeper than the snippet's first line.
  std::uint32_t depth = 0;

  bool operator==(const PartGap&) const = default;
};

// One gap for each part, the first being `kNothing`. The parts lie in the language's own grammar,
// in the order of a path through an alternative, which may go on into the rules that it calls. Each
// is a token, or anything else as a hole: a rule, a repeat, a choice. NEWLINE, INDENT and DEDENT
// may be among them: they get `kNothing`, and the part after them starts a line.
std::vector<PartGap> lay_out_parts(const Language& language, std::span<const Expr* const> parts);

}  // namespace inkling
