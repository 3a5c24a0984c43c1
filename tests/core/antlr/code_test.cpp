// %code, %drop, %indent with a grammar's own tokens, and the bundled overlays.
#include <cstdint>
#include <string>

#include "tests/core/antlr/harness.h"
#include "tests/support/random_edits.h"

namespace inkling {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

Loaded explained(const std::string& rules, const std::string& lines) {
  return Loaded({{"t.inkling", "%include \"T.g4\"\n" + lines},
                 {"T.g4", "grammar T;\n" + rules + "\nWS: [ \\t\\r\\n]+ -> skip;"}});
}

constexpr const char* kScriptRules = R"(
s: stat* EOF;
stat: 'return' ({this.sameLine()}? e)? end | {!this.atBrace()}? e end | '{' stat* '}';
end: ';' | {!this.sameLine()}? | {closes()}?;
e: e '/' e | ID | REGEX | '{' '}';
REGEX: {this.mayStart()}? '/' ~[/\n]+ '/';
ID: [a-z]+;)";
constexpr const char* kScriptLines = R"x(
%code "sameLine()" %sameline
%code "self.atBrace ( );" &"{"
%code "closes()" &"}"
%code "mayStart()" not_after(ID REGEX))x";

TEST(BoundCode, GivesGuardsAndConditions) {
  const Loaded loaded = explained(kScriptRules, kScriptLines);
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.tokens("a /b/ /c/"), "ID(a) /(/) ID(b) /(/) REGEX(/c/)");
  EXPECT_EQ(loaded.tree("return\na;"), "(s (stat return (end)) (stat (e a) (end ;)))");
  EXPECT_EQ(loaded.tree("{}"), "(s (stat { }))");
  EXPECT_THAT(loaded.tree("a b;"), StartsWith("error"));
}

TEST(BoundCode, EditsEqualAFreshOpen) {
  const Loaded loaded = explained(kScriptRules, kScriptLines);
  RandomEdits edits(1);
  Document document = loaded.open(documents::times(20, "return\na / b\n{ return /c/ }\n"));
  for (int step = 0; step < 60; ++step) {
    const TextEdit edit = edits.next(document.text().str());
    document.edit(edit.range, edit.replacement);
    document.advance(Deadline::never());
    ASSERT_EQ(documents::difference_from_fresh(document), "") << "edit " << step;
  }
}

TEST(BoundCode, TrueAndFalseNeedNoLine) {
  const Loaded loaded = combined(
      "s: {true}? A | {false}? b | C; b: B; A: 'a'; B: 'b';"
      "OLD: 'c' {false}?; C: [c];");
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.tree("a"), "(s a)");
  EXPECT_EQ(loaded.tree("c"), "(s c)");
  EXPECT_THAT(loaded.tree("b"), StartsWith("error"));
}

TEST(BoundCode, ALiteralStillNamesARuleWithCode) {
  const Loaded loaded = explained("s: ('<' | '-' | '>')* EOF; LT: '<' {tight()}?; OFF: '-' {no}?;",
                                  "%code \"tight()\" /(?=>)/\n%code \"no\" false");
  EXPECT_EQ(loaded.tokens("<>"), "LT(<) >(>)");
  EXPECT_THAT(loaded.tree("< >"), StartsWith("error"));
  EXPECT_THAT(loaded.tree("-"), StartsWith("error"));
}

TEST(BoundCode, WinsNoTies) {
  const Loaded loaded =
      explained("s: .*; INT: [0-9]+; REAL: {a}? [0-9]+ ('.' [0-9]+)? {b}?; D: '.';",
                "%code \"a\" not_after(D)\n%code \"b\" /(?!x)/");
  EXPECT_EQ(loaded.tokens("1 1.5 .1.5"), "INT(1) REAL(1.5) D(.) INT(1) D(.) INT(5)");
}

TEST(BoundCode, EachAlternativeHasItsOwnConditionsAndActions) {
  const Loaded loaded =
      explained("s: .*; O: '['; C: ']'; W: {deep}? [a-z]+ | '#' {hide();} | [0-9];",
                "%code \"deep\" inside(\"[\")\n%code \"hide()\" skip");
  EXPECT_EQ(loaded.tokens("1[ab#]c"), "W(1) O([) W(ab) ~W(#) C(]) !INVALID(c)");
}

TEST(BoundCode, APatternMayHaveActions) {
  const Loaded loaded = explained("s: .*; MID: 'mid' {call();}; ID: [a-z]+; O: '(';",
                                  R"x(%code "call()" /(?=\()/ -> type(PART))x");
  EXPECT_EQ(loaded.tokens("mid mid("), "ID(mid) PART(mid) O(()");
}

TEST(BoundCode, TheNextCharacterNeedsNoLine) {
  const Loaded loaded = lexer("REAL: [0-9]+ '.' {_input.LA(1) != '.'}?; INT: [0-9]+; TO: '..';");
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.tokens("1..2."), "INT(1) TO(..) REAL(2.)");
}

TEST(BoundCode, TheWarningListsOnlyTheRest) {
  const Loaded loaded = explained("@members { int n; } s: {a()}? {b( 1 )}? A {c();} {c()}; A: 'a';",
                                  "%code \"a()\" true");
  EXPECT_EQ(loaded.problems(),
            "warning at `{b( 1 )}`: embedded code never runs: ignored 2 actions and 1 predicate. "
            "Predicates count as true. %code can give a meaning to 'b( 1 )' and 'c();'");
  EXPECT_THAT(loaded.result().sources.unbound_code, ElementsAre("b( 1 )", "c();"));
}

TEST(BoundCode, MistakesNameTheirCause) {
  const auto problems = [](const std::string& line) {
    return explained("s: {p}? A; A: {l}? 'a' ('b' {part}?)? {!n}?;", line).problems();
  };
  EXPECT_THAT(problems("%code \"p\" skip"), HasSubstr("`skip`: this meaning belongs in a lexer"));
  EXPECT_THAT(problems("%code \"l\" %tight"), HasSubstr("belongs in a parser rule"));
  EXPECT_THAT(problems("%code \"part\" after(A)"), HasSubstr("is about a whole token"));
  EXPECT_THAT(problems("%code \"n\" /^/"), HasSubstr("has no opposite"));
  EXPECT_THAT(problems("%code \"q\" true"), HasSubstr("no action or predicate has this text"));
  EXPECT_THAT(problems("%code \"p\""), HasSubstr("expected its meaning"));
  EXPECT_THAT(problems("%code \"p\" false"), HasSubstr("nothing is left of the start rule 's'"));
}

TEST(DroppedRules, TakeWhatNeedsThem) {
  const std::string rules =
      "s: (a | b '!' | c) EOF; a: 'x' b? OLD*; b: 'b'; c: b b | c 'c';"
      "OLD: 'o'; ID: [a-z];";
  const Loaded loaded = explained(rules, "%drop b OLD");
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.grammar().rules.size(), 2);
  EXPECT_EQ(loaded.tree("x"), "(s (a x))");
  EXPECT_THAT(loaded.tree("x b"), StartsWith("error"));
  EXPECT_EQ(loaded.tokens("o"), "ID(o)");
  EXPECT_THAT(explained(rules, "%drop OLDD").problems(), HasSubstr("did you mean 'OLD'?"));
}

TEST(RenamedTokens, TakeAnotherName) {
  const Loaded loaded({SourceFile{"t.inkling", "s: END+\nEND: \";\"\nTAG: /\\?>/ -> type(END)"}});
  EXPECT_EQ(loaded.tree("; ?>"), "(s ; ?>)");
  EXPECT_THAT(Loaded({SourceFile{"t.inkling", "%specials \"a\" -> type(B)"}}).problems(),
              HasSubstr("type needs a token rule"));
}

TEST(OwnLayoutTokens, ComeFromTheLayoutUnderAnyName) {
  const SourceFile blocks{"T.g4", R"(grammar T; tokens { BEGIN, END }
      s: item* EOF; item: ID ('(' ID* ')')? EOL (BEGIN item+ END)?;
      ID: [a-z]+; EOL: '\r'? '\n'; JOIN: '\\' EOL -> skip; WS: ' '+ -> skip; STRAY: .;)"};
  const Loaded loaded({{"t.inkling", "%include \"T.g4\"\n%indent EOL BEGIN END"}, blocks});
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.tokens("a(\n)\n\n b\r\n"),
            "ID(a) ((() )()) NEWLINE(\n) INDENT() ID(b) NEWLINE(\r\n) DEDENT()");
  EXPECT_THAT(loaded.tree("a \\\n(b)\n c\nd"), StartsWith("(s (item a"));
}

constexpr const char* kDashComments = R"(options { superClass = LuaLexerBase; }
s: (NAME | '(')* EOF; NAME: [a-z]+; COMMENT: '--' { this.HandleComment(); } -> skip;)";

TEST(Overlays, AreChosenBySuperClassAndCode) {
  const Loaded loaded = combined(kDashComments);
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_EQ(loaded.tokens("--[=[ ]] ]=]a--[b"), "~COMMENT(--[=[ ]] ]=]) NAME(a) ~COMMENT(--[b)");
  // Spaces still need a rule.
  EXPECT_THAT(loaded.tree("a b"), StartsWith("error"));
  EXPECT_THAT(combined("s: A; A: '--' { this.HandleComment(); };").problems(),
              HasSubstr("never runs"));
}

TEST(Overlays, GiveWayToTheUsersFile) {
  EXPECT_EQ(explained(kDashComments, "COMMENT: /--\\S*/ -> skip").tokens("--a b"),
            "~COMMENT(--a) NAME(b)");
}

TEST(Overlays, AreLeftOutWhereTheyDoNotFit) {
  const Loaded loaded = combined(
      "options { superClass = awkLexerBase; } s: A;"
      "A: {this.IsNotAfterExpr()}? 'a';");
  EXPECT_THAT(loaded.problems(), HasSubstr("does not fit, and is left out: unknown token"));
  EXPECT_EQ(loaded.tree("a"), "(s a)");
}

TEST(Overlays, LetAKeywordThatIsANameBeDivided) {
  const Loaded loaded = combined(R"(options { superClass = JavaScriptLexerBase; }
      s: (Identifier | RegularExpressionLiteral | numericLiteral | NullLiteral | BooleanLiteral
          | This | StringLiteral | BackTick | As | From | Async | Static | Yield | 'default' | '.'
          | '/' | '(' | ')' | '[' | ']' | '{' | '}' | '${' | '++' | '--')* EOF;
      numericLiteral: '1'; NullLiteral: 'null'; BooleanLiteral: 'true'; This: 'this';
      StringLiteral: '""'; BackTick: '`'; As: 'as'; From: 'from'; Async: 'async';
      Static: 'static'; Yield: 'yield';
      RegularExpressionLiteral: '/' {this.IsRegexPossible()}? [a-z]+ '/';
      Identifier: IdentifierStart IdentifierPart*;
      fragment IdentifierStart: [a-z]; fragment IdentifierPart: [a-z0-9];)");
  EXPECT_EQ(loaded.problems(), "");
  EXPECT_THAT(loaded.tokens("default/b/"), HasSubstr("RegularExpressionLiteral"));
  EXPECT_THAT(loaded.tokens("a.default/b/c"), HasSubstr("Identifier(default) /(/) Identifier(b)"));
  EXPECT_THAT(loaded.tokens("from/b/c"), HasSubstr("/(/) Identifier(b)"));
}

TEST(Imports, MayLieInAnotherFolder) {
  const SourceFile whole{"g/T.g4", "grammar T; import Words; s: ID;"};
  const std::string words = "lexer grammar Words; ID: [a-z]+;";
  EXPECT_EQ(Loaded({whole, {"g/imports/Words.g4", words}}).tree("a"), "(s a)");
  const SourceFile attach{"t.inkling", "%include \"g/T.g4\"\n%search \"lib\""};
  EXPECT_EQ(Loaded({attach, whole, {"lib/Words.g4", words}}).tree("a"), "(s a)");
}

}  // namespace
}  // namespace inkling
