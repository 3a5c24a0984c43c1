// What patterns and specials match, seen through the real tokenizer.
#include "core/language/language.h"
#include "tests/core/grammar/read_helpers.h"

namespace inkling::grammar_tests {
namespace {

// The text of the first token, if that is a valid A.
std::string first_match(const std::string& grammar, const std::string& text) {
  const LoadResult loaded = load_language({"t.inkling", "%strict\n" + grammar});
  if (!loaded.language) return "refused: " + loaded.sources.problems.at(0).message;
  Chain chain = loaded.language->make_chain();
  chain.push(text, true);
  Batch batch;
  if (!chain.pull(batch)) return "";
  const Token token = batch.tokens().front();
  const bool is_match =
      token.is_valid() && loaded.language->grammar().tokens[token.kind].name == "A";
  return is_match ? text.substr(0, token.end) : "";
}

struct MatchCase {
  std::string grammar;
  std::string text;
  std::string match;
};

void check_matches(const std::vector<MatchCase>& cases) {
  for (const auto& [grammar, text, match] : cases)
    EXPECT_EQ(first_match(grammar, text), match) << grammar;
}

TEST(Patterns, SetsAndEscapes) {
  check_matches({
      {R"(A: /\w+/)", "gro\u0308ße_部2-", "gro\u0308ße_部2"},
      {R"(A: /\d+/)", "12\u0663", "12"},
      {R"(A: /x\s+\S/)", "x \u00A0\nyy", "x \u00A0\ny"},
      {R"(A: /.+/)", "a🦊\r\n", "a🦊"},
      {R"(A: /.+/s)", "a\r\n", "a\r\n"},
      {R"(A: /[^\W\d]+/)", "aé1", "aé"},
      {R"(A: /[+\]/-]+/)", "+]/-,", "+]/-"},
      {R"(A: /\p{Greek}\P{L}/)", "λ1", "λ1"},
      {R"(A: /\x41\u00e9\u{1F98A}\/\t\e/)", "Aé🦊/\t\x1B", "Aé🦊/\t\x1B"},
      {R"(A: /a{b}/)", "a{b}", "a{b}"},
  });
}

TEST(Patterns, LetterCase) {
  check_matches({
      {"A: /0x[a-f]+é/i", "0XaFÉ", "0XaFÉ"},
      {"A: /[^a]+/i", "bA", "b"},
      {"A: \"a\"i \"b\"", "Ab", "Ab"},
      {"A: \"a\"i \"b\"", "AB", ""},
      {"%ignorecase\nA: \"größe\"", "GRÖßE", "GRÖßE"},
  });
}

TEST(Patterns, RepeatsAndEnds) {
  check_matches({
      {"A: /a{2,3}/", "aaaa", "aaa"},
      {"A: /a{2,}/", "ab", ""},
      {"A: /ba{,2}/", "baaa", "baa"},
      {"A: /a|ab/", "ab", "ab"},
      {"A: /<.*?>/", "<a><b>", "<a>"},
      {"A: \"<\" /./*? \">\"", "<a><b>", "<a>"},
      {"A: /a+$/", "aa\r\n", "aa"},
      {"A: /a+$/", "aab", ""},
      {"A: /a+(?!b)/", "aab", "a"},
      {"A: /a\\z/", "a\n", ""},
      {"A: \"a\" EOF", "a", "a"},
      {R"(A: /(?:r)(['"])/ ... /\1/)", "r'a\"b'c'", "r'a\"b'"},
  });
}

TEST(Patterns, SpecialsOfSeveralWords) {
  check_matches({
      {"A: \"order by\"", "order \n\tby,", "order \n\tby"},
      {"A: \"order by\"", "order bytes", ""},
      {"A: \"order by\"", "orderby", ""},
      {"A: \"not =\"", "not =x", "not ="},
      {"%newlines\nA: \"else if\"", "else\nif", ""},
  });
}

}  // namespace
}  // namespace inkling::grammar_tests
