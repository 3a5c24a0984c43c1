// A parser with its input, for tests that think in kinds.
#pragma once

#include <algorithm>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/parser/parser.h"
#include "core/text/text.h"
#include "tests/support/documents.h"

namespace inkling {

using documents::LanguagePtr;

class KindList final : public KindSource {
 public:
  explicit KindList(std::vector<KindId> list) : kinds(std::move(list)) {}

  std::uint32_t size() const override { return static_cast<std::uint32_t>(kinds.size()); }
  std::size_t read(std::uint32_t first, std::span<KindId> out) const override {
    if (first >= kinds.size()) return 0;
    const std::size_t count = std::min(out.size(), kinds.size() - first);
    std::copy_n(kinds.data() + first, count, out.data());
    return count;
  }

  std::vector<KindId> kinds;
};

inline std::vector<Token> syntax_tokens(const Language& language, std::string_view text) {
  TokenStore store(language.make_chain());
  store.advance(Text(text), Deadline::never());
  std::vector<Token> tokens;
  store.read(0, store.size(), tokens);
  std::erase_if(tokens, [](const Token& token) { return token.trivia; });
  return tokens;
}

inline std::vector<KindId> kinds_of(const Language& language, std::string_view text) {
  std::vector<KindId> kinds;
  for (const Token& token : syntax_tokens(language, text)) kinds.push_back(token.kind);
  return kinds;
}

struct Parsed {
  Parsed(std::shared_ptr<PredictionCache> cache, std::vector<KindId> kinds,
         ParseOptions options = {})
      : input(std::move(kinds)), parser(std::move(cache), options) {
    finish();
  }
  Parsed(const LanguagePtr& language, std::string_view text, ParseOptions options = {})
      : Parsed(make_prediction_cache(language->syntax()), kinds_of(*language, text), options) {}

  void replace(SyntaxRange tokens, const std::vector<KindId>& kinds) {
    const auto start = input.kinds.begin() + tokens.start;
    input.kinds.insert(input.kinds.erase(start, start + tokens.size()), kinds.begin(), kinds.end());
    parser.note_edit({tokens.start, tokens.end, tokens.start + static_cast<Offset>(kinds.size())});
  }
  const ParseReport& finish() { return report = *parser.advance(input, Deadline::never()); }

  SyntaxErrors errors() const { return parser.tree().errors(SIZE_MAX); }
  std::vector<Role> roles() const { return parser.tree().roles({0, input.size()}); }

  std::uint32_t changed_role_count() const {
    std::uint32_t count = 0;
    for (const SyntaxRange range : report.changed_roles) count += range.size();
    return count;
  }

  KindList input;
  Parser parser;
  ParseReport report;
};

inline void PrintTo(const SyntaxNode& node, std::ostream* out) {
  *out << node.rule << '@' << node.depth << ':' << node.tokens.start << '-' << node.tokens.end;
}

}  // namespace inkling
