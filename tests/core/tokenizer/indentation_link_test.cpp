#include <regex>

#include "core/tokenizer/links/closer_search.h"
#include "tests/core/tokenizer/tokenize.h"

namespace inkling {
namespace {

LanguagePtr laid_out(const std::string& directives) {
  return language_of(directives + R"g(
%brackets "(" ")" "{" "}"
%specials ":" "(" ")" "{" "}" "p" "q" "r"
COMMENT: /#.*/ -> skip
JOIN: /\\\r?\n/ -> skip
LONG: "'''" ... "'''"
SPACE: /\s+/ -> skip)g");
}

TEST(IndentationLink, IgnoresBlankAndCommentLines) {
  EXPECT_EQ(show(laid_out("%indent"), "p:\n    q\n  # note\n\n\t\n    r\n"),
            "p : NEWLINE INDENT q NEWLINE COMMENT(# note) r NEWLINE DEDENT");
}

TEST(IndentationLink, ClosesEveryBlockAtTheEndOfInput) {
  const auto language = laid_out("%indent");
  EXPECT_EQ(show(language, "p\r q\r\n  r"),
            "p NEWLINE INDENT q NEWLINE INDENT r NEWLINE DEDENT DEDENT");
  EXPECT_EQ(show(language, "\xEF\xBB\xBF p"), "INDENT p NEWLINE DEDENT");
  EXPECT_EQ(show(language, ""), "");
}

TEST(IndentationLink, TakesATabToTheNextMultipleOfEight) {
  EXPECT_EQ(show(laid_out("%indent"), "p\n  \tq\n        r\n"),
            "p NEWLINE INDENT q NEWLINE r NEWLINE DEDENT");
}

TEST(IndentationLink, IgnoresLineEndsInBracketsAndTokens) {
  const auto language = laid_out("%indent");
  EXPECT_EQ(show(language, "p(\n  q\n)\nr"), "p ( q ) NEWLINE r NEWLINE");
  EXPECT_EQ(show(language, "p '''\n  '''\nr"), "p LONG('''\n  ''') NEWLINE r NEWLINE");
  EXPECT_EQ(show(language, "p \\\n  q"), "p JOIN(\\\n) q NEWLINE");
  EXPECT_EQ(show(language, ")\np\n"), ") NEWLINE p NEWLINE");
}

TEST(IndentationLink, ReportsADedentToNowhereOnce) {
  const auto language = laid_out("%indent");
  EXPECT_EQ(show(language, "p\n    q\n  r\n  r\np"),
            "p NEWLINE INDENT q NEWLINE DEDENT INVALID! r NEWLINE r NEWLINE p NEWLINE");
  EXPECT_EQ(first_error(language, "p\n    q\n  r"),
            "this line is dedented to a depth that no outer line has");
}

TEST(IndentationLink, LetsALineEndChangeTheMode) {
  for (const std::string end : {"/\\r?\\n/", "/\\s+/"}) {
    const auto language =
        language_of("%indent\nIS: \"=\" -> push(value)\n%mode value\n%text VALUE\nEND: " + end +
                    " -> skip, pop");
    EXPECT_EQ(show(language, "a=1\r\n\n  b=\nc=?"),
              "NAME(a) IS(=) VALUE(1) NEWLINE INDENT NAME(b) IS(=) NEWLINE DEDENT NAME(c) IS(=) "
              "VALUE(?) NEWLINE");
    EXPECT_EQ(show(language, times(300, "a=1\n")) + ' ',
              times(300, "NAME(a) IS(=) VALUE(1) NEWLINE "));
  }
}

TEST(IndentationLink, JoinsLinesAtWhitespaceThatMustSpanThem) {
  for (const std::string fold : {R"(/\r?\n[ \t]+/)", R"(/\r?\n(?= )/)"}) {
    EXPECT_EQ(show(language_of("%newlines\nFOLD: " + fold + " -> skip"), "a\r\n b\nc"),
              "NAME(a) NAME(b) NEWLINE NAME(c) NEWLINE");
  }
  for (const std::string space : {R"(/\n */)", R"(/ +\r?\n/)"}) {
    EXPECT_EQ(show(language_of("%newlines\nSPACE: " + space + " -> skip"), "a \n b"),
              "NAME(a) NEWLINE NAME(b) NEWLINE");
  }
}

TEST(IndentationLink, SeesThroughOneRuleForSpacesAndComments) {
  for (const std::string skip :
       {R"(/[ ]+|#.*/)", R"(/\s+|#.*/)", R"(/(\s|#.*)+/)", R"((/\s/ | "#" /.*/)+)"}) {
    const auto language = language_of("%indent\nSKIP: " + skip + " -> skip");
    std::string shown;
    Chain chain = language->make_chain();
    chain.push("a # b\r\n  c\n # d\n\n  e\nf", true);
    for (Batch batch; chain.pull(batch);) {
      for (const Token& token : batch.tokens()) {
        if (!token.trivia) shown += language->grammar().tokens[token.kind].name + " ";
      }
    }
    EXPECT_EQ(shown, "NAME NEWLINE INDENT NAME NEWLINE NAME NEWLINE DEDENT NAME NEWLINE ") << skip;
  }
}

TEST(IndentationLink, GetsTheLineEndsThatWhitespaceLeavesBeforeACatchAllDoes) {
  for (const std::string rest : {"BAD: /./s", "BAD: /[^a-z]/"}) {
    EXPECT_EQ(show(language_of("%indent\nW: /[a-z]/\nWS: /[ \\n]+/ -> skip\n" + rest), "a?\n b\n"),
              "W(a) BAD(?) NEWLINE INDENT W(b) NEWLINE DEDENT");
  }
  EXPECT_EQ(show(language_of("%newlines\nWS: /\\s+/ -> skip\nEND: /[;\\n]/"), "a\nb"),
            "NAME(a) END(\n) NAME(b) NEWLINE");
}

TEST(IndentationLink, KeepsLineEndsInTheListedBrackets) {
  EXPECT_EQ(show(laid_out("%newlines \"{\""), "p(\n{\n  q(\n)\n}\n)\n"),
            "p ( { NEWLINE q ( ) NEWLINE } ) NEWLINE");
}

// With `;` for NEWLINE, and without the names of kinds.
std::string lines_of(const LanguagePtr& language, const std::string& text) {
  const std::string shown = std::regex_replace(show(language, text), std::regex("NEWLINE"), ";");
  return std::regex_replace(shown, std::regex(R"([A-Z_]+\(([^)]+)\))"), "$1");
}

TEST(LostCloser, EndsTheStatementAtTheNextLineThatIsNoDeeper) {
  const auto python = bundled("python");
  EXPECT_EQ(lines_of(python, "a = [1,\nclass C:\n    pass\n"),
            "a = [ 1 , ; class C : ; INDENT pass ; DEDENT");
  EXPECT_EQ(lines_of(python, "if a:\r\n\tf(g(b,\r\n\t\tc\r\n# note\r\nif b: c\r\n"),
            "if a : ; INDENT f ( g ( b , c # note ; DEDENT if b : c ;");
  EXPECT_EQ(lines_of(python, "f([a)\nb\nc\n"), "f ( [ a ) ; b ; c ;");
}

TEST(LostCloser, IsFoundFarFromTheEndOfInput) {
  EXPECT_EQ(lines_of(bundled("python"), "f(a,\n" + times(400, "b = 1\n")) + ' ',
            "f ( a , ; " + times(400, "b = 1 ; "));
}

TEST(LostCloser, LetsAHeaderStartItsBlock) {
  const auto python = bundled("python");
  EXPECT_EQ(lines_of(python, "if f(a:\n  b\nc\n"), "if f ( a : ; INDENT b ; DEDENT c ;");
  EXPECT_EQ(lines_of(python, "def f(\n  a\n:\n  b\n"), "def f ( a : ; INDENT b ; DEDENT");
  EXPECT_EQ(lines_of(python, "f({a:\n  b}\nc\n"), "f ( { a : b } ; c ;");
}

TEST(LostCloser, IsNotBlamedForAnotherMistakeInTheBrackets) {
  EXPECT_EQ(lines_of(bundled("python"), "a = [\n1\n2,\n]\nb\n"), "a = [ 1 2 , ] ; b ;");
}

TEST(LostCloser, IsNotTheCloserOfTheBlockAroundIt) {
  const auto language = language_of(R"g(%newlines "{"
%brackets "{" "}" "[" "]"
file: (entry NEWLINE)*
entry: NAME "=" "[" NUMBER* "]" | NAME "{" NEWLINE file "}")g");
  EXPECT_EQ(lines_of(language, "a {\n  b = [1\n    2\n  c = [3]\n}\n"),
            "a { ; b = [ 1 2 ; c = [ 3 ] ; } ;");
}

TEST(LostCloser, LeavesValidDocumentsAlone) {
  EXPECT_EQ(lines_of(bundled("python"), "if a:\n  b = [\n" + times(400, "c,\n") + "]\n"),
            "if a : ; INDENT b = [ " + times(400, "c , ") + "] ; DEDENT");
  const std::string head = "%newlines\n%brackets \"(\" \")\"\n";
  // In these, a bracket need not be closed.
  for (const std::string rules : {R"g(file: "(" NAME* ")"? NEWLINE)g", "file: NAME? .*",
                                  "file: open NAME* NEWLINE\nopen: \"(\"",
                                  "%soft \"b\"\nfile: \"(\" NAME NAME NEWLINE | \"b\""}) {
    EXPECT_EQ(lines_of(language_of(head + rules), "(a\nb\n"), "( a b ;") << rules;
  }
}

TEST(LostCloser, LetsBatchesEndThoughEveryLineHasOne) {
  Chain chain = bundled("python")->make_chain();
  chain.push(times(3000, "f(a\n"), false);
  Batch batch;
  ASSERT_TRUE(chain.scan(batch, 100));
  EXPECT_LE(batch.tokens().size(), 100 + 2 * kCloserSearchTokens);
}

}  // namespace
}  // namespace inkling
