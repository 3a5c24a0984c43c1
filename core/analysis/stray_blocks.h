// A block that is indented by mistake has an error at its start, and leaves one DEDENT too many.
// The parser trips over that at the block's own end, or at the end of a block around it.
#pragma once

#include <cstdint>
#include <vector>

#include "core/parser/tree/syntax_error.h"
#include "core/tokenizer/token_store.h"

namespace inkling {

class StrayBlocks {
 public:
  explicit StrayBlocks(const TokenStore& tokens) : tokens_(tokens) {}

  // Call it with each error in turn.
  bool is_end_of_one(const SyntaxError& error);

 private:
  // Follows the depth up to `end`, a syntax index.
  void read_to(std::uint32_t end);

  const TokenStore& tokens_;
  std::uint32_t position_ = 0;
  // Only its differences count.
  std::int64_t depth_ = 0;
  // For each stray block whose end has had no error, the lowest depth since it began.
  std::vector<std::int64_t> lowest_;
};

}  // namespace inkling
