// What the server remembers of the token array that a client holds: not the tokens, only how many
// lie in each block of the text.
//
// A block ends one byte into its last token, from which the next block's first token is counted.
// So a block's integers depend on nothing outside those two, and a delta encodes just the blocks
// that changes have touched.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/text/range.h"
#include "core/text/sum_list.h"

namespace inkling {

struct TokenBlock {
  // The last block also counts the end of the text as a byte.
  Offset bytes = 0;
  std::uint32_t tokens = 0;
  // 1 if the block has changed; in a sum, how many have.
  std::uint32_t stale = 0;

  TokenBlock sum() const { return *this; }
  TokenBlock operator+(const TokenBlock& other) const {
    return {bytes + other.bytes, tokens + other.tokens, stale + other.stale};
  }
};

class TokenLedger {
 public:
  // Tokens that start in `bytes` replace the client's `tokens`.
  struct StaleBlock {
    std::size_t index = 0;
    Range bytes;
    RangeOf<struct SentTokenUnit> tokens;
  };

  // Whether the client's array of this id is the one remembered.
  bool knows(const std::string& result_id) const;
  void forget();

  void note_change(Change change);
  // In order.
  std::vector<StaleBlock> stale_blocks() const;

  // These record an answer, and `next_result_id` names it. Replace blocks from the last to the
  // first, since that moves the indexes after them.
  void replace_all(std::vector<TokenBlock> blocks);
  void replace(const StaleBlock& stale, std::vector<TokenBlock> blocks);
  const std::string& next_result_id();

 private:
  SumList<TokenBlock> blocks_;
  std::string result_id_;
};

}  // namespace inkling
