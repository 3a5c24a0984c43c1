#include "core/language/language.h"

#include <gmock/gmock.h>

#include "core/text/utf8.h"

namespace inkling {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Each as `place: message`.
std::vector<std::string> problems_of(const std::string& grammar) {
  std::vector<std::string> problems;
  for (const GrammarProblem& problem : load_language({"t.inkling", grammar}).sources.problems) {
    const Range range = problem.place.range;
    problems.push_back(grammar.substr(range.start, range.size()) + ": " + problem.message);
  }
  return problems;
}

TEST(LoadLanguage, WarnsOfATokenThatNeverWins) {
  EXPECT_THAT(problems_of("WORD: /[a-z]+/\nSHORT: /[a-z]{2}/"),
              ElementsAre("SHORT: SHORT is never a token: it is shadowed by WORD. Move it up, or "
                          "make them differ"));
  EXPECT_THAT(problems_of("SHORT: /[a-z]{2}/\nWORD: /[a-z]+/"), IsEmpty());
  EXPECT_THAT(problems_of("WORD: /[a-z]+/\nCALL: /[a-z]+(?=\\()/"), IsEmpty());
  EXPECT_THAT(problems_of("WORD: LETTER+\nLETTER: /[a-z]/"), IsEmpty());
}

TEST(LoadLanguage, ReportsEveryKindOfProblemInOneRunAndInOrder) {
  EXPECT_THAT(problems_of("A: /a+/\nB: /aa/\nstart: A B missing"),
              ElementsAre(HasSubstr("shadowed"), HasSubstr("missing")));
}

TEST(LoadLanguage, RefusesRulesThatAreTooLargeByName) {
  EXPECT_THAT(problems_of("OK: /a{1000}/\nHUGE: /((b{1000}){1000}){1000}/"),
              ElementsAre(testing::AllOf(HasSubstr("HUGE: too large"), HasSubstr("30000"))));
  std::string doubling = "_F0: /ab/\n";
  for (int i = 1; i <= 60; ++i) {
    const std::string part = " _F" + std::to_string(i - 1);
    doubling.append("_F").append(std::to_string(i)).append(":").append(part).append(part) += '\n';
  }
  EXPECT_THAT(problems_of(doubling + "T: _F60"), ElementsAre(HasSubstr("T: too large")));
}

TEST(LoadLanguage, RefusesTooManyDifferentCharacters) {
  std::string grammar = "%specials";
  for (char32_t character = 0x4E00; character < 0x4E00 + 9000; ++character) {
    append_utf8(grammar += " \"", character);
    grammar += '"';
  }
  EXPECT_THAT(problems_of(grammar), ElementsAre(HasSubstr("more than 8192 sets of characters")));
}

TEST(LoadLanguage, LoadsAGrammarWhoseAutomatonWouldExplode) {
  const LoadResult result = load_language({"t.inkling", "T: /[ab]*a[ab]{40}/"});
  ASSERT_TRUE(result.language);
  EXPECT_TRUE(result.language->make_chain().is_slow());
}

TEST(LoadLanguage, NamesTheLanguageEvenWithErrors) {
  const LoadResult result =
      load_language({"t.inkling", "%language toy\n%include \"other.inkling\""});
  EXPECT_FALSE(result.language);
  EXPECT_EQ(result.name, "toy");
  EXPECT_THAT(result.file_patterns, ElementsAre("*.toy"));
}

}  // namespace
}  // namespace inkling
