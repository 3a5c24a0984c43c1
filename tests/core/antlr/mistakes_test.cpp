#include "tests/core/antlr/harness.h"

namespace inkling {
namespace {

using testing::HasSubstr;

TEST(AntlrCode, IsIgnoredWithOneWarning) {
  const Loaded loaded = combined(R"(
      options { superClass = a.b.Base; language = Java; }
      @header { import x; /* } */ }
      @lexer::members { String s = "}"; char c = '}'; // don't }
      }
      s[int[] a] returns [int b] throws E, F locals [int c] @init { if (x) { y(); } }
        : {ready()}?<fail='no'> t[1, "]"] { run(); } EOF ;
        catch [E e] { } finally { }
      t: ID;
      ID: [a-z]+ {check()}? { setText("\""); };)");
  EXPECT_THAT(
      loaded.problems(),
      testing::StartsWith(
          "warning at `{ready()}`: embedded code never runs: ignored 2 actions, 2 predicates, "
          "3 @ blocks, 5 argument lists, 2 handlers and 1 superClass. Predicates count as true. "
          "%code can give "
          "a meaning to 'ready()', 'check()', "));
  EXPECT_EQ(loaded.tree("abc"), "(s (t abc))");
}

TEST(AntlrCode, InSeveralFilesIsStillOneWarning) {
  const Loaded loaded({{"P.g4", "parser grammar P; options { tokenVocab = L; } s: A {a};"},
                       {"L.g4", "lexer grammar L; A: 'a' {b};"}});
  EXPECT_EQ(loaded.problems(),
            "warning at `{a}`: embedded code never runs: ignored 2 actions. %code can give a "
            "meaning to 'a' and 'b'");
}

TEST(AntlrMistakes, EachIsOneErrorAtItsPlace) {
  struct Case {
    const char* rules;
    const char* place;
    const char* message;
  };
  for (const Case& each : std::initializer_list<Case>{
           {"A: 'a' -> shout;", "shout", "the lexer command 'shout' is not supported"},
           {"A: 'a' -> type(3);", "3", "a number in type() is not supported"},
           {"A: 'a' -> type(EOF);", "type(EOF)", "type(EOF) is not supported"},
           {"A: 'a' -> pushMode(NONE);", "NONE", "unknown mode 'NONE'"},
           {"A: 'a' | 'b' -> skip;", "->", "a lexer command must end a rule of one alternative"},
           {"A: ('a' -> skip);", "->", "a lexer command must end a rule of one alternative"},
           {"A: ~B; B: 'b';", "B", "a rule's name in a set is not supported"},
           {"A: ~'ab';", "'ab'", "a literal in a range or after '~' must be one character"},
           {"A: [z-a];", "z-a", "this range is empty"},
           {"A: [];", "[]", "a set cannot be empty"},
           {"A: '';", "''", "a literal cannot be empty"},
           {R"(A: [\d];)", R"(\d)", R"(unknown escape '\d')"},
           {R"(A: '\u12';)", R"(\u)", "a Unicode escape is"},
           {R"(A: [\p{Elvish}];)", R"(\p{Elvish})",
            "the Unicode property 'Elvish' is not supported"},
           {"A: 'a;\nB: 'b';", "'a;", "unterminated literal"},
           {"A: [a;\nB: 'b';", "[a;", "unterminated set"},
           {"A: \"a\";", "\"", "a .g4 file writes literals in single quotes"},
           {"A: b; b: A;", "b", "a lexer rule cannot use the parser rule 'b'"},
           {"A: A 'a' | 'b';", "A", "a lexer rule cannot start with itself"},
           {"A: DIGT; fragment DIGIT: [0-9];", "DIGT",
            "unknown token 'DIGT'; did you mean 'DIGIT'?"},
           {"A: 'a'; A: 'b';", "A", "'A' is already defined"},
           {"s: [a-z];", "[", "a set of characters belongs in a lexer rule"},
           {"s: 'a'..'z';", "..", "a range belongs in a lexer rule"},
           {"s: ('a';", ";", "expected ')', found ';'"},
           {"s: 'a'\nt: s;", "", "expected ';'"},
           {"s: <assoc=up> s '+' s | 'a';", "up", "assoc is left or right"},
           {"s: t 'a'; t: 'd'? s 'b' | 'c';", "s", "hidden left recursion"},
           {"s: 'a'; mode M; A: 'b';", "mode", "only a lexer grammar has modes"},
           {"options { caseInsensitive = yes; } A: 'a';", "yes",
            "caseInsensitive is true or false"},
       }) {
    const Loaded loaded = combined(each.rules);
    EXPECT_THAT(loaded.problems(),
                testing::StartsWith(std::string("error at `") + each.place + "`: " + each.message));
    EXPECT_EQ(loaded.result().sources.problems.size(), 1) << loaded.problems();
    EXPECT_EQ(loaded.result().language, nullptr) << each.rules;
  }
}

TEST(AntlrMistakes, AllComeInOneRun) {
  EXPECT_EQ(combined("s: t ) A;\nt: u;\nA: [;] ~;\nB: C;").problems(),
            "error at `)`: expected ';', found ')'\n"
            "error at `u`: unknown rule 'u'\n"
            "error at `;`: expected a character in quotes, found ';'\n"
            "error at `C`: unknown token 'C'");
}

TEST(AntlrMistakes, WrongKindOfFile) {
  const auto problems_of = [](const std::string& text) {
    return Loaded({SourceFile{"T.g4", text}}).problems();
  };
  EXPECT_THAT(problems_of(""), HasSubstr("expected 'grammar NAME;' at the start of a .g4 file"));
  EXPECT_THAT(problems_of("tree grammar T;"), HasSubstr("tree grammars are ANTLR 3's"));
  EXPECT_THAT(problems_of("lexer grammar T; s: 'a';"),
              HasSubstr("cannot hold the parser rule 's'"));
  EXPECT_THAT(problems_of("parser grammar T; A: 'a';"),
              HasSubstr("cannot hold the lexer rule 'A'"));
  EXPECT_THAT(problems_of("grammar T; s: 'a' { {};"), HasSubstr("this '{' is never closed"));
}

TEST(AntlrMistakes, TokenWithNoRuleIsAWarning) {
  const Loaded loaded = combined("s: GONE | 'a';");
  EXPECT_THAT(loaded.problems(), testing::StartsWith("warning at `GONE`"));
  EXPECT_EQ(loaded.tree("a"), "(s a)");
}

TEST(AntlrMistakes, NestingHasALimit) {
  for (const std::string head : {"s: ", "A: "}) {
    const auto nested = [&](std::size_t depth) {
      return combined(head + documents::times(depth, "('a' ") + documents::times(depth, ")+") +
                      ";");
    };
    EXPECT_EQ(nested(kMaxGrammarDepth).problems(), "");
    EXPECT_THAT(nested(100'000).problems(), HasSubstr("nested too deeply"));
  }
}

TEST(AntlrMistakes, MemoryHasALimit) {
  const Loaded loaded = lexer("A: '" + std::string(4'000'000, 'a') + "';");
  EXPECT_THAT(loaded.problems(), HasSubstr("the grammar is too large"));
}

}  // namespace
}  // namespace inkling
