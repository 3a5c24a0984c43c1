// What may be formatted while someone types. It is only text that they have finished with: no line
// break comes or goes, nothing at or after the caret changes, and doubt means no edit. The results
// hold no refusal, since nobody asked.
#pragma once

#include "core/analysis/snapshot.h"
#include "core/format/format.h"
#include "core/text/deadline.h"

namespace inkling {

// In a larger document, a finished line is left alone: formatting reads the whole text.
inline constexpr Offset kMaxBytesFormattedOnType = 256 << 10;

// After a line end: the spaces in the line above the caret. Its margin changes too if the formatter
// and the lines above it agree on another.
Sliced<FormatResult> format_finished_line(const Snapshot& snapshot, Offset caret,
                                          Indentation indentation);

// After a closing bracket that starts its line: the margin of its opener's line.
Sliced<FormatResult> line_up_closer(const Snapshot& snapshot, Offset caret);

}  // namespace inkling
