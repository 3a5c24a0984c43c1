// Each file in corpus/ is a grammar and then cases: `=== name`, an input, `---`, and the tree with
// any errors. To rewrite the results, run with INKLING_UPDATE_CORPUS=1 and read the difference.
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "tests/core/parser/parsed.h"

namespace inkling {
namespace {

// `(rule child...)`, where a token is its text, with `@class` and `/name` for its role.
std::string show_parse(const LanguagePtr& language, const std::string& text) {
  const Grammar& grammar = language->grammar();
  const std::vector<Token> tokens = syntax_tokens(*language, text);
  const Parsed parsed(language, text);
  const std::vector<Role> roles = parsed.roles();
  const auto text_of = [&](std::uint32_t token) {
    if (token == tokens.size()) return std::string();
    const Token& found = tokens[token];
    const bool is_layout = found.kind >= kNewlineKind && found.kind <= kDedentKind;
    return is_layout ? grammar.tokens[found.kind].name
                     : text.substr(found.start, found.end - found.start);
  };

  std::string shown;
  std::uint32_t next = 0;
  std::vector<std::uint32_t> ends;
  const auto show_until = [&](std::uint32_t end) {
    for (; next < end; ++next) {
      shown += ' ' + text_of(next) + (roles[next].as_name ? "/name" : "");
      if (roles[next].token_class) shown += '@' + class_name(*roles[next].token_class);
    }
  };
  const auto close_down_to = [&](std::uint32_t depth) {
    for (; ends.size() > depth; ends.pop_back()) {
      show_until(ends.back());
      shown += ')';
    }
  };
  for (const SyntaxNode& node : parsed.parser.tree().nodes()) {
    close_down_to(node.depth);
    show_until(node.tokens.start);
    shown += (node.depth > 0 ? " (" : "(") + grammar.rules[node.rule].name;
    ends.push_back(node.tokens.end);
  }
  close_down_to(0);
  for (const SyntaxError& error : parsed.errors().first) {
    shown += "\ntoken " + std::to_string(error.token) + ": " +
             describe_error(grammar, error, text_of(error.token));
  }
  return shown + '\n';
}

TEST(ParserCorpus, GivesTheListedTreesAndErrors) {
  std::size_t cases = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(INKLING_SOURCE_DIR "/tests/core/parser/corpus")) {
    const std::string listed = documents::contents_of(file.path().string());
    std::size_t start = listed.find("\n=== ");
    std::string actual = listed.substr(0, start);
    const bool is_antlr = actual.starts_with("grammar ");
    const LanguagePtr language =
        documents::language_of(actual, file.path().string() + (is_antlr ? ".g4" : ".inkling"));
    for (; start != std::string::npos; ++cases) {
      const std::size_t input = listed.find('\n', start + 1) + 1;
      const std::size_t result = listed.find("\n---\n", start) + 5;
      actual += listed.substr(start, result - start);
      actual += show_parse(language, listed.substr(input, result - 4 - input));
      start = listed.find("\n=== ", result - 1);
    }
    if (std::getenv("INKLING_UPDATE_CORPUS") != nullptr) std::ofstream(file.path()) << actual;
    EXPECT_EQ(actual, listed) << file.path();
  }
  EXPECT_GT(cases, 40U);
}

}  // namespace
}  // namespace inkling
