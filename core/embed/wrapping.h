// How an embedded text sits in its token. In `r#"a"#`, three bytes open it and `"#` closes it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/text/text_map.h"

namespace inkling {

struct Wrapping {
  Offset opener_size = 0;
  std::string close;
  // It hides the character after it. Where it is the close, that is written twice.
  std::string escape;
  // What each line starts with, and is no part of the text.
  std::string margin;
  bool holds_line_ends = true;

  Range content_of(Range token) const {
    return {token.start + opener_size, token.end - static_cast<Offset>(close.size())};
  }
  // Every byte of the content is one of the text.
  bool is_plain() const { return escape.empty() && margin.empty(); }
  // Whether the text can be put into the content as it is.
  bool takes(std::string_view text) const;
  bool operator==(const Wrapping&) const = default;
};

// All but the margin, for a valid token.
Wrapping find_wrapping(const Snapshot& snapshot, const Token& token);

// For a range of the content. Unless the wrapping is plain, each end is that of a line or of the
// content.
std::vector<Run> runs_of(const Text& text, Range range, const Wrapping& wrapping);

}  // namespace inkling
