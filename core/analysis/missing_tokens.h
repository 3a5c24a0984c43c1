// What the tokens that a repair inserted mean in the text: which opener they close, and how a quick
// fix writes them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/analysis/problems.h"
#include "core/parser/tree/syntax_error.h"

namespace inkling {

struct Unclosed {
  // A bracket, or the first token of a block such as `if ... end`.
  Token opener;
  KindId closer = kInvalidKind;
};

// For the first closer that the error's mend inserts, if there is one.
std::optional<Unclosed> find_unclosed(const Snapshot& snapshot, const SyntaxError& error);

// Writes `kinds` before the token at the syntax index `place`. A block's closer gets a line of its
// own. There is nothing if one of the kinds has no fixed text.
std::optional<Insertion> insertion_for(const Snapshot& snapshot, std::uint32_t place,
                                       std::span<const KindId> kinds,
                                       const std::optional<Unclosed>& unclosed);

}  // namespace inkling
