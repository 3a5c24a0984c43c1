// Token conditions, and the other forms that make a token depend on its place.
#include "tests/core/tokenizer/tokenize.h"

namespace inkling {
namespace {

// The text is tried alone, and at the end of one that is long enough to be swept.
void expect_shown(const LanguagePtr& language, const std::string& filler, const std::string& text,
                  const std::string& tokens) {
  EXPECT_EQ(show(language, text), tokens);
  EXPECT_EQ(show(language, times(80, filler) + text),
            times(80, show(language, filler) + " ") + tokens);
}

constexpr std::string_view kSlashes = R"g(%brackets "(" ")"
%soft "of"
REGEX: /\/[^\/\n]+\// -> not_after(expr)
COMMENT: /#.*/ -> skip
expr: expr "/" expr | "(" expr ")" | (NAME | REGEX) "!"?
%start file
)g";

TEST(Conditions, ARuleStandsForTheTokensThatCanEndIt) {
  const LanguagePtr language = language_of(std::string(kSlashes) + "file: (expr \";\")*");
  expect_shown(language, "a / /b/;", "/a/ / (b) / c! / of /d/ e",
               "REGEX(/a/) / ( NAME(b) ) / NAME(c) ! / of / NAME(d) / NAME(e)");
  expect_shown(language, "a;", "a #x\n / b / (#y\n/c/)",
               "NAME(a) COMMENT(#x) / NAME(b) / ( COMMENT(#y) REGEX(/c/) )");
}

TEST(Conditions, SeeOnlyTheLineEndsThatTheParserSees) {
  const LanguagePtr language =
      language_of(std::string(kSlashes) + "%newlines\nfile: (expr NEWLINE)*");
  expect_shown(language, "(a\n/(b)/c)\n", "a\n/b/\n((c)\r\n/d/e)\n",
               "NAME(a) NEWLINE REGEX(/b/) NEWLINE ( ( NAME(c) ) / NAME(d) / NAME(e) ) NEWLINE");
  const LanguagePtr labels = language_of("%indent\nLABEL: /[a-z]+/ -> after(NEWLINE)");
  EXPECT_EQ(show(labels, times(300, "\n") + "a b\n  c d\n"),
            "NAME(a) NAME(b) NEWLINE INDENT LABEL(c) NAME(d) NEWLINE DEDENT");
}

TEST(Conditions, LetASkippedLineEndJoinLines) {
  const LanguagePtr language =
      language_of("%newlines\n%specials \"+\"\nJOIN: /\\r?\\n/ -> after(\"+\"), skip");
  expect_shown(language, "a+\nb\n", "a +\r\n\n b\nc\n",
               "NAME(a) + NAME(b) NEWLINE NAME(c) NEWLINE");
}

TEST(Conditions, WinTiesButNotAgainstALongerMatch) {
  const LanguagePtr language =
      language_of("%specials \".\" \"if\"\nFIELD: /[a-z]+/ -> after(\".\")");
  expect_shown(language, "a.b ", "if.if if.a1", "if . FIELD(if) if . NAME(a1)");
}

TEST(Conditions, InsideAsksOnlyAboutTheInnermostBracket) {
  const LanguagePtr language = language_of(R"g(%brackets "(" ")" "[" "]" "{" "}"
GAP: /\n/ -> inside("(" "["), skip
END: /\n/)g");
  expect_shown(language, "([\n]{\n})\n", "(\n{\n[\n]\n}\n)\n",
               "( { END(\n) [ ] END(\n) } ) END(\n)");
  // A closer closes what is open inside its pair, and a stray one closes nothing.
  expect_shown(language, "{(}", "{([}\n(]\n)", "{ ( [ } END(\n) ( ] )");
}

TEST(Conditions, TextIsTheLastTokenForWhatEndsIt) {
  const LanguagePtr language =
      language_of("%strict\n%delimiters\n%text T\nSTAR: \"*\" -> after(T)\n%specials \";\"");
  expect_shown(language, "ab*;", "*a**b;*;", "T(*a) STAR(*) T(*b) ; T(*) ;");
}

TEST(Conditions, CountTheTokensOfOtherLinks) {
  struct Dots : Link {
    void scan(Cursor& cursor) override {
      if (cursor.peek() == '!') cursor.give(kind, 1);
    }
    KindId kind = 0;
  } dots;
  const LanguagePtr language = language_of("DOT: \".\"\nFIELD: /[a-z]+/ -> after(DOT)");
  dots.kind = kFirstDeclaredKind;
  const ChainBuilder chain = ChainBuilder().then(dots).then_default();
  const std::string text = "a ! b c";
  const std::vector<Token> tokens = tokenize(language->make_chain(chain), text);
  EXPECT_EQ(show(language->grammar(), text, tokens), "NAME(a) DOT(!) FIELD(b) NAME(c)");
  EXPECT_EQ(tokenize(language->make_chain(chain), text, one_byte), tokens);
}

TEST(Conditions, StayRightWhereThereAreTooManyToSweep) {
  std::string grammar = "WORD: /[ab]*a[ab]{9}/\n";
  for (int i = 0; i < 40; ++i) {
    const std::string key = "\"k" + std::to_string(i) + "\"";
    grammar += "%specials " + key;
    grammar += "\nN" + std::to_string(i);
    grammar += ": /\\d+/ -> after(" + key + ")\n";
  }
  expect_shown(language_of(grammar), "k7 1 abababababab k39 2 ", "k0 1 2 k38 3;",
               "k0 N0(1) NUMBER(2) k38 N38(3) INVALID(;)!");
}

TEST(InputStart, HoldsOnlyThereAndAfterAByteOrderMark) {
  const LanguagePtr language = language_of("SHEBANG: /\\A#!.*/\nCOMMENT: /#.*/");
  const std::string rest = times(100, "\n#!b");
  const std::string tokens = "SHEBANG(#!a)" + times(100, " COMMENT(#!b)");
  EXPECT_EQ(show(language, "#!a" + rest), tokens);
  EXPECT_EQ(show(language, "\uFEFF#!a" + rest), tokens);
  EXPECT_EQ(show(language, "\n#!a"), "COMMENT(#!a)");
  EXPECT_EQ(show(language, "   #!a"), "COMMENT(#!a)");
}

TEST(Peeks, StandAnywhereInAPattern) {
  const LanguagePtr language = language_of(R"g(%specials "$" "{"
_DOLLAR: /\$(?!\{|\()/
WORD: (/[a-z]/ | _DOLLAR)+
DIGITS: /(?!0)\d+/)g");
  expect_shown(language, "a$b${", "a$$ b${ 10 01 c$",
               "WORD(a$$) WORD(b) $ { DIGITS(10) NUMBER(01) WORD(c$)");
  const LanguagePtr raw = language_of(R"g(RAW: /<((?:(?!x)\w)*)\w*>/ ... /<\1>/)g");
  EXPECT_EQ(show(raw, "<abxc> <abxc> <ab> d"), "RAW(<abxc> <abxc> <ab>) NAME(d)");
}

TEST(Actions, OnSpecialsApplyToEachAndModeReplacesTheCurrentOne) {
  const LanguagePtr language = language_of(R"g(%specials "=" "+=" -> push(type)
%specials "?" -> error("no")
%specials "," -> skip
%specials "as" -> after(NAME)
%mode type
TYPE: /[a-z]/ -> mode(value)
%mode value
VALUE: /[a-z]/ -> pop)g");
  expect_shown(language, "a=bc,", "as , as+=bcd?", "NAME(as) , as += TYPE(b) VALUE(c) NAME(d) ?!");
}

}  // namespace
}  // namespace inkling
