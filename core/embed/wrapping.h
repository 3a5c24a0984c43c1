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

  Range content_of(Range token) const {
    return {token.start + opener_size, token.end - static_cast<Offset>(close.size())};
  }
  // Every byte of the content is one of the text.
  bool is_plain() const { return escape.empty() && margin.empty(); }
  bool operator==(const Wrapping&) const = default;
};

// All but the margin, for a valid token.
Wrapping find_wrapping(const Snapshot& snapshot, const Token& token);

// Whether the text can take the place of that range of the token's content, mean there what it
// says, and leave the token whole. It is tried out.
bool can_write_in_token(const Text& host, const TokenStore& tokens, const Wrapping& wrapping,
                        Range range, std::string_view text, Range token);

// For a range of the content. Unless the wrapping is plain, each end is that of a line or of the
// content.
std::vector<Run> runs_of(const Text& text, Range range, const Wrapping& wrapping);

}  // namespace inkling
