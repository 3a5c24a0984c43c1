#include "tests/grammars/render.h"
#include "tests/support/document_oracle.h"
#include "tests/support/random_edits.h"

namespace inkling::documents {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

LanguagePtr with_modes(const std::string& name) {
  return language_of(contents_of(INKLING_SOURCE_DIR "/examples/" + name + "/" + name + ".inkling"));
}

TEST(OpenModes, AHalfTypedCloserLeavesTheMode) {
  const LanguagePtr language = with_modes("template");
  const std::string text = "{% if a %\nsome prose, here!\n{% end if %}";
  EXPECT_THAT(render_tokens(language, text), HasSubstr("!<%> PROSE<\nsome prose, here!\n>"));
  EXPECT_THAT(render_problems(language, text), ElementsAre(HasSubstr("could become '%}'")));
  EXPECT_THAT(render_problems(language, "{{ a } b {{ c }}"), ElementsAre(HasSubstr("'}}'")));
}

TEST(OpenModes, ALostCloserIsOneErrorAtTheOpener) {
  const LanguagePtr language = with_modes("template");
  EXPECT_THAT(render_problems(language, "{% if a\nsome prose, here!\n{% end if %}"),
              ElementsAre("<{%> '{%' is never closed: expected '%}'"));
  EXPECT_THAT(render_problems(language, "{{ a is it?{{ b }} and {{ c § }}"),
              ElementsAre("<{{> '{{' is never closed: expected '}}'", HasSubstr("'§'")));
  EXPECT_THAT(render_problems(language, "{{ a\n{# b #} c"),
              ElementsAre("<{{> '{{' is never closed: expected '}}'"));
  EXPECT_THAT(render_problems(language, "{{ a }} {{ b\nsome prose, here!\n"),
              ElementsAre("<{{> '{{' is never closed: expected '}}'"));
}

TEST(OpenModes, AHoleThatLostItsCloserIsOneError) {
  for (const std::string text :
       {"a = \"x ${b y\"\nc = 1\n", "s {\n  a = \"${b\"\n  c = 1\n}\nd = 2\n",
        "a = <<E\n${b\nsome text!\nE\nc = 1\n"}) {
    EXPECT_THAT(render_problems(with_modes("config"), text),
                ElementsAre("<${> '${' is never closed: expected '}'"))
        << text;
  }
}

// As in Kotlin, line ends count only outside of brackets.
LanguagePtr with_bracket_mode() {
  return language_of(R"g(%delimiters " "
file: (call? END)*
call: NAME (OPEN (call ("," call)*)? CLOSE)?
NAME: /[a-z]+/
END: "\n"
OPEN: "(" -> push(inside)
%mode inside
NAME: /[a-z]+/
COMMA: ","
OPEN: "(" -> push(inside)
CLOSE: ")" -> pop
BREAK: "\n" -> skip
)g");
}

TEST(OpenModes, ErrorsFarBelowTheOpenerAreRepairedInHaste) {
  Document document = open(with_bracket_mode(), "f(\n" + times(100, "a(b)\n"));
  const SyntaxErrors errors = document.snapshot()->parser->tree().errors(1000);
  ASSERT_GT(errors.first.size(), 50U);
  EXPECT_TRUE(errors.first.front().mend);
  EXPECT_FALSE(errors.first[50].mend);
  EXPECT_THAT(render_problems(document.language(), document.text().str()),
              ElementsAre("<(> '(' is never closed: expected ')'"));
}

TEST(OpenModes, HastyRepairsFollowEdits) {
  RandomEdits random(1);
  Document document = open(with_bracket_mode(), times(100, "a(b, c)\n"));
  for (int round = 0; round < 200; ++round) {
    const Offset at = random.below(document.text().size());
    const std::string typed = std::array{"(", ")", "", "d ", "\n", "e(f)"}[random.below(6)];
    document.edit({at, at + random.below(2)}, typed);
    if (random.below(3) == 0) continue;
    document.advance(Deadline::never());
    ASSERT_EQ(difference_from_fresh(document), "") << "round " << round;
  }
}

TEST(OpenModes, NameWhatWouldCloseThem) {
  const LanguagePtr config = with_modes("config");
  for (const std::string text : {"a = <<END\nb ${c}\nEN\nd = 1\n", "s {\r\n  a = <<END\r\n}\r\n",
                                 "a = <<END\n${\"b\"}", "a = <<END"}) {
    EXPECT_THAT(render_problems(config, text),
                ElementsAre("<<<END> '<<END' is never closed: expected 'END' on a line of its own"))
        << text;
  }
  EXPECT_THAT(render_problems(config, "a = \"b\"\nc = \"d"),
              ElementsAre("<\"> '\"' is never closed: expected '\"'"));
}

TEST(OpenModes, ACommentIsBlamedOnlyIfTheParseFails) {
  const LanguagePtr language = language_of(R"g(file: (NAME ";")*
OPEN: "/*" @comment -> skip, push(comment)
%mode comment
CLOSE: "*/" @comment -> skip, pop
BODY_PART: /[^*]+/ @comment -> skip)g");
  EXPECT_THAT(render_problems(language, "a /* b;"),
              ElementsAre("</*> '/*' is never closed: expected '*/'"));
  EXPECT_THAT(render_problems(language, "a; /* b"), IsEmpty());
}

TEST(OpenModes, MayEndTheInputWhereTheRulesAllowIt) {
  const LanguagePtr language = language_of(R"g(file: (TEXT | "<?" (NAME ";")* "?>"?)*
%text TEXT
OPEN: "<?" -> push(code)
%mode code
%delimiters " "
%specials ";"
NAME: /[a-z]+/
CLOSE: "?>" -> pop)g");
  EXPECT_THAT(render_problems(language, "<? a; b;"), IsEmpty());
  EXPECT_THAT(render_problems(language, "<? a; b"), ElementsAre(Not(HasSubstr("never closed"))));
}

}  // namespace
}  // namespace inkling::documents
