// One mistake gives one error, at its cause, with a fix that mends it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstring>
#include <map>
#include <random>
#include <ranges>

#include "core/analysis/completion.h"
#include "core/analysis/folding.h"
#include "core/analysis/outline.h"
#include "core/analysis/problems.h"
#include "tests/core/analysis/languages.h"
#include "tests/support/document_oracle.h"

namespace inkling::documents {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

struct Explained {
  // The error is between « and », and its related place between ‹ and ›.
  std::string marked;
  std::string message;
  // After the first quick fix, if there is one.
  std::string mended;
};

Explained explain_only_error(const LanguagePtr& language, const std::string& text) {
  const std::vector<Problem> found = find_problems_and_warnings(*open(language, text).snapshot());
  if (found.size() != 1) return {std::to_string(found.size()) + " errors in " + text};
  const Problem& problem = found.front();
  std::multimap<Offset, std::string> marks = {{problem.range.start, "«"}, {problem.range.end, "»"}};
  if (problem.related) {
    marks.insert({{problem.related->range.start, "‹"}, {problem.related->range.end, "›"}});
  }
  Explained explained{text, problem.message};
  for (const auto& [offset, mark] : std::views::reverse(marks))
    explained.marked.insert(offset, mark);
  if (!problem.fixes.empty()) {
    explained.mended =
        std::string(text).replace(problem.range.start, problem.range.size(), problem.fixes.front());
  } else if (problem.insertion) {
    explained.mended = std::string(text).insert(problem.insertion->offset, problem.insertion->text);
  }
  return explained;
}

std::vector<std::string> top_level_symbols(const LanguagePtr& language, const std::string& text) {
  std::vector<std::string> names;
  for (const OutlineEntry& entry : find_outline(*open(language, text).snapshot())) {
    if (entry.depth == 0) names.push_back(entry.name);
  }
  return names;
}

LanguagePtr zig_language() {
  static const LanguagePtr language = bundled("zig");
  return language;
}

LanguagePtr ended_blocks() {
  static const LanguagePtr language = language_of(R"g(
%brackets "(" ")"
file: statement*
statement: "function" NAME@function.definition "(" ")" statement* "end"
         | "if" NAME "then" statement* ("else" statement*)? "end"
         | "message" NAME "{" "}"
         | NAME "(" (NAME ("," NAME)*)? ")"
COMMENT: /--.*/ -> skip
)g");
  return language;
}

TEST(Causes, ALostTerminatorIsAtTheEndOfItsOwnLine) {
  const Explained error = explain_only_error(zig_language(), "const a = 1\n\n// c\nconst b = 2;");
  EXPECT_EQ(error.marked, "const a = 1«»\n\n// c\nconst b = 2;");
  EXPECT_EQ(error.message, "expected ';' at the end of the line");
  EXPECT_EQ(error.mended, "const a = 1;\n\n// c\nconst b = 2;");
  EXPECT_EQ(explain_only_error(zig_language(), "const a = 1 // c\r\nconst b = 2;").mended,
            "const a = 1; // c\r\nconst b = 2;");
  EXPECT_EQ(explain_only_error(bundled("json"), "[\n  1\n  2\n]").mended, "[\n  1,\n  2\n]");
  EXPECT_EQ(explain_only_error(bundled("python"), "if a\n    b\n").mended, "if a:\n    b\n");
}

TEST(Causes, ALostCloserIsAtTheOpenerThatTheIndentationGivesAway) {
  const std::string text = "fn a() void {\n    if (x) {\n}\nconst b = 1;";
  const Explained error = explain_only_error(zig_language(), text);
  EXPECT_EQ(error.marked, "fn a() void {\n    if (x) «{»‹›\n}\nconst b = 1;");
  EXPECT_THAT(error.message, HasSubstr("'{' is never closed"));
  EXPECT_THAT(top_level_symbols(zig_language(), text), ElementsAre("a", "b"));
}

TEST(Causes, ALostCloserFarAboveIsFoundAndPutOnItsOwnLine) {
  const std::string body = "fn a() void {\r\n\tif (x) {\r\n\t\ty();";
  const std::string rest = "\r\n\tz();\r\n}\r\n" + times(2000, "const b = 1;\r\n");
  EXPECT_EQ(explain_only_error(zig_language(), body + rest).mended, body + "\r\n\t}" + rest);
  EXPECT_EQ(top_level_symbols(zig_language(), body + rest).size(), 2001U);
}

TEST(Causes, AKeywordBlockThatLacksItsEndIsFoundToo) {
  const std::string text = "function a()\n  if x then\n    y()\n  z()\nend\nfunction b()\nend\n";
  const Explained error = explain_only_error(ended_blocks(), text);
  EXPECT_EQ(error.marked,
            "function a()\n  «if» x then\n    y()‹›\n  z()\nend\nfunction b()\nend\n");
  EXPECT_EQ(error.mended,
            "function a()\n  if x then\n    y()\n  end\n  z()\nend\nfunction b()\nend\n");
  EXPECT_THAT(top_level_symbols(ended_blocks(), text), ElementsAre("a", "b"));
}

TEST(Causes, AnOpenBracketUnderIndentationSparesTheRest) {
  const std::string text = "a = [1,\nclass C:\n    pass\n";
  EXPECT_EQ(explain_only_error(bundled("python"), text).marked,
            "a = «[»1,‹›\nclass C:\n    pass\n");
  EXPECT_THAT(top_level_symbols(bundled("python"), text), Contains("C"));
}

TEST(Causes, AStrayWordIsNotTakenForTheOpenerOfABlock) {
  const std::string below = times(60, "function g(a)\n  return a + 1\nend\n");
  EXPECT_THAT(
      explain_only_error(bundled("lua"), "function f()\n  lo return 1\nend\n" + below).message,
      Not(HasSubstr("did you mean")));
  // The layout speaks for this one.
  const std::string block = "lo\n  local a = 1\n" + times(100, "  a = a + 1\n") + "end\n";
  EXPECT_THAT(explain_only_error(bundled("lua"), block).message, HasSubstr("did you mean 'do'?"));
}

TEST(Causes, AMisspeltKeywordGetsTheOneThatWasMeant) {
  const Explained error = explain_only_error(ended_blocks(), "mesage Foo {}");
  EXPECT_EQ(error.marked, "«mesage» Foo {}");
  EXPECT_THAT(error.message, HasSubstr("did you mean 'message'?"));
  EXPECT_EQ(error.mended, "message Foo {}");
  EXPECT_EQ(explain_only_error(zig_language(), "fn f() u8 {\n    retrun x;\n}").mended,
            "fn f() u8 {\n    return x;\n}");
}

TEST(Causes, AStrayTokenCanBeRemoved) {
  EXPECT_EQ(explain_only_error(bundled("json"), "{\"a\": [1, 2]], \"b\": 3}").mended,
            "{\"a\": [1, 2], \"b\": 3}");
}

TEST(Causes, RemovingAStrayTokenChangesNoOther) {
  EXPECT_EQ(explain_only_error(ended_blocks(), "function)é() end").mended, "function é() end");
  EXPECT_EQ(explain_only_error(bundled("python"), "if a:\n\tb = 1\n\t% c(2)\n").mended,
            "if a:\n\tb = 1\n\tc(2)\n");
}

TEST(Causes, AWrongSignCanBeReplacedButNoValue) {
  EXPECT_EQ(explain_only_error(bundled("json"), R"({"a": [1, 2}, "b": 3})").mended,
            R"({"a": [1, 2], "b": 3})");
  EXPECT_EQ(explain_only_error(bundled("json"), R"({"a", 1, "b": 3})").mended,
            R"({"a": 1, "b": 3})");
  EXPECT_THAT(explain_only_error(ended_blocks(), "if a b c() end").mended,
              testing::Ne("if a then c() end"));
}

TEST(Causes, OnlyAKeywordThatFitsWhatFollowsIsSuggested) {
  const LanguagePtr language = language_of(R"g(file: "get" ("for" NUMBER | "from" NAME) ";")g");
  const std::vector<Problem> found = find_problems(*open(language, "get form a;").snapshot());
  ASSERT_EQ(found.size(), 1U);
  EXPECT_THAT(found.front().fixes, ElementsAre("from"));
}

TEST(Causes, HalfASignIsCompletedOnlyWhereTheWholeCouldStand) {
  const LanguagePtr language = language_of(R"g(file: ("if" NAME "==" NAME)*)g");
  EXPECT_EQ(explain_only_error(language, "if a = b").mended, "if a == b");
  const Explained error = explain_only_error(language, "if = a == b");
  EXPECT_EQ(error.message, "unexpected '='");
  EXPECT_EQ(explain_only_error(language, "if a = == b").mended, "");
  EXPECT_EQ(error.mended, "");
}

TEST(Causes, ALostCloserIsNotTakenForHalfASign) {
  EXPECT_EQ(explain_only_error(zig_language(), "var a: F(u8, 2 = .{};\nconst b = 1;").mended,
            "var a: F(u8, 2) = .{};\nconst b = 1;");
}

TEST(Causes, TextThatOnlyStartsLikeATokenIsNotCalledOne) {
  const LanguagePtr language = language_of(R"g(
file: ("done" NAME | "due" DATE)*
DATE: /\d{4}-\d\d-\d\d/ @number
COMMENT: /\/\/.*/ -> skip)g");
  EXPECT_EQ(explain_only_error(language, "done 7").message, "unexpected '7'");
  EXPECT_EQ(explain_only_error(language, "due 7\r\n").message, "'7' is not a valid DATE");
  EXPECT_EQ(explain_only_error(language, "done a / ").message, "'/' is not a valid COMMENT");
  for (const std::string date : {"2030/05/17", "2030-5-17", "17.05.2030"}) {
    const Explained error = explain_only_error(language, "due " + date + " done a");
    EXPECT_EQ(error.marked, "due «" + date + "» done a");
    EXPECT_EQ(error.message, "'" + date + "' is not a valid DATE");
  }
}

TEST(Causes, QuotesThatTheLanguageLacksAreOneError) {
  for (const std::string text : {"[“é, b”, 1]", "['é, b', 1]"}) {
    EXPECT_EQ(explain_only_error(bundled("json"), text).mended, "[\"é, b\", 1]");
  }
  EXPECT_EQ(explain_only_error(bundled("json"), R"(['\q'])").mended, "");
}

TEST(Causes, ATokenThatIsNeverClosedNamesItsCloser) {
  const LanguagePtr language = language_of(R"g(
HEREDOC: /<<(\w+)$/ ... /^\1$/
COMMENT: "/*" ... "*/" -> skip
file: HEREDOC*)g");
  EXPECT_EQ(explain_only_error(language, "<<ÉND\r\nénd\r\n").message,
            "unterminated string: expected 'ÉND' on a line of its own");
  EXPECT_EQ(explain_only_error(language, "/* a").message, "unterminated comment: expected '*/'");
}

TEST(Causes, AWrongCloserIsExplainedUnderSegments) {
  const LanguagePtr language = language_of(R"x(%segments
%brackets "(" ")" "[" "]"
file: "(" NAME ")" | "[" "]")x");
  EXPECT_THAT(explain_only_error(language, "(a]").message, testing::HasSubstr("']'"));
}

TEST(Causes, NameTheCloserOfTheRuleWhoseConditionHeld) {
  const LanguagePtr language = language_of(R"(VALUE: "<<" ... ">>" -> after("=")
NOTE: "<<" ... "!!" -> not_after("=")
file: NAME ("=" VALUE | NOTE))");
  EXPECT_EQ(explain_only_error(language, "a = <<b").message, "unterminated VALUE: expected '>>'");
  EXPECT_EQ(explain_only_error(language, "a <<b").message, "unterminated NOTE: expected '!!'");
}

TEST(Causes, ABlockWithACloserOfSeveralTokensIsRelatedToItsStart) {
  const LanguagePtr language = language_of(R"g(
file: part*
part: NAME | "<" "if" ">" part* "<" "/" "if" ">")g");
  EXPECT_EQ(explain_only_error(language, "a\n<if>\nb\nc").marked, "a\n‹<›if>\nb\nc«»");
}

TEST(Causes, ALostQuoteIsOneError) {
  EXPECT_EQ(explain_only_error(bundled("json"), "{\n  \"a: \"b\",\n  \"c\": 1\n}").marked,
            "{\n  \"a: \"b«\",»\n  \"c\": 1\n}");
}

TEST(Causes, ABracketThatAnOpenStringSwallowsCausesNoMoreErrors) {
  const std::string broken = "test \"a {\n    try b();\n    try c();\n}\n";
  EXPECT_EQ(explain_only_error(zig_language(), broken).message, "unterminated string");
  const std::string twice = broken + "const a = 1;\nconst b = ;\n";
  EXPECT_EQ(find_problems(*open(zig_language(), twice).snapshot()).size(), 2U);
}

TEST(Causes, ALostQuoteThatTurnsAllLaterStringsInsideOutIsOneError) {
  const LanguagePtr python = bundled("python");
  const auto file = [](const std::string& first) {
    return "def a():\n    " + first + "\n    b = 1\n" + times(3, "def c():\n    '''It is so.'''\n");
  };
  EXPECT_EQ(explain_only_error(python, file("'''One of two.''")).mended, file("'''One of two.'''"));
  EXPECT_EQ(explain_only_error(python, file("''One of two.'''")).mended, file("'''One of two.'''"));
  EXPECT_THAT(explain_only_error(python, file("'''One of two.")).marked, HasSubstr("«'''»One"));
}

TEST(Causes, ACloserLostBeforeABlockIsOnItsOwnLine) {
  EXPECT_EQ(explain_only_error(zig_language(), "fn f() void {\n  if (a == b {\n    c = 1;\n  }\n}")
                .marked,
            "fn f() void {\n  if ‹(›a == b «{»\n    c = 1;\n  }\n}");
}

TEST(Causes, ALineThatIsBeingWrittenHasOneErrorOfItsOwn) {
  const std::string line = R"(if (n > 1) log(a[b], .{ n, 2 }) catch return;)";
  const std::string functions = times(30, "    pub fn g() void {}\n");
  // It is typed where it may stand, and where it may not.
  for (const auto& [above, below] :
       {std::pair{"fn f() void {\n    a();\n    ", "\n}\n" + functions},
        std::pair{"const T = struct {\n    fn f() void {}\n    ", "\n" + functions + "};\n"}}) {
    for (std::size_t typed = 2; typed < line.size(); ++typed) {
      const std::string start = above + line.substr(0, typed);
      const std::string text = start + below;
      const std::vector<Problem> found = find_problems(*open(zig_language(), text).snapshot());
      ASSERT_EQ(found.size(), 1U) << start;
      EXPECT_GE(found[0].range.start, std::strlen(above)) << start;
      EXPECT_LE(found[0].range.start, start.size()) << start;
    }
  }
}

TEST(Causes, TextThatAStartRuleNeverReadsGetsAWarning) {
  const LanguagePtr language = language_of(
      "grammar P; file: stmt*; stmt: 'put' ID ';'; ID: [a-z]+; WS: [ \\n]+ -> skip;", "P.g4");
  const Explained warning = explain_only_error(language, "put a;\nptu b;");
  EXPECT_EQ(warning.marked, "put a;\n«ptu b;»");
  EXPECT_THAT(warning.message, HasSubstr("lacks the EOF"));
  EXPECT_TRUE(find_problems(*open(language, "put a;\nptu b;").snapshot()).empty());
  EXPECT_TRUE(find_problems_and_warnings(*open(language, "put a;\n").snapshot()).empty());
}

TEST(Causes, EachExpectedTokenIsNamedOnceAndRulesAsUsersKnowThem) {
  const LanguagePtr language = language_of(R"g(grammar Q;
file: ('get' expr SEMI | 'set' level_of_detail SEMI | 'go' SEMI)* EOF;
level_of_detail: 'a' | 'b' | 'c';
expr: expr_product ('+' expr_product)*;
expr_product: 'a' | 'b' | 'c' | 'd' | 'e' | 'f';
SEMI: ';';
META: '\\' [a-z]+ -> type(SEMI);
WS: ' ' -> skip;)g",
                                           "Q.g4");
  EXPECT_EQ(explain_only_error(language, "go").message, "expected ';', found the end of input");
  EXPECT_EQ(explain_only_error(language, "set ;").message, "expected 'a', 'b' or 'c', found ';'");
  EXPECT_EQ(explain_only_error(language, "get a + ;").message, "expected expr, found ';'");
}

TEST(Causes, CompletionGoesOnFromTheRepairedParse) {
  for (const char* text :
       {"fn f() void {\n foo()\n ret▸\n}", "fn f() void {\n foo(\n a();\n ret▸\n}"}) {
    Document document = open(zig_language(), text);
    std::vector<std::string> labels;
    for (const auto& item : find_completions(*document.snapshot(), *document.caret())) {
      labels.push_back(item.text);
    }
    EXPECT_THAT(labels, Contains("return")) << text;
  }
}

TEST(Causes, CompletionGoesOnAfterALineThatLacksItsCloser) {
  Document document = open(ended_blocks(), "a(b\nfunc▸");
  const auto items = find_completions(*document.snapshot(), *document.caret());
  ASSERT_FALSE(items.empty());
  EXPECT_EQ(items.front().text, "function");
}

// A repair depends on margins and spellings, which an edit can change with no change of kinds.
TEST(Causes, FollowEditsOfLayoutAndSpellingAsAFreshOpenWould) {
  const std::string item = "function a()\n  if x then\n    y(b, c)\n  else\n    z()\n  end\nend\n";
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    std::string text = times(1 + seed, item);
    Document document(text, ended_blocks());
    for (int round = 0; round < 25; ++round) {
      constexpr std::string_view kTyped[] = {" ", "  ", "\n", "n", "", "", "", "\t"};
      const std::string_view typed = kTyped[random() % std::size(kTyped)];
      const auto start = static_cast<Offset>(random() % text.size());
      const Range range{start, start + (typed.empty() ? 1 : 0)};
      text.replace(range.start, range.size(), typed);
      document.edit(range, typed);
      document.advance(Deadline::never());
      ASSERT_EQ(difference_from_fresh(document), "") << "seed " << seed << ", round " << round;
    }
  }
}

}  // namespace
}  // namespace inkling::documents
