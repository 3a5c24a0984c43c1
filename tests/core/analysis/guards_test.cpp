// Guards, remarks and labels, as one who edits a document meets them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "core/analysis/completion.h"
#include "core/analysis/problems.h"
#include "tests/support/documents.h"

namespace inkling::documents {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

LanguagePtr guarded() {
  static const LanguagePtr language = language_of(R"g(
%brackets "(" ")" "{" "}"
%label expr "an expression"
%label NUMBER "a number"
COMMENT: "/*" ... "*/" -> skip
file: statement*
statement: "return" (%sameline expr)? end
         | "throw" %sameline expr end
         | "else" "{" statement* "}"
         | "elsif" expr end -> error("Write 'else if'")
         | "var" NAME end -> warn("'var' is old")
         | "{" statement* "}"
         | !("{" | "new" "(") expr end
end: ";" | %nextline | &"}"
expr: expr ">" %tight ">" expr | expr !%tight "and" expr
    | NAME | NUMBER | "{" "}" | "(" expr ")" | "new" ("(" ")" | "[" "]")
)g");
  return language;
}

// "<the underlined text> message", and after "=>" the text with the fix made.
std::vector<std::string> reports(const std::string& marked_text) {
  Document document = open(guarded(), marked_text);
  std::vector<std::string> lines;
  for (const Problem& problem : find_problems_and_warnings(*document.snapshot())) {
    std::string text = document.text().str();
    std::string line = problem.severity == Severity::kWarning ? "warning <" : "<";
    line += text.substr(problem.range.start, problem.range.size()) + "> " + problem.message;
    if (problem.insertion) {
      line += " => " + text.insert(problem.insertion->offset, problem.insertion->text);
    } else if (!problem.fixes.empty()) {
      line += " => " + text.replace(problem.range.start, problem.range.size(), problem.fixes[0]);
    }
    lines.push_back(line);
  }
  return lines;
}

std::set<std::string> guarded_offers(const std::string& text) {
  Document document = open(guarded(), text);
  std::set<std::string> texts;
  for (const Completion& completion : find_completions(*document.snapshot(), *document.caret())) {
    if (!completion.is_name) texts.insert(completion.text);
  }
  return texts;
}

TEST(Guards, LetALineBreakEndAStatement) {
  for (const char* text :
       {"a\nb", "a\r\nb", "a\rb", "a /*\n*/ b", "{ a }", "return\nreturn a >> b"}) {
    EXPECT_THAT(reports(text), IsEmpty()) << text;
  }
  EXPECT_THAT(reports("a /**/ 1\nc\nd"),
              ElementsAre("<1> expected '>', 'and', ';' or the end of input, found a number '1' => "
                          "a; /**/ 1\nc\nd"));
}

TEST(Guards, SayWhatIsWrongWithTheSpacing) {
  EXPECT_THAT(reports("a > > b"), ElementsAre("< > unexpected space before '>' => a >> b"));
  EXPECT_THAT(reports("a >/**/> b"), ElementsAre("<>> unexpected space before '>'"));
  EXPECT_THAT(reports("(a)and b"), ElementsAre("<and> expected a space before 'and' => (a) and b"));
  EXPECT_THAT(reports("throw\na"), ElementsAre("<a> unexpected line break before NAME 'a'"));
}

TEST(Guards, NarrowCompletionByWhereTheCaretIs) {
  EXPECT_THAT(guarded_offers("a ▸"), ElementsAre(";", ">", "and"));
  EXPECT_THAT(guarded_offers("a ▸\nb"), ElementsAre(";", ">", "and"));
  EXPECT_THAT(guarded_offers("a\n▸"), testing::IsSupersetOf({"return", "and"}));
  EXPECT_THAT(guarded_offers("a > ▸"), IsEmpty());
  EXPECT_THAT(guarded_offers("a ret▸"), IsEmpty());
  EXPECT_THAT(guarded_offers("a\nret▸"), ElementsAre("return"));
}

TEST(Guards, NarrowCompletionByAGuardFurtherBack) {
  EXPECT_THAT(guarded_offers("new ▸"), ElementsAre("["));
  EXPECT_THAT(guarded_offers("new ▸()"), ElementsAre("["));
  EXPECT_THAT(guarded_offers("return new ▸"), ElementsAre("(", "["));
}

TEST(Remarks, GiveTheirMessageToTheNode) {
  EXPECT_THAT(reports("a\nelsif (b\n)\nvar c;"),
              ElementsAre("<elsif (b> Write 'else if'", "warning <var c;> 'var' is old"));
  EXPECT_THAT(find_problems(*open(guarded(), "var c").snapshot()), IsEmpty());
}

TEST(Remarks, AreCountedPastTheLimit) {
  const std::vector<Problem> problems =
      find_problems(*open(guarded(), times(300, "var a\n") + times(500, "elsif a\n")).snapshot());
  ASSERT_EQ(problems.size(), kMaxProblems + 1);
  EXPECT_EQ(problems.back().message, "300 more errors are not shown");
}

TEST(Remarks, KeepAnErrorOutOfCompletion) {
  EXPECT_THAT(guarded_offers("els▸"), ElementsAre("else"));
  EXPECT_THAT(guarded_offers("va▸"), ElementsAre("var"));
}

TEST(Labels, StandForTheirRuleInMessages) {
  EXPECT_THAT(reports("a and ;"), ElementsAre("<;> expected an expression, found ';'"));
}

}  // namespace
}  // namespace inkling::documents
