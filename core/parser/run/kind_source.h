// The parser's whole view of a document: the kinds of the tokens that are not trivia. Every
// position in core/parser is an index into them, a syntax index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/grammar/grammar.h"
#include "core/tokenizer/token_store.h"

namespace inkling {

class KindSource {
 public:
  virtual ~KindSource() = default;

  virtual std::uint32_t size() const = 0;
  // Fills `out` with kinds from `first` on, and returns how many there were.
  virtual std::size_t read(std::uint32_t first, std::span<KindId> out) const = 0;
};

class StoredKinds final : public KindSource {
 public:
  explicit StoredKinds(const TokenStore& tokens) : tokens_(tokens) {}

  std::uint32_t size() const override { return tokens_.syntax_size(); }
  std::size_t read(std::uint32_t first, std::span<KindId> out) const override {
    return tokens_.read_kinds(first, out);
  }

 private:
  const TokenStore& tokens_;
};

}  // namespace inkling
