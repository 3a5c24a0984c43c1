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
#include "core/parser/stored_kinds.h"
#include "core/text/text.h"
#include "tests/support/documents.h"

namespace inkling {

using documents::LanguagePtr;

class KindList final : public KindSource {
 public:
  KindList(std::vector<KindId> list, std::vector<Spacing> between = {})  // NOLINT(*explicit*)
      : kinds(std::move(list)), spacings(std::move(between)) {
    spacings.resize(kinds.size(), kSpaced);
  }

  std::uint32_t size() const override { return static_cast<std::uint32_t>(kinds.size()); }
  std::size_t read(std::uint32_t first, std::span<KindId> out) const override {
    if (first >= kinds.size()) return 0;
    const std::size_t count = std::min(out.size(), kinds.size() - first);
    std::copy_n(kinds.data() + first, count, out.data());
    return count;
  }
  void read_spacings(std::uint32_t first, std::span<Spacing> out) const override {
    std::copy_n(spacings.data() + first, out.size(), out.data());
  }

  void replace(SyntaxRange tokens, const KindList& list) {
    const auto splice = [tokens](auto& old, const auto& fresh) {
      const auto start = old.begin() + tokens.start;
      old.insert(old.erase(start, start + tokens.size()), fresh.begin(), fresh.end());
    };
    splice(kinds, list.kinds);
    splice(spacings, list.spacings);
  }
  KindList part(SyntaxRange tokens) const {
    return {{kinds.data() + tokens.start, kinds.data() + tokens.end},
            {spacings.data() + tokens.start, spacings.data() + tokens.end}};
  }

  std::vector<KindId> kinds;
  std::vector<Spacing> spacings;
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

inline KindList kind_list_of(const Language& language, std::string_view text) {
  const Text whole(text);
  KindList list(kinds_of(language, text));
  const std::vector<Token> tokens = syntax_tokens(language, text);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    list.spacings[i] = i == 0 ? kLineBreak : spacing_after(whole, tokens[i - 1], tokens[i].start);
  }
  return list;
}

struct Parsed {
  Parsed(std::shared_ptr<PredictionCache> cache, KindList kinds, ParseOptions options = {})
      : input(std::move(kinds)), parser(std::move(cache), options) {
    finish();
  }
  Parsed(const LanguagePtr& language, std::string_view text, ParseOptions options = {})
      : Parsed(make_prediction_cache(language->syntax()), kind_list_of(*language, text), options) {}

  void replace(SyntaxRange tokens, const std::vector<KindId>& kinds) {
    replace_with(tokens, KindList(kinds));
  }
  void replace_with(SyntaxRange tokens, const KindList& list) {
    input.replace(tokens, list);
    parser.note_edit({tokens.start, tokens.end, tokens.start + list.size()});
  }
  void respace(std::uint32_t token, Spacing spacing) {
    input.spacings[token] = spacing;
    parser.note_edit({}, {token, token + 1});
  }
  const ParseReport& finish() { return report = *parser.advance(input, Deadline::never()); }

  SyntaxErrors errors() const { return parser.tree().errors(SIZE_MAX); }
  std::vector<RemarkedNode> remarks(Severity severity) const {
    return parser.tree().remarks(severity, SIZE_MAX);
  }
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
