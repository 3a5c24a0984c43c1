// A stretch of a document's text with its tokens, and what it takes to scan it again.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/text/range.h"
#include "core/tokenizer/chain.h"
#include "core/tokenizer/store/token_store.h"
#include "core/tokenizer/token.h"

namespace inkling {

struct TokenCounts {
  Offset bytes = 0;
  std::uint32_t tokens = 0;
  // The tokens that are not trivia.
  std::uint32_t syntax = 0;
  std::uint32_t faults = 0;
  // How far the scan looked, from the start.
  Offset reach = 0;

  TokenCounts operator+(const TokenCounts& next) const {
    return {bytes + next.bytes, tokens + next.tokens, syntax + next.syntax, faults + next.faults,
            std::max(reach, bytes + next.reach)};
  }
};

struct TokenChunk {
  // At its start.
  ChainState state;
  // Their offsets count from its start.
  std::vector<Token> tokens;
  TokenCounts counts;

  static TokenChunk of(ChainState state, std::span<const Token> tokens, Offset bytes, Offset reach);
  TokenCounts sum() const { return counts; }

  // Between the two numberings, within the chunk.
  std::uint32_t syntax_before(std::uint32_t index) const;
  std::uint32_t index_of_syntax(std::uint32_t syntax_index) const;
};

// What changed when `after` took the place of `before`. Both start at `start`, and cover `edit`.
TokenChange compare_chunks(std::span<const TokenChunk* const> before,
                           std::span<const TokenChunk* const> after, TokenCounts start,
                           Change edit);

}  // namespace inkling
