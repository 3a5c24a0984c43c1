#include "tests/core/antlr/harness.h"

namespace inkling {
namespace {

Loaded with_words(const std::string& rules) {
  return combined(rules + "\nID: [a-z]+; INT: [0-9]+; WS: ' ' -> skip;");
}

TEST(AntlrParser, PrecedenceAndAssociativity) {
  const Loaded loaded = with_words(R"(
      e: <assoc=right> e '^' e   # Power
       | '-' e                   # Negation
       | left=e op=('*'|'/') right=e # Product
       | e '+' e                 # Sum
       | INT                     # Number
       ;)");
  EXPECT_EQ(loaded.tree("1+2*3+4"), "(e (e (e 1) + (e (e 2) * (e 3))) + (e 4))");
  EXPECT_EQ(loaded.tree("-1^2^3"), "(e - (e (e 1) ^ (e (e 2) ^ (e 3))))");
}

TEST(AntlrParser, RuleInAGroupIsNoOperand) {
  EXPECT_EQ(with_words("e: e '+' (e) | INT;").tree("1+2+3"), "(e (e 1) + (e (e 2) + (e 3)))");
}

TEST(AntlrParser, AssociativityOnATokenHasNoEffect) {
  EXPECT_EQ(with_words("e: e '^'<assoc=right> e | INT;").tree("1^2^3"),
            "(e (e (e 1) ^ (e 2)) ^ (e 3))");
}

TEST(AntlrParser, LabelsAndEmptyAlternatives) {
  const Loaded loaded = with_words("s: names+=ID (',' names+=ID)* (: end=tail) EOF; tail: '.' | ;");
  EXPECT_EQ(loaded.tree("a,b"), "(s a , b (tail))");
  EXPECT_EQ(loaded.problems(), "");
}

TEST(AntlrParser, WildcardsAndLazyLoops) {
  const Loaded loaded = with_words("s: item* EOF; item: '<' .*? '>' | ~('<' | INT);");
  EXPECT_EQ(loaded.tree("<a 1>b<>"), "(s (item < a 1 >) (item b) (item < >))");
  EXPECT_THAT(loaded.tree("1"), testing::StartsWith("error"));
}

TEST(AntlrParser, StartRuleEndsWhereItEnds) {
  EXPECT_EQ(with_words("s: ID;").tree("a b"), "(s a)");
  EXPECT_THAT(with_words("s: ID EOF;").tree("a b"), testing::StartsWith("error"));
}

TEST(AntlrParser, LiteralsFollowCaseInsensitive) {
  EXPECT_EQ(with_words("options { caseInsensitive = true; } s: 'go' ID;").tree("Go X"), "(s Go X)");
}

TEST(AntlrParser, LiteralIsOnlyTheRuleThatIsJustIt) {
  const Loaded loaded = combined("s: 'a' | b; b: A; A: [a];");
  EXPECT_EQ(loaded.tokens("a"), "a(a)");
  EXPECT_EQ(combined("s: 'a'; A: 'a';").tokens("a"), "A(a)");
}

TEST(AntlrParser, StartRuleIsTheUnusedOneWithEof) {
  const auto start_of = [](const std::string& rules) {
    const Loaded loaded = with_words(rules);
    return loaded.grammar().rules[loaded.grammar().start_rule].name;
  };
  EXPECT_EQ(start_of("a: b; b: ID;"), "a");
  EXPECT_EQ(start_of("line: ID (';' | EOF); file: line* EOF;"), "file");
  EXPECT_EQ(start_of("lone: INT EOF; a: b; b: ID; file: a* EOF;"), "file");
}

}  // namespace
}  // namespace inkling
