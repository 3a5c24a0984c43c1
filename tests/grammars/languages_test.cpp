#include "tests/grammars/render.h"

namespace inkling::documents {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

LanguagePtr example(const std::string& name) {
  return language_of(contents_of(INKLING_SOURCE_DIR "/examples/" + name + "/" + name + ".inkling"));
}

TEST(Fun, LambdaIsNeverPartOfAName) {
  expect_tokens(bundled("fun"),
                {
                    {"λx:Int->Int.xλy", "λ NAME<x> : NAME<Int> -> NAME<Int> . NAME<x> λ NAME<y>"},
                    {"letter print größe", "NAME<letter> NAME<print> NAME<größe>"},
                });
  EXPECT_EQ(render_classes(bundled("fun"), "let f = λt:Int.t in f"),
            "f:variable t:parameter Int:type t:parameter f:variable");
}

TEST(Antlr, CodeAndSetsHideTheirBrackets) {
  const std::string grammar = R"g(grammar G;
options { tokenVocab = L; }
tokens { BARE }
@parser::members { char c = '}'; if (a) { /* } */ } }
mode_[int[] n] returns [int v] : {p()}? x+=A # One | <assoc=right> 'a' ;
mode M;
fragment A : ~[\]{] 'a'..'z' -> channel(HIDDEN) ;
)g";
  EXPECT_THAT(render_problems(bundled("antlr"), grammar), IsEmpty());
  EXPECT_EQ(render_outline(bundled("antlr"), grammar), "BARE mode_ M A");
  EXPECT_EQ(
      render_classes(bundled("antlr"), "s: x=A [a] 'b' {c} t;"),
      "s:function x:parameter A:type [a]:regexp 'b':string {:macro c:macro }:macro t:function");
}

TEST(Calc, TokenBounds) {
  Chain chain = bundled("calc")->make_chain();
  chain.push("sum = price * 3 + tax", true);
  std::vector<Range> ranges;
  for (Batch batch; chain.pull(batch);) {
    for (const Token& token : batch.tokens()) ranges.push_back(token.range());
  }
  EXPECT_EQ(ranges,
            (std::vector<Range>{{0, 3}, {4, 5}, {6, 11}, {12, 13}, {14, 15}, {16, 17}, {18, 21}}));
}

TEST(Calc, Tokens) {
  expect_tokens(bundled("calc"), {
                                     {"+-*/ = == != <= >= =>(,)", "+ - * / = == != <= >= => ( , )"},
                                     {"if else for iffy 42 \"a\\\"b\"",
                                      "if else for NAME<iffy> NUMBER<42> STRING<\"a\\\"b\">"},
                                 });
}

TEST(Route, Tokens) {
  expect_tokens(bundled("route"),
                {
                    {"{}:|,?*", "{ } : | , ? *"},
                    {"-d", "SINGLE_DASH IDENTIFIER<d>"},
                    {"-- --\n--", "END_OF_OPTIONS<--> END_OF_OPTIONS<--> END_OF_OPTIONS<-->"},
                    {"--dry-run --{", "DOUBLE_DASH IDENTIFIER<dry-run> DOUBLE_DASH {"},
                    {"部署 2nd _a", "IDENTIFIER<部署> IDENTIFIER<2nd> IDENTIFIER<_a>"},
                    {"test- foo-- a--b foo--bar--baz @ #",
                     "!<test-> !<foo--> !<a--b> !<foo--bar--baz> !<@> !<#>"},
                    {"<env> a <open b\r\nc", "!<<env>> IDENTIFIER<a> !<<open b> IDENTIFIER<c>"},
                });
  EXPECT_THAT(render_problems(bundled("route"), "deploy <env>"), ElementsAre(HasSubstr("braces")));
}

TEST(GraphQL, TakesAnEscapedBlockQuoteAndDescribedOperations) {
  EXPECT_THAT(render_problems(bundled("graphql"),
                              R"("""a "\""" b""" query Q("c" $d: Int = """e""") { f })"),
              IsEmpty());
}

TEST(Python, Indentation) {
  expect_tokens(
      bundled("python"),
      {
          {"if:\n    pass\n  # note\n\n\t\n    pass\n",
           "if : NEWLINE INDENT pass NEWLINE COMMENT<# note> pass NEWLINE DEDENT"},
          {"(\n  1,\n)\r\n", "( NUMBER<1> , ) NEWLINE"},
          {"not \\\n  True\nnot \\\r\n  False", "not True NEWLINE not False NEWLINE"},
          {"if\n\tif\n        if\n  \tif",
           "if NEWLINE INDENT if NEWLINE if NEWLINE if NEWLINE DEDENT"},
          {"if\n if\n  if", "if NEWLINE INDENT if NEWLINE INDENT if NEWLINE DEDENT DEDENT"},
          {"'''a\n  b'''\n", "STRING<'''a\n  b'''> NEWLINE"},
      });
  EXPECT_THAT(render_problems(bundled("python"), "if a:\n    b\n  c\n  d\n"), testing::SizeIs(1));
}

TEST(Python, Literals) {
  expect_tokens(
      bundled("python"),
      {
          {"Rb'\\'' f\"{a}\" '' r\"\"\"\\\"\"\"\"",
           "STRING<Rb'\\''> STRING<f\"{a}\"> STRING<''> STRING<r\"\"\"\\\"\"\"\"> NEWLINE"},
          {"1_0.e-3j .5 0xF_f 1if",
           "NUMBER<1_0.e-3j> NUMBER<.5> NUMBER<0xF_f> NUMBER<1> if NEWLINE"},
      });
}

TEST(Python, TakesNewerSyntaxAndSoftKeywordsAsNames) {
  for (const std::string text : {
           "type Pair[T: int = int, *Rest, **Call] = tuple[T, *Rest]",
           "class Box[T](Base):\n  def get[U](self, /, *rest: *Rest) -> U: ...",
           "print(f\"{ages[\"ann\"]}\")",
           "match (a), b:\n  case [1, *rest] | {'k': Point(x=0), **more} as it if it: pass",
           "match(type, case)\nmatch[case]: type = match - 1",
           "with (open(a) as b, c):\n  with (d, e) as f: pass",
       }) {
    EXPECT_THAT(render_problems(bundled("python"), text), IsEmpty()) << text;
  }
}

TEST(Python, RefusesCommonMistakes) {
  for (const std::string text :
       {"if a\n  b", "if a = 1: b", "if a:\nb", "f(a b)", "f(a=1, b)", "a = b if c", "try: a",
        "else: a", "for a + 1 in b: c", "a = {1: 2, 3}", "from a import b,", "@a\nb = 1"}) {
    EXPECT_THAT(render_problems(bundled("python"), text), testing::Not(IsEmpty())) << text;
  }
}

TEST(Python, TakesAnFStringThatHoldsItsOwnQuote) {
  EXPECT_THAT(
      render_problems(bundled("python"), "f'{ages['ann']} {units[' m']} {' x '.join(l)}' 'b'"),
      IsEmpty());
}

TEST(JavaScript, TellsPatternsFromDivisionsAndEndsStatementsAtLineBreaks) {
  const LanguagePtr javascript = example("javascript");
  for (const std::string text :
       {"a = b.default / 2 / c", "a = /[/]/g.test(b)", "`a${{ b: `${c}` }.b}/`", "a\n++\nb",
        "function f() { return\n{ a; b } }", "do a; while (b) c", "a = b ? .5 : c?.d",
        "async\nfunction f() {}"}) {
    EXPECT_THAT(render_problems(javascript, text), IsEmpty()) << text;
  }
  for (const std::string text : {"let a = 1 2", "throw\na", "a\n++", "(a)\n=> b", "for (a\nb\nc) d",
                                 "function () {}", "{ a: 1, b: 2 }"}) {
    EXPECT_THAT(render_problems(javascript, text), testing::SizeIs(1)) << text;
  }
}

TEST(Python, OutlinesAndColoursDefinitions) {
  const std::string text = "class A:\n  @b\n  def c(d): d.e(f.g)\nasync def h(): i()\n";
  EXPECT_EQ(render_outline(bundled("python"), text), "A .c h");
  EXPECT_EQ(render_classes(bundled("python"), text),
            "A:class b:variable c:method d:parameter d:variable e:method f:variable g:property "
            "h:function i:function");
}

TEST(Json, IsStrict) {
  const LanguagePtr json = bundled("json");
  EXPECT_THAT(render_problems(json, R"([-0.5e+3, "\u00e9\/", {}, [], null])"), IsEmpty());
  for (const std::string text :
       {"", "[1,]", "01", "1.", "\"\t\"", "\"\\x\"", "{1: 2}", "// a\n1", "1 2", "nul"}) {
    EXPECT_THAT(render_problems(json, text), testing::Not(IsEmpty())) << text;
  }
  EXPECT_EQ(render_outline(json, R"({"a": {"b": "c"}})"), R"("a" ."b")");
}

TEST(Inkling, ColoursAndOutlinesAGrammar) {
  const std::string text = "%language c++\nerror: A@type\nA: /[/]/i \"a\"i -> push(pop)\n%mode pop";
  EXPECT_EQ(render_classes(bundled("inkling"), text),
            "c++:namespace error:function A:type @type:decorator A:type /[/]/i:regexp "
            "\"a\"i:string pop:namespace pop:namespace");
  EXPECT_EQ(render_outline(bundled("inkling"), text), "error A pop");
}

TEST(Config, InterpolationAndHeredocsNest) {
  expect_tokens(
      example("config"),
      {
          {R"("a${f("}")}b")",
           "QUOTE TEXT<a> HOLE NAME<f> ( QUOTE TEXT<}> QUOTE ) CLOSE_BRACE TEXT<b> QUOTE NEWLINE"},
          {"<<A\nAB ${x}\nA\ny",
           "HEREDOC<<<A> TEXT<\nAB > HOLE NAME<x> CLOSE_BRACE TEXT<\n> HEREDOC_END<A> NEWLINE "
           "NAME<y> NEWLINE"},
          {"r#\"a\"b\"# /* /* */ */", "RAW_STRING<r#\"a\"b\"#> BLOCK_COMMENT</* /* */ */> NEWLINE"},
      });
  EXPECT_THAT(render_problems(example("config"), "a = \"open\nb = 1\n"),
              ElementsAre(HasSubstr("no closing quote")));
}

TEST(Template, WordsOutsideTagsAreProse) {
  expect_tokens(example("template"),
                {
                    {"if { {% end \n if %} x", "PROSE<if { > OPEN_TAG end if CLOSE_TAG PROSE< x>"},
                    {"{{ else iffy }}", "OPEN_VALUE else NAME<iffy> CLOSE_VALUE"},
                });
}

}  // namespace
}  // namespace inkling::documents
