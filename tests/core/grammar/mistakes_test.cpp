// Each mistake gives one report, at its place.
#include "tests/core/grammar/read_helpers.h"

namespace inkling::grammar_tests {
namespace {

struct Mistake {
  std::string grammar;
  // How the one report starts, and its fix if it has one.
  std::string report;
  std::optional<std::string> fix;
};

void check(const std::vector<Mistake>& mistakes) {
  for (const auto& [grammar, report, fix] : mistakes) {
    SCOPED_TRACE(grammar);
    const ReadResult result = read(grammar);
    EXPECT_THAT(problems(result), ElementsAre(testing::StartsWith(report)));
    if (result.sources.problems.size() != 1) continue;
    const GrammarProblem& problem = result.sources.problems[0];
    EXPECT_EQ(problem.fix, fix);
    if (!problem.fix) continue;
    std::string mended = grammar;
    mended.replace(problem.place.range.start, problem.place.range.size(), *problem.fix);
    EXPECT_THAT(problems(read(mended)), IsEmpty()) << mended;
  }
}

TEST(Mistakes, InPatterns) {
  check({
      {"A: /a(b/", "error <(> this group has no closing )"},
      {"A: /a)/", "error <)> this ) closes no group", "\\)"},
      {"A: /[a/", "error <[> this set has no closing ]"},
      {"A: /abc", "error </abc> this pattern has no closing /"},
      {"A: /+a/", "error <+> nothing to repeat", "\\+"},
      {"A: /a{3,2}/", "error <{3,2}> the smaller count", "{2,3}"},
      {"A: /[z-a]/", "error <z-a> this range runs backwards"},
      {"A: /[[:alpha:]]/", "error <[:alpha:]> POSIX"},
      {"A: /\\p{Klingon}/", "error <\\p{Klingon}> unknown Unicode property"},
      {"A: /\\u{110000}/", "error <\\u{110000}> a Unicode escape"},
      {"A: /\\xZ/", "error <\\x> \\x takes two"},
      {"A: /a/g", "error <g> unknown flag", ""},
      {"A: /a*/", "error <a*> 'A' matches the empty text", "a+"},
      {"A: \"a\"? /$/", "error <\"a\"? /$/> 'A' matches the empty text"},
      {"A: /a?/ ... \"b\"", "error <a?> the opener of 'A' matches the empty text"},
      {"A: _B\n_B: /b?/", "error <_B> 'A' matches the empty text"},
  });
}

TEST(Mistakes, InConditions) {
  const std::string never = "this can never hold: ";
  check({
      {"A: /a/ -> aftr(NAME)", "error <aftr> unknown action", "after"},
      {"A: /a/ -> after()", "error <)> expected a token, a special or a syntax rule"},
      {"A: /a/ -> after(NAME, NUMBER)", "error <,> spaces alone part", ""},
      {"A: /a/ -> after(NAEM)", "error <NAEM> unknown token", "NAME"},
      {"A: /a/ -> after(exrp)\nexpr: NUMBER", "error <exrp> unknown rule", "expr"},
      {R"(A: /a/ -> after("="))", R"(error <"="> '=' is no token of this grammar)"},
      {"A: /a/ -> not_after(C)\nC: /#.*/ -> skip",
       "error <C> 'C' is never the last token: it is skipped"},
      {"A: /a/ -> after(NUMBER)\ns: A",
       "error <NUMBER> 'NUMBER' is never the last token: no syntax"},
      {"A: /a/ -> after(EOF)", "error <EOF> 'EOF' is never the last token"},
      {"%indent\nA: /a/ -> after(INDENT)", "error <INDENT> 'INDENT' is not known yet", "NEWLINE"},
      {"A: /a/ -> after(e)\ns: A e\ne: EOF", "error <e> 'e' has no token that can end it"},
      {"A: /a/ -> after(NAME), not_after(NUMBER NAME)",
       "error <after(NAME)> " + never + "the rule's other"},
      {"A: /a/ -> after(A)", "error <after(A)> " + never + "the first 'A'"},
      {R"(A: /\Aa/ -> after(NAME))", "error <after(NAME)> " + never + "no token comes before"},
      {R"(A: "a" /\Ab/)", R"(error <\A> \A can never hold here)"},
      {"%brackets \"(\" \")\"\nA: /a/ -> inside(\")\")",
       "error <\")\"> ')' is not an opener in %brackets"},
      {"A: /a/ -> mode(mian)", "error <mian> unknown mode", "main"},
      {R"(%specials "a" -> nest)", "error <nest> nest needs a rule of the form"},
      {"%specials \"a\" -> pop\n%specials \"a\" -> skip", R"(error <"a"> 'a' already has actions)"},
      {"TAG: \"<\" -> not_after(e)\ne: e \"<\" e | NAME",
       R"(warning <"<"> 'TAG' never matches here: its condition fails after 'e')"},
  });
  // A rule that only a condition names is in use.
  clean("A: /a/ -> after(e)\ns: A | NAME\ne: NAME");
}

TEST(Mistakes, InGuards) {
  check({
      {"s: %sameline %nextline NAME", "warning <%sameline> this guard can never hold, given what"},
      {"s: &\"a\" \"b\"", "warning <&\"a\"> this guard can never hold, given what"},
      {"s: !NAME t\nt: NAME \"a\" | t \"b\"", "warning <!NAME> this guard can never hold, given"},
      {"s: \"a\" | NAME !(\"b\"?)", "warning <!(\"b\"?)> this guard can never hold"},
      {"s: NAME %tight EOF", "warning <%tight> this guard can never hold"},
      {"s: (NAME | end)*\nend: \";\" | %nextline", "warning <(NAME | end)*> this loop could spin"},
      {"s: s %tight | NAME", "error <s %tight> this alternative could repeat for ever"},
      {"s: &(NAME* \":\") NAME", "error <&(NAME* \":\")> a guard looks at a few tokens"},
      {"s: !t NAME\nt: \"a\" | \"(\" t", "error <!t> a guard looks at a few tokens"},
      {"s: &(" + repeated(17, ". ") + ") NAME",
       "error <&(" + repeated(17, ". ") + ")> this guard looks at 17"},
      {"s: NAME !", "error <!> expected what the guard looks for"},
      {"s: !\"a\"* NAME", "error <*> a guard takes no token"},
      {"s: NAME %samline NAME", "error <%samline> unknown directive", "%sameline"},
      {"%tight", "error <%tight> a guard stands among the symbols"},
  });
  clean("s: !keyword NAME\n  %nextline (!() \"never\")?\nkeyword: \"a\" | \"b\"");
}

TEST(Mistakes, InRulesWithParameters) {
  const std::string list = "\nlist<x>: x (\",\" x)*";
  check({
      {"s: grow<NAME>\ngrow<x>: x | \"a\" grow<x x>", "error <grow> 'grow' expands for ever"},
      {"s: f<NAME>\nf<x>: x | \"a\" g<list<x>>\ng<y>: f<y>" + list,
       "error <g> 'f' expands for ever"},
      {"s: list" + list, "error <list> 'list' takes 1 argument: list<x>"},
      {"s: list<NAME, NAME>" + list, "error <list> 'list' takes 1 argument"},
      {"s: t<NAME>\nt: NAME", "error <t> 't' takes no arguments"},
      {"s: list<NAEM>" + list, "error <NAEM> unknown token", "NAME"},
      {"s: one<NAME, NAEM>\none<a, b>: a", "error <NAEM> unknown token", "NAME"},
      {"s: NAME" + list, "warning <list> 'list' is unreachable"},
      {"s: list<NAME>" + list + "\nlist<y>: y", "error <list> 'list' is already defined"},
      {"%start list\ns: list<NAME>" + list, "error <list> 'list' has parameters"},
      {"s: f<NAME>\nf<X>: NAME", "error <X> a parameter is named as a syntax rule is"},
      {"s: f<NAME, NAME>\nf<x, x>: x", "error <x> 'x' is already a parameter"},
      {"s: list<NAME" + list, "error <<> this group has no closing '>'"},
  });
  clean("s: f<NAME, NUMBER> list<list<NAME>>\n  f<a, b>: a | \"-\" f<b, a>" + list);
}

TEST(Mistakes, InLeftRecursionThroughSeveralRules) {
  check({
      {"a: b | NAME\nb: a", "error <a> this alternative could repeat for ever"},
      {"a: b[scope] | NAME\nb: a \"!\"", "error <scope> a mark cannot cover all of 'b'"},
  });
  clean("e: power | NAME\npower: e \"^\" e %right");
}

TEST(Mistakes, InRemarksAndLabels) {
  check({
      {"s: NAME -> skip", "error <->> an alternative takes error"},
      {"s: (NAME -> error(\"x\"))", "error <->> '->' ends an alternative of a rule"},
      {"s: NAME -> warn(\"a\\nb\")", "error <\"a\\nb\"> a message is one line"},
      {"%label exrp \"x\"\nexpr: NAME", "error <exrp> unknown rule", "expr"},
      {"%label \"a\" \"x\"\ns: NAME", "error <\"a\"> 'a' is not a special"},
  });
}

TEST(Mistakes, WhatTheAutomatonCannotDoComesWithTheWayToWriteIt) {
  check({
      {"A: /a\\b/", "error <\\b> word boundaries are not supported; end the pattern with (?!\\w)"},
      {"A: /(?<=a)b/", "error <(?<=> lookbehind is not supported; to ask about the token before"},
      {"A: /a++/", "error <+> possessive", ""},
      {"A: /(?!ac)b/", "error <(?!ac)> a lookahead of more than one character must end its rule"},
      {"A: /(a(?!bc))+/", "error <(?!bc)> a lookahead of more than one character must end"},
      {"A: _B \"c\"\n_B: /b(?=cd)/", "error <_B> '_B' ends in a lookahead"},
      {"A: /a(?=b*c)/", "error <(?=b*c)> a lookahead must be bounded"},
      {"A: /a(?=b(?!c))/", "error <(?=b(?!c))> a lookahead cannot hold"},
      {"A: /(['\"]).*\\1/", "error <\\1> \\1 needs a group in the rule that pushes"},
      {"A: \"a\" ... /\\1/", "error <\\1> \\1 needs a (group)"},
      {"A: /(a)(b)/ ... /\\2/", "error <\\2> only the first group"},
      {"A: \"(\" A* \")\"", "error <A> a token cannot contain itself ('A' -> 'A')"},
      {"A: \"a\" B\nB: \"<\" ... \">\"", "error <B> 'B' cannot be part of another token"},
  });
}

TEST(Mistakes, UnknownNamesGetTheNearestOne) {
  check({
      {"s: NUMBR", "error <NUMBR> unknown token 'NUMBR'; did you mean 'NUMBER'?", "NUMBER"},
      {"s: itme\nitem: NAME", "error <itme> unknown rule 'itme'; did you mean 'item'?", "item"},
      {"s: name", "error <name> unknown rule", "NAME"},
      {"s: something", "error <something> unknown rule 'something'"},
      {"A: _DIGIT\n_DIGITS: /\\d+/", "error <_DIGIT> unknown token", "_DIGITS"},
      {"A: /a/ -> push(innr)\n%mode inner", "error <innr> unknown mode", "inner"},
      {"A: /a/ -> skp", "error <skp> unknown action", "skip"},
      {"%special \"a\"", "error <%special> unknown directive", "%specials"},
      {"A: /a/ @keywrd", "error <keywrd> unknown class", "keyword"},
      {"A: /a/ @type.definiton", "error <definiton> unknown modifier", "definition"},
      {"%start fil\nfile: NAME", "error <fil> unknown rule", "file"},
      {"%highlight NAEM @type", "error <NAEM> unknown token", "NAME"},
  });
}

TEST(Mistakes, NamesOfTheWrongSortSayWhy) {
  check({
      {"s: NEWLINE", "error <NEWLINE> 'NEWLINE' needs %newlines"},
      {"%newlines\ns: INDENT", "error <INDENT> 'INDENT' needs %indent"},
      {"%newlines\nNEWLINE: /\\n/", "error <NEWLINE> 'NEWLINE' comes from %newlines"},
      {"%strict\ns: NAME", "error <NAME> 'NAME' needs a rule"},
      {"s: _A B\nB: _A\n_A: /a/", "error <_A> '_A' is a fragment"},
      {"s: A\nA: s", "error <s> 's' is a syntax rule"},
      {"A: /a/\nA: /b/", "error <A> 'A' is already defined"},
      {"s: \"a\"\ns: \"b\"", "error <s> 's' is already defined"},
      {"%highlight \"a\" @type", "error <\"a\"> 'a' is not a special"},
  });
}

TEST(Mistakes, HabitsFromOtherNotations) {
  check({
      {"s: 'a'", "error <'a'> a literal is written in double quotes", "\"a\""},
      {"s ::= \"a\"", "error <::=> a rule's name is followed by ':'", ":"},
      {"s: \"a\";", "error <;> a definition needs no ';'", ""},
      {"# note\ns: \"a\"", "error <#> a comment starts with //", "//"},
      {"s: [\"a\"]", "error <[> an optional part"},
      {"s: /a/", "error </a/> patterns and actions belong in a token rule"},
      {"A: [a-z]+", "error <[> sets, '.' and counts go in a pattern"},
      {"A: \"\\d\"", "error <\\d> unknown escape", "\\\\d"},
      {"s: \"a\"\nNAME", "error <NAME> expected ':' after 'NAME'; a line that continues"},
  });
}

TEST(Mistakes, InDirectives) {
  check({
      {"%brackets \"(\"", "error <\"(\"> '(' has no closer"},
      {"%brackets \"(\" \")\" \"(\" \"]\"", "error <\"]\"> '(' is already closed by ')'"},
      {"%newlines \"{\"", "error <\"{\"> '{' is not an opener"},
      {"%delimiters \" \\t\"", "error <\" \\t\"> a delimiter is one character"},
      {"%specials \"\"", "error <\"\"> a literal cannot be empty"},
      {"%specials if", "error <if> expected a special in double quotes"},
      {"%recover word", "error <word> %recover takes only", "line"},
      {"%mode a : b\n%mode b : a", "error <a> mode 'b' would inherit from itself"},
      {"%text A\n%text B", "error <B> this mode's %text is already 'A'"},
      {"A: /a/ -> nest", "error <nest> nest needs a rule of the form"},
  });
}

TEST(Mistakes, LeftRecursionThatIsNotDirect) {
  check({
      {"a: b \"x\" | \"y\"\nb: \"z\"? a", "error <a> hidden left recursion: 'a' -> 'b' -> 'a'"},
      {"a: b a | \"y\"\nb: \"z\"*", "error <a> hidden left recursion"},
      {"a: (a \"x\" | \"y\")", "error <a> hidden left recursion"},
      {"a: a \"x\"? | \"y\"", "error <a \"x\"?> this alternative could repeat for ever"},
      {"a: a \"x\"", "error <a> 'a' needs an alternative that does not start with itself"},
  });
}

TEST(Mistakes, HabitsFromOtherTools) {
  EXPECT_THAT(problems(read(R"(%brackets "<>" "</>")")), IsEmpty());
  check({
      {"%keywords \"a\"", "error <%keywords> unknown directive '%keywords'; %specials lists"},
      {"%import \"a\"", "error <%import> unknown directive '%import'; %include"},
      {"%brackets \"()\"", "error <\"()\"> each bracket is a literal", "\"(\" \")\""},
      {"my-rule: NAME", "error <my-rule> a rule's name cannot hold '-'", "my_rule"},
      {"%newlines\na: NAME \"\\n\"", "warning <\"\\n\"> this takes the line ends", "NEWLINE"},
  });
}

TEST(Mistakes, Warnings) {
  check({
      {"a: \"x\"\nb: \"y\"", "warning <b> 'b' is unreachable from the start rule, 'a'"},
      {"a: b\nb: \"(\" b \")\"", "warning <b> 'b' can never end"},
      {"_A: /a/", "warning <_A> no token uses the fragment"},
      {"%mode m\nA: /a/", "warning <m> mode 'm' is unreachable"},
      {"a: C\nC: /#.*/ -> skip", "warning <C> 'C' is skipped"},
      {"a: \"-\" a %right | NAME", "warning <\"-\" a> %right has no effect"},
      {"%soft \"+\"", "warning <\"+\"> %soft has no effect"},
      {"%segments\nA: /a+/", "warning <A> %segments splits"},
  });
}

TEST(Mistakes, LinesThatNoRuleEnds) {
  check({{"%newlines\nfile: NAME*", "warning <file> no rule takes the NEWLINE"},
         {"%indent\nfile: ~NEWLINE*", "warning <file> no rule takes the NEWLINE"}});
  clean("%newlines\nfile: line*\nline: NAME (\";\" | NEWLINE)");
  clean("%indent\nfile: .*");
}

TEST(Mistakes, ATokenIsExpectedWhereItsModeIsNeverInForce) {
  const std::string inner = R"g(
IN: "<" -> push(inner)
%mode inner
OPEN: "("
OUT: ">" -> pop
)g";
  const std::string never = " never matches here: it is a token of mode ";
  check({
      {R"g(file: "if" "(" NAME ")")g" + inner,
       "warning <\"(\"> 'OPEN'" + never + "'inner'. Declare it in mode 'main' too"},
      {"file: (IN OUT)* OPEN" + inner, "warning <OPEN> 'OPEN'" + never + "'inner'"},
      {"file: IN name OUT\nname: NAME" + inner, "warning <NAME> 'NAME'" + never + "'main'"},
  });
  for (const std::string rules :
       {"file: IN OPEN* OUT NAME", "file: (IN | OPEN | OUT)*", "file: in \"(\"\nin: IN",
        "file: . OPEN", "file: file OPEN | IN", "file: OPEN\nGO: \"!\" -> skip, push(inner)",
        "file: \"if\" \"(\"\n%specials \"(\""}) {
    clean(rules + inner);
  }
}

TEST(Mistakes, TextAndARuleOfOneNameCannotBeJoined) {
  const std::string report = "error <A> 'A' is already defined, and %text takes no pattern; rename";
  check({{"%text A\nA: /a/", report}, {"A: /a/\n%text A", report}});
  clean("%text A\nB: /a/");
}

TEST(Mistakes, ADefinitionThatDoesNotParseCausesNoOtherReport) {
  check({
      {"a: b\nb: \"(\" a | NAME )", "error <)>"},
      {"a: NAME [b]\nb: NAME", "error <[>"},
      {"a: \"x b\nb: NAME", "error <\"x b>"},
      {"%soft \"if\"\nNAME: /[a-z/", "error <[>"},
      {"%newlines \"{\"\n%brackets \"{\"", "error <\"{\"> '{' has no closer"},
      {"A: /<(a+)/ -> push m)\n%mode m\nB: /\\1/", "error <m>"},
  });
}

TEST(Mistakes, AnExtensionWithoutItsStar) {
  check({{"%files \".foo\"", "warning <\".foo\"> this matches only a file whose", "\"*.foo\""}});
  clean(R"(%files "**/.foorc" "./foo" ".foo*" "Foofile")");
}

TEST(Mistakes, AreAllFoundInOneRunAndInOrder) {
  EXPECT_THAT(
      problems(read("s: t NUMBR (\nA: /(/\nt: u\nu: NAME? t\nB: /b*/\n%mod x")),
      ElementsAre(HasSubstr("<NUMBR>"), HasSubstr("no closing ')'"), HasSubstr("no closing )"),
                  HasSubstr("left recursion"), HasSubstr("empty text"), HasSubstr("<%mod>")));
}

TEST(Mistakes, AnIncludeCycleIsNamed) {
  const ReadResult result =
      read("%include \"a.inkling\"", {{"dir/a.inkling", "%include \"test.inkling\""}});
  EXPECT_THAT(problems(result), ElementsAre("error <\"test.inkling\"> include cycle: "
                                            "'test.inkling' -> 'a.inkling' -> 'test.inkling'"));
  EXPECT_EQ(result.sources.problems.at(0).place.file, 1);
}

TEST(Mistakes, AMissingIncludeHidesTheNamesThatItMightDefine) {
  const ReadResult result = read("%include \"a.inkling\"\ns: item WORD");
  EXPECT_THAT(problems(result),
              ElementsAre("error <\"a.inkling\"> cannot include 'a.inkling': no such file"));
  EXPECT_THAT(result.sources.missing_paths, ElementsAre("dir/a.inkling"));
}

TEST(Mistakes, MessagesHoldNoControlCharacters) {
  EXPECT_THAT(read("%highlight \"\\u001b[2J\\n\" @type").sources.problems.at(0).message,
              HasSubstr("'\\u001B[2J\\n'"));
}

}  // namespace
}  // namespace inkling::grammar_tests
