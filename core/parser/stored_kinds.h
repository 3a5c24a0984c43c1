// A document's stored tokens, as the parser sees them.
#pragma once

#include "core/parser/run/kind_source.h"
#include "core/text/text.h"
#include "core/tokenizer/store/token_store.h"

namespace inkling {

// The margin of what starts at `offset`.
Margin margin_at(const Text& text, Offset offset);

// What lies between the token `previous` and one that starts at `offset`.
Spacing spacing_after(const Text& text, const Token& previous, Offset offset);

class StoredKinds final : public KindSource {
 public:
  StoredKinds(const TokenStore& tokens, const Text& text) : tokens_(tokens), text_(text) {}

  std::uint32_t size() const override { return tokens_.syntax_size(); }
  std::size_t read(std::uint32_t first, std::span<KindId> out) const override {
    return tokens_.read_kinds(first, out);
  }
  void read_margins(std::uint32_t first, std::span<Margin> out) const override;
  void read_spacings(std::uint32_t first, std::span<Spacing> out) const override;
  void read_words(std::uint32_t first, std::span<std::string> out) const override;

 private:
  std::vector<Token> syntax_tokens(std::uint32_t first, std::size_t count) const;

  const TokenStore& tokens_;
  const Text& text_;
};

}  // namespace inkling
