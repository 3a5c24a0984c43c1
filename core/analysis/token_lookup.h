// Between bytes, tokens and the parser's syntax indices.
#pragma once

#include <cstdint>
#include <optional>

#include "core/text/range.h"
#include "core/tokenizer/incomplete.h"
#include "core/tokenizer/token_store.h"

namespace inkling {

// NEWLINE, INDENT and DEDENT, which users do not see as text.
inline bool is_layout_kind(KindId kind) {
  return kind == kNewlineKind || kind == kIndentKind || kind == kDedentKind;
}

// The index of the token that holds the byte at `offset`, unless it is layout.
std::optional<std::uint32_t> token_holding(const TokenStore& tokens, Offset offset);
// That token, or else the one that ends at `offset`.
std::optional<std::uint32_t> token_touching(const TokenStore& tokens, Offset offset);

// The bytes of a range of syntax indices that is not empty.
Range bytes_of(const TokenStore& tokens, Range syntax);
// The same without the layout at either end. It is empty if there is nothing else.
Range visible_bytes_of(const TokenStore& tokens, Range syntax);

// The marked tokens, as syntax indices.
Range syntax_range_of(const TokenStore& tokens, const Mark& mark);

}  // namespace inkling
