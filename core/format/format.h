// Lays out a document by its grammar. Only whitespace between tokens changes: the result is read
// again, and is given out only if it has the same tokens and tree, and formats to itself. It costs
// a few passes over the document.
//
//   const FormatResult result = format_document(snapshot);
//   const std::string formatted = apply_edits(snapshot.text.str(), result.edits);
//
// The snapshot needs its tree, but no names. Its tokens must be those of the grammar's own chain.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/text/deadline.h"
#include "core/text/range.h"

namespace inkling {

struct Indentation {
  // The columns of one level, which is a tab with `uses_tabs`.
  std::uint32_t width = 4;
  bool uses_tabs = false;

  bool operator==(const Indentation&) const = default;
};

struct FormatOptions {
  // It counts unless %format gives one. With neither, the one that the text mostly has does.
  std::optional<Indentation> indentation;
  // Only the gaps on the lines that this touches change, their indentation included. A range that
  // ends at the start of a line leaves that line out, unless it is empty.
  std::optional<Range> range;
};

// It replaces whitespace with whitespace, and splits no CRLF.
struct FormatEdit {
  Range range;
  std::string text;

  bool operator==(const FormatEdit&) const = default;
};

struct FormatRefusal {
  Offset offset = 0;
  // Such as: formatting would change the token '-'.
  std::string reason;

  bool operator==(const FormatRefusal&) const = default;
};

struct FormatResult {
  // In order and apart. Each counts in the text as it was.
  std::vector<FormatEdit> edits;
  // The first syntax error or invalid token. The stretch around each one is left as it is.
  std::optional<Offset> first_error;
  // If set, there are no edits.
  std::optional<FormatRefusal> refusal;

  bool operator==(const FormatResult&) const = default;
};

FormatResult format_document(const Snapshot& snapshot, const FormatOptions& options = {});
Sliced<FormatResult> format_in_slices(const Snapshot& snapshot, const FormatOptions& options = {});

std::string apply_edits(std::string_view text, std::span<const FormatEdit> edits);

}  // namespace inkling
