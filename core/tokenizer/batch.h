// The tokens of one stretch of input. Reusing a batch reuses its memory.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/tokenizer/token.h"

namespace inkling {

class Batch {
 public:
  // Where the stretch starts in the whole input. The tokens' offsets count from here.
  std::uint64_t start = 0;
  // The stretch itself. It is valid until the chain is next used.
  std::string_view text;
  // The stretch reaches the end of input.
  bool is_last = false;

  std::span<Token> tokens() { return {slots_.data(), size_}; }
  std::span<const Token> tokens() const { return {slots_.data(), size_}; }
  std::string_view text_of(const Token& token) const {
    return text.substr(token.start, token.end - token.start);
  }

  Token& add(const Token& token) {
    Token* slot = make_room(1);
    ++size_;
    return *slot = token;
  }
  // Room for `count` more tokens, to be written and then kept with `resize`.
  Token* make_room(std::size_t count) {
    if (size_ + count > slots_.size()) [[unlikely]]
      grow(size_ + count);
    return slots_.data() + size_;
  }
  void resize(std::size_t size) {
    assert(size <= slots_.size());
    size_ = size;
  }
  void swap_tokens(Batch& other) {
    slots_.swap(other.slots_);
    std::swap(size_, other.size_);
  }

 private:
  [[gnu::noinline]] void grow(std::size_t size) {
    slots_.resize(std::max(size, 2 * slots_.size()));
  }

  std::vector<Token> slots_;
  std::size_t size_ = 0;
};

}  // namespace inkling
