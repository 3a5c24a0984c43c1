// Runs chains, and shows their tokens as text.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "core/tokenizer/chain.h"
#include "core/tokenizer/describe_fault.h"
#include "tests/support/documents.h"

namespace inkling {

inline void PrintTo(const Token& token, std::ostream* out) {
  *out << '[' << token.start << ',' << token.end << ") kind " << token.kind << " mode "
       << int{token.mode} << " fault " << static_cast<int>(token.fault)
       << (token.partial ? " partial" : "");
}

using documents::bundled;
using documents::language_of;
using documents::LanguagePtr;
using documents::times;

// With offsets in the whole text. `piece_size` gives the size of each piece in turn.
inline std::vector<Token> tokenize(Chain chain, std::string_view text,
                                   const std::function<std::size_t()>& piece_size = {}) {
  std::vector<Token> tokens;
  Batch batch;
  for (bool is_final = false; !is_final;) {
    const std::size_t size = piece_size ? piece_size() : text.size() + 1;
    is_final = size > text.size();
    chain.push(text.substr(0, size), is_final);
    text.remove_prefix(std::min(size, text.size()));
    while (chain.pull(batch)) {
      for (const Token& token : batch.tokens()) tokens.push_back(moved_by(token, batch.start));
    }
  }
  return tokens;
}

inline std::size_t one_byte() {
  return 1;
}

// With it in front, the default link is not alone, and so takes its plain path.
struct IdleLink : Link {
  void scan(Cursor& /*cursor*/) override {}
};

inline Chain plain_chain(const Language& language) {
  return language.make_chain(ChainBuilder().then(IdleLink()).then_default());
}

// Such as `let NAME(x) INVALID(-)*!`, where `*` is incomplete and `!` is invalid.
inline std::string show(const Grammar& grammar, std::string_view text,
                        const std::vector<Token>& tokens) {
  std::string shown;
  for (const Token& token : tokens) {
    const std::string& name = grammar.tokens[token.kind].name;
    const std::string_view bytes = text.substr(token.start, token.end - token.start);
    shown += (shown.empty() ? "" : " ") + name;
    if (bytes != name && token.kind != kNewlineKind && !bytes.empty()) {
      shown += "(" + std::string(bytes) + ")";
    }
    shown += token.partial ? "*" : "";
    shown += token.is_valid() ? "" : "!";
  }
  return shown;
}

// It also checks that the tokens are the same a byte at a time, and on the plain path.
inline std::string show(const LanguagePtr& language, std::string_view text) {
  const std::vector<Token> tokens = tokenize(language->make_chain(), text);
  EXPECT_EQ(tokenize(language->make_chain(), text, one_byte), tokens) << text;
  EXPECT_EQ(tokenize(plain_chain(*language), text), tokens) << text;
  return show(language->grammar(), text, tokens);
}

inline std::string first_error(const LanguagePtr& language, std::string_view text) {
  for (const Token& token : tokenize(language->make_chain(), text)) {
    if (token.is_valid()) continue;
    return describe_fault(language->lexicon(), token,
                          text.substr(token.start, token.end - token.start));
  }
  return "";
}

}  // namespace inkling
