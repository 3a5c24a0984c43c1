// Reads stored tokens by syntax index, quickly if the indices rise. The store must stay as it is.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/tokenizer/store/token_store.h"

namespace inkling {

class SyntaxTokenWindow {
 public:
  // It reads ahead no further than `end`.
  SyntaxTokenWindow(const TokenStore& tokens, std::uint32_t end) : tokens_(tokens), end_(end) {}

  // The index is below `end` and the store's `syntax_size()`.
  const Token& at(std::uint32_t index) {
    if (index - start_ >= window_.size()) {
      const std::uint32_t first = tokens_.index_of_syntax(index);
      start_ = index;
      window_.clear();
      tokens_.read(first, first + std::min(kSize, end_ - index), window_);
      std::erase_if(window_, [](const Token& token) { return token.trivia; });
    }
    return window_[index - start_];
  }

 private:
  static constexpr std::uint32_t kSize = 256;

  const TokenStore& tokens_;
  std::uint32_t end_;
  std::uint32_t start_ = 0;
  std::vector<Token> window_;
};

}  // namespace inkling
