// What a guard means. It is judged from the tokens ahead alone, never from the parse, so the reader
// and the parser share this.
#pragma once

#include <cstdint>
#include <span>

#include "core/grammar/grammar.h"

namespace inkling {

struct TokenAhead {
  KindId kind = kEndOfInputKind;
  Spacing spacing = kAnySpacing;
};

// It is open if it depends on a token or a spacing that is not known.
enum class GuardVerdict : std::uint8_t { kFails, kHolds, kOpen };

// `known` are the next tokens, as far as they are known.
GuardVerdict judge_guard(const Grammar& grammar, const Guard& guard,
                         std::span<const TokenAhead> known);

// For a `kToken` or a `kNotToken`. A %soft special also matches as the name that it looks like.
bool matches_kind(const Grammar& grammar, const Expr& token, KindId kind);

}  // namespace inkling
