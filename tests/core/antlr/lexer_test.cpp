#include "tests/core/antlr/harness.h"

namespace inkling {
namespace {

TEST(AntlrLexer, LongestMatchWinsThenTheEarlierRule) {
  const Loaded loaded = lexer("IF: 'if'; ID: [a-z]+; DO: 'do'; WS: ' ' -> skip;");
  EXPECT_EQ(loaded.tokens("if iffy do"), "IF(if) ID(iffy) ID(do)");
}

TEST(AntlrLexer, HasNoDelimitersOrPredefinedTokens) {
  EXPECT_EQ(lexer("A: 'a';").tokens("a 1a"), "A(a) !INVALID( 1) A(a)");
}

TEST(AntlrLexer, LiteralOfAParserRuleBeatsLexerRules) {
  const Loaded loaded = combined("ID: [a-z]+; s: 'if' ID '+'; PLUS: '+'; WS: ' ' -> skip;");
  EXPECT_EQ(loaded.tokens("if x +"), "if(if) ID(x) PLUS(+)");
}

TEST(AntlrLexer, SpaceInALiteralIsOneSpace) {
  const Loaded loaded = lexer("A: 'a b'; ID: [a-z]; WS: ' ' -> skip;");
  EXPECT_EQ(loaded.tokens("a bc a  b"), "A(a b) ID(c) ID(a) ID(b)");
}

TEST(AntlrLexer, SetsAndRanges) {
  EXPECT_EQ(lexer("A: [-a-c-]+; B: 'd'..'f'+; C: .;").tokens("a-cdfg"), "A(a-c) B(df) C(g)");
  EXPECT_EQ(lexer(R"(A: [\]\-\\x]+; B: .;)").tokens(R"(]-\xy)"), R"(A(]-\x) B(y))");
  EXPECT_EQ(lexer("A: [a-c-e]+; B: .;").tokens("b-ed"), "A(b-e) B(d)");
  EXPECT_EQ(lexer("A: ['\"/*{]+;").tokens("'\"/*{"), "A('\"/*{)");
  EXPECT_EQ(lexer("A: ~('a' | 'c'..'e' | [xy])+; B: .;").tokens("bfdx"), "A(bf) B(d) B(x)");
}

TEST(AntlrLexer, Escapes) {
  EXPECT_EQ(lexer(R"(A: '\'\\\t\u00e9\u{1F98A}';)").tokens("'\\\té🦊"), "A('\\\té🦊)");
  EXPECT_EQ(lexer(R"(A: '\uD83E\uDD8A';)").tokens("🦊"), "A(🦊)");
  EXPECT_EQ(lexer(R"(A: [\uD800-\uDBFF] [\uDC00-\uDFFF] | '\uD83E'; B: .;)").tokens("🦊"), "B(🦊)");
}

TEST(AntlrLexer, UnicodeProperties) {
  const Loaded loaded =
      lexer(R"(G: [\p{Script=Greek}]+; E: [\p{EmojiPresentation=EmojiDefault}]; N: [\P{L}]+;)");
  EXPECT_EQ(loaded.tokens("λόγος🦊π12"), "G(λόγος) E(🦊) G(π) N(12)");
}

TEST(AntlrLexer, FragmentsAreNeverTokens) {
  EXPECT_EQ(lexer("fragment D: [0-9]; N: D D; ANY: .;").tokens("123"), "N(12) ANY(3)");
}

TEST(AntlrLexer, CaseInsensitive) {
  const Loaded loaded = lexer(R"(options { caseInsensitive = true; }
      EXACT options { caseInsensitive = false; } : 'N';
      KEY: 'sélect'; NOT: '#' ~[a-c]; ID: [a-z]+; WS: ' ' -> skip; ANY: .;)");
  EXPECT_EQ(loaded.tokens("SÉLect N n Ab #d #B"),
            "KEY(SÉLect) EXACT(N) ID(n) ID(Ab) NOT(#d) ANY(#) ID(B)");
}

TEST(AntlrLexer, CaseInsensitiveLeavesARangeOfNonLettersAlone) {
  const Loaded loaded =
      lexer(R"(options { caseInsensitive = true; } WIDE: [\u0080-\uFFFF]; LOW: [!-Z]; ANY: .;)");
  EXPECT_EQ(loaded.tokens("kKé"), "ANY(k) LOW(K) WIDE(é)");
}

TEST(AntlrLexer, CaseInsensitiveChangesOnlyTheEndsOfARange) {
  const Loaded loaded = lexer(R"(options { caseInsensitive = true; }
      UNEVEN: '1' [\u00e0-\u00ff]; EVEN: '2' [\u00e0-\u00fe]; K: 'k'; ANY: .;)");
  EXPECT_EQ(loaded.tokens("1é1É2ÉK\u212A"), "UNEVEN(1é) ANY(1) ANY(É) EVEN(2É) K(K) ANY(\u212A)");
}

TEST(AntlrLexer, RuleWithOptionsIsNoNameForItsLiteral) {
  const Loaded loaded = combined(R"(options { caseInsensitive = true; }
      s: 'end' EOF; END options { caseInsensitive = false; } : 'end';)");
  EXPECT_EQ(loaded.tokens("endEND"), "end(end) end(END)");
}

TEST(AntlrLexer, LazyLoops) {
  EXPECT_EQ(lexer("C: '/*' .*? '*/'; X: .;").tokens("/*a*/b/**/"), "C(/*a*/) X(b) C(/**/)");
  EXPECT_EQ(lexer("T: '<' .+? '>'; X: .;").tokens("<>>>"), "T(<>>) X(>)");
  // The earlier alternative is still alive when the lazy loop could first stop.
  EXPECT_EQ(lexer(R"(S: '"' ('\\"' | .)*? '"'; X: .;)").tokens(R"("a\"b"c)"), R"(S("a\"b") X(c))");
}

TEST(AntlrLexer, RecursiveRules) {
  EXPECT_EQ(lexer("C: '(*' (C | .)*? '*)'; X: .;").tokens("(*a(*b*)c*)d"), "C((*a(*b*)c*)) X(d)");
  EXPECT_EQ(lexer("L: '[' N ']'; fragment N: '=' N '=' | '[' .*? ']'; X: .;").tokens("[=[a]]]=]b"),
            "L([=[a]]]=]) X(b)");
}

TEST(AntlrLexer, EndOfInput) {
  const Loaded loaded = lexer(R"(C: '#' [a-z]* ('\n' | EOF); X: .;)");
  EXPECT_EQ(loaded.tokens("#a\n#b"), "C(#a\n) C(#b)");
  EXPECT_EQ(loaded.tokens("#a."), "X(#) X(a) X(.)");
}

TEST(AntlrLexer, ChannelsAndSkipMakeTrivia) {
  const Loaded loaded = lexer(R"(channels { NOTES }
      A: 'a' -> skip; B: 'b' -> channel(HIDDEN); C: 'c' -> Channel(NOTES); D: 'd' -> channel(2);
      E: 'e' -> channel(DEFAULT_TOKEN_CHANNEL); F: 'f' -> channel(0); WS: ' ' -> channel(HIDDEN);)");
  EXPECT_EQ(loaded.tokens("abc def"), "~A(a) ~B(b) ~C(c) ~D(d) E(e) F(f)");
}

TEST(AntlrLexer, CommandsOfAUsedRuleDoNotRun) {
  EXPECT_EQ(lexer("A: 'a' B; B: 'b' -> skip;").tokens("abb"), "A(ab) ~B(b)");
}

TEST(AntlrLexer, Modes) {
  const Loaded loaded = lexer(R"(
      OPEN: '<' -> pushMode(TAG); TEXT: ~'<'+;
      mode TAG; CLOSE: '>' -> popMode; NAME: [a-z]+; EQUALS: '=' -> mode(main);
      mode main; VALUE: [a-z]+ -> mode(TAG); HOLE: '$' -> pushMode(DEFAULT_MODE);)");
  EXPECT_EQ(loaded.tokens("a<b=c>d<e=$f"),
            "TEXT(a) OPEN(<) NAME(b) EQUALS(=) VALUE(c) CLOSE(>) TEXT(d) OPEN(<) NAME(e) EQUALS(=) "
            "HOLE($) TEXT(f)");
}

TEST(AntlrLexer, MoreJoinsTextToTheNextToken) {
  const Loaded loaded = lexer(R"(
      OPEN: '"' -> more, pushMode(S); ID: [a-z]+;
      mode S; STRING: '"' -> popMode; BODY: . -> more;)");
  EXPECT_EQ(loaded.tokens(R"(a"b c"d)"), R"(ID(a) STRING("b c") ID(d))");
}

TEST(AntlrLexer, MoreKeepsTheChannelThatWasNamedLast) {
  const Loaded loaded = lexer(R"(
      A: 'a'; Q: '/*' -> more, channel(HIDDEN), pushMode(S);
      mode S; END: '*/' -> popMode; SHOWN: '!' -> channel(0), popMode; BODY: . -> more;)");
  EXPECT_EQ(loaded.tokens("a/*x*/a/*y!"), "A(a) ~END(/*x*/) A(a) SHOWN(/*y!)");
}

TEST(AntlrLexer, TypeRenames) {
  const Loaded loaded = combined(R"(tokens { QUOTED }
      s: (QUOTED | '+')* EOF;
      A: '"' .*? '"' -> type(QUOTED); PLUS: '+'; WORD: 'plus' -> skip, type(PLUS);)");
  EXPECT_EQ(loaded.tokens(R"("a"plus+)"), R"(QUOTED("a") PLUS(plus) PLUS(+))");
  EXPECT_EQ(loaded.tree(R"("a"plus+)"), R"((s "a" plus +))");
}

}  // namespace
}  // namespace inkling
