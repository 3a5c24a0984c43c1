#include "core/analysis/problems.h"

#include <gtest/gtest.h>

#include "tests/core/analysis/languages.h"

namespace inkling::documents {
namespace {

std::vector<Problem> problems(const LanguagePtr& language, const std::string& text) {
  return find_problems(*open(language, text).snapshot());
}

// The text with each problem between « and ».
std::string underlined(const LanguagePtr& language, const std::string& text) {
  std::string out = open(language, text).text().str();
  std::vector<Problem> found = problems(language, text);
  std::ranges::reverse(found);
  for (const Problem& problem : found) {
    out.insert(problem.range.end, "»").insert(problem.range.start, "«");
  }
  return out;
}

TEST(Problems, AreAbsentFromValidText) {
  EXPECT_EQ(underlined(fun(), "λt:Int.t"), "λt:Int.t");
  EXPECT_TRUE(problems(lexical(), "\xEF\xBB\xBFlet a = 1").empty());
  EXPECT_TRUE(problems(blocks(), "p:\n    q\n  # note\n\n\t\n    r\n").empty());
}

TEST(Problems, ComeInOrderOfPlaceFromBothStages) {
  EXPECT_EQ(underlined(lexical(), "let s = \"🦊\" §"), "let s = \"🦊\" «§»");
  EXPECT_EQ(underlined(modules(), "show x; f(§); f(); show;"), "show «x»; f(«§»); f(); show«;»");
}

TEST(Problems, PutAMissingEndAfterTheLastToken) {
  EXPECT_EQ(underlined(modules(), "f() # note\n\n"), "f()«» # note\n\n");
  EXPECT_EQ(underlined(blocks(), "a:\n  b\nelse # note\n"), "a:\n  b\nelse«» # note\n");
}

TEST(Problems, CountAnInvalidTokenOnce) {
  EXPECT_EQ(underlined(modules(), "f(\"a);\nset b;"), "f(«\"a);»\nset b;");
  EXPECT_EQ(underlined(fun(), "λx:Int - Int. x"), "λx:Int «-» Int. x");
}

TEST(Problems, CountAnUnclosedBracketOnceWhereLinesCount) {
  const auto language = language_of(R"g(%newlines
%brackets "(" ")"
file: (NAME "=" value NEWLINE)*
value: NUMBER | "(" value ")")g");
  EXPECT_EQ(problems(language, "a = (1\n" + times(300, "b = 2\n")).size(), 1U);
  EXPECT_EQ(problems(language, "a = 1 2\nb = (1\nc = 2\nd = 3\n").size(), 2U);
}

TEST(Problems, CountAStrayBlockOnce) {
  for (const char* text :
       {"  a\nb\n", "a\n  b\n  c\n  d\ne\n", "a\n  b", "a:\n  b\n    c\n  d\ne\n"}) {
    EXPECT_EQ(problems(blocks(), text).size(), 1U) << text;
  }
  const auto marked = language_of(R"(%indent
file: item*
item: NAME NEWLINE | "if" NEWLINE INDENT item+ DEDENT | "@" NEWLINE item)");
  EXPECT_EQ(problems(marked, "a\n  b\nc\nif\n  @\nd\n").size(), 2U);
  EXPECT_EQ(problems(blocks(), times(300, "a\n  b\n  c\n  d\n")).size(), kMaxProblems + 1);
}

TEST(Problems, NameTheCloserAmongManyChoices) {
  const auto words = language_of(R"(s: "begin" ("a" | "b" | "c" | "d" | "e")* "end")");
  EXPECT_EQ(problems(words, "begin a").at(0).message,
            "expected 'end' (among others), found the end of input");
  const auto modes = language_of(R"(s: "<" (V | "a" | "b")* ">"
V: "1" -> push(second)
%mode second : main
V: /[0-4]/ -> push(third)
%mode third : main
V: /[5-9]/)");
  EXPECT_EQ(problems(modes, "< a").at(0).message,
            "expected '1', 'a', 'b' or '>', found the end of input");
}

TEST(Problems, OfferTheCandidatesAsFixes) {
  EXPECT_EQ(problems(lexical(), "a - b").at(0).fixes, std::vector<std::string>{"->"});
  EXPECT_EQ(problems(language_of(R"(s: NAME ("->" | "to") NAME | "-<")"), "a - b").at(0).fixes,
            std::vector<std::string>{"->"});
  EXPECT_EQ(problems(language_of(R"(s: NUMBER "then" NAME | "this")"), "1 th b").at(0).fixes,
            std::vector<std::string>{"then"});
}

TEST(Problems, CoverAllOfAHalfTypedSpecialSoThatItsFixReplacesThat) {
  const auto language = language_of(R"(s: ("select" NAME ("order by" NAME)? ";" | "end-if")*)");
  EXPECT_EQ(underlined(language, "select a order b x;"), "select a «order b» x;");
  EXPECT_EQ(problems(language, "select a order b x;").at(0).fixes,
            std::vector<std::string>{"order by"});
  EXPECT_EQ(underlined(language, "end-i select a;"), "«end-i» select a;");
}

TEST(Problems, SpareASpecialThatStartsWithAnother) {
  const auto language = language_of(R"(s: ("if" NAME "end if" | "do" NAME "end")*)");
  for (const char* text : {"if a end▸ do b end", "if a end ▸ do b end", "if a end i▸ do b end"}) {
    EXPECT_EQ(problems(language, text).size(), 0U) << text;
  }
  EXPECT_EQ(underlined(language, "if a end do b end"), "if a «end» do b end");
}

TEST(Problems, SpareTheTextAfterAHalfTypedChangeOfMode) {
  const auto language = language_of(R"(s: (TEXT | "{{" NAME "}}")*
%text TEXT
OPEN: "{{" -> push(code)
%mode code
%delimiters " "
NAME: /[a-z]+/
CLOSE: "}}" -> pop)");
  EXPECT_EQ(underlined(language, "{{ }} {{ a }▸ Hello!"), "{{ «}}» {{ a } Hello!");
}

TEST(Problems, StayAfterANameThatCouldBecomeAChangeOfMode) {
  const auto language = language_of(R"(s: (NAME "=" NAME | "asm")*
ASM: "asm" -> push(main))");
  EXPECT_EQ(underlined(language, "a▸ = b x = = y"), "a = b x = «=» y");
}

TEST(Problems, SpareWhatIsBeingTyped) {
  for (const char* text : {"le▸ x = 1 in x", "λx:Int -▸ Int. x", "if x t▸", "λy:Int t▸",
                           "if x t▸ 1 else 2", "if x then 1 e▸ 2", "i▸ x then 1 else 2"}) {
    EXPECT_EQ(problems(fun(), text).size(), 0U) << text;
  }
  EXPECT_EQ(underlined(fun(), "le x = 1 in x"), "«le» x = 1 in x");
  EXPECT_EQ(underlined(lexical(), "- -▸ -"), "«-» - «-»");
}

TEST(Problems, AreThoseOfTheCandidatesParse) {
  EXPECT_EQ(underlined(fun(), "le▸ x = 1 in x )"), "le x = 1 in x «)»");
  EXPECT_EQ(underlined(fun(), "le▸ x = 1"), "le x = 1«»");
  EXPECT_NE(problems(fun(), "if x th▸ 1").at(0).message.find("'else'"), std::string::npos);
}

TEST(Problems, SpareASpecialBetweenItsWords) {
  const auto language = language_of(R"(s: NAME "order by" NAME)");
  EXPECT_EQ(underlined(language, "a order ▸ b"), "a order  b");
}

TEST(Problems, SpareTheLineAfterAPhraseThatIsBeingStarted) {
  EXPECT_EQ(underlined(modules(), "mod▸\nset a; f(); show;"), "mod\nset a; f(); show«;»");
  EXPECT_EQ(underlined(modules(), "mod\nset a;"), "«mod»\nset a;");
  EXPECT_EQ(underlined(bundled("zig"), "con▸\nconst a = 1;"), "con\nconst a = 1;");
}

TEST(Problems, KeepAFinishedNameThatLooksHalfTyped) {
  EXPECT_EQ(underlined(modules(), "m▸(); f(); show;"), "m(); f(); show«;»");
}

TEST(Problems, StopAtTheCapAndSayHowManyMore) {
  EXPECT_EQ(problems(lexical(), times(200, "§ ")).size(), 200U);
  EXPECT_EQ(problems(lexical(), times(201, "§ ")).back().message, "1 more error is not shown");
  for (const char* line : {"f(§); g();\n", "show; g();\n"}) {
    const std::vector<Problem> found = problems(modules(), times(1000, line));
    EXPECT_EQ(found.size(), 201U) << line;
    EXPECT_EQ(found.back().message, "800 more errors are not shown") << line;
  }
}

}  // namespace
}  // namespace inkling::documents
