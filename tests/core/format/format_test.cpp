// Options, refusals, mistakes in marks, and layout for typing.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "core/parser/tables/syntax_tables.h"
#include "tests/core/format/formatted.h"

namespace inkling::documents {
namespace {

TEST(Format, IndentationIsTheGrammarsThenTheCallersThenTheFiles) {
  const std::string rules = "block: \"{\" block* \"}\"\n";
  const std::string text = "{\n   {}\n}\n";
  const FormatOptions tabs{Indentation{8, true}};
  EXPECT_EQ(formatted(language_of(rules), text), text);
  EXPECT_EQ(formatted(language_of(rules), text, tabs), "{\n\t{}\n}\n");
  EXPECT_EQ(formatted(language_of(rules + "%format indent 2"), text, tabs), "{\n  {}\n}\n");
}

TEST(Format, ARangeCoversItsLinesAndGoesByThoseAround) {
  const std::string text = "a=1\n  if a then\nb=2  \nc=3\n  end\nd=4";
  EXPECT_EQ(formatted(bundled("lua"), text, {Indentation{2}, Range{17, 18}}),
            "a=1\n  if a then\n    b = 2\nc=3\n  end\nd=4");
  EXPECT_EQ(formatted(bundled("python"), "if a:\n b=1\n c=2\n", {Indentation{4}, Range{6, 11}}),
            "if a:\n b = 1\n c=2\n");
}

TEST(Format, EditsAreNoLargerThanWhatChanges) {
  const FormatResult result =
      format_result(bundled("lua"), "do\r\n a =1\r\nend\r\n", {Indentation{2}});
  EXPECT_EQ(result.edits, (std::vector<FormatEdit>{{{5, 5}, " "}, {{8, 8}, " "}}));
}

// The first token depends on all that follows it, so no gap near it is to blame.
TEST(Format, RefusesWithTheTokenThatWouldChange) {
  const LanguagePtr language =
      language_of("FAR: /a(?= b c d,e)/\nNAME: /[a-z]/\nfile: (FAR | NAME | \",\")*");
  EXPECT_EQ(formatted(language, "a b c d,e\n"),
            "refused at 0: formatting would change how 'a' is read as a token");
}

TEST(Format, DeepNestingGivesALinearResult) {
  const std::string text = times(20'000, "[12345,") + "1" + times(20'000, "]");
  EXPECT_LT(formatted(bundled("json"), text).size(), 2 * text.size());
}

TEST(Format, MarksChangeNothingForTheParserOrForNames) {
  const LanguagePtr plain = language_of(R"x(e: e ("+" | "-") e | "(" e* ")" | NAME)x");
  const LanguagePtr marked =
      language_of(R"x(e: (e[tight] ("+"[space] | "-"[line]) e)[fit] | "(" e[blank]* ")" | NAME)x");
  EXPECT_EQ(marked->syntax()->state_count(), plain->syntax()->state_count());
  EXPECT_FALSE(marked->syntax()->has_regions());
  EXPECT_TRUE(marked->grammar().names.kinds.empty());
}

TEST(Format, MistakesInMarksAndSettingsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a: NAME[space, tight after]", "'tight' cannot stand beside 'space'"},
      {"a: NAME[line, line before]", "'line' is written twice"},
      {"a: NAME[space left]", "expected 'before', 'after', ',' or ']'"},
      {"a: NAME[indent after]", "expected 'before', ',' or ']'"},
      {"a: NAME[fitt]", "unknown mark 'fitt'"},
      {"%format", "expected 'indent', 'width' or 'blank'"},
      {"%format indent 0", "expected a number from 1 to 16, or 'tab'"},
      {"%format width tab", "expected a number from 1 to 1000"},
      {"%format blank 99999999999", "expected a number from 0 to 100"},
      {"%format widht 80", "unknown setting 'widht'"},
      {"%format blank 1\n%format blank 2", "'blank' is written twice"}};
  for (const auto& [grammar, message] : cases) {
    const LoadResult result = load_language({"t.inkling", grammar});
    ASSERT_EQ(result.sources.problems.size(), 1) << grammar;
    EXPECT_THAT(result.sources.problems.front().message, testing::HasSubstr(message));
  }
}

}  // namespace
}  // namespace inkling::documents
