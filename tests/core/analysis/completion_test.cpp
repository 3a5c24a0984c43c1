#include "core/analysis/completion.h"

#include <gtest/gtest.h>

#include <set>

#include "core/analysis/hints.h"
#include "tests/core/analysis/languages.h"

namespace inkling::documents {
namespace {

std::vector<Completion> completions(const LanguagePtr& language, const std::string& text) {
  Document document = open(language, text);
  return find_completions(*document.snapshot(), *document.caret());
}

// The specials, in alphabetical order.
std::string offered(const LanguagePtr& language, const std::string& text) {
  std::multiset<std::string> texts;
  for (const Completion& completion : completions(language, text)) {
    if (!completion.is_name) texts.insert(completion.text);
  }
  std::string out;
  for (const std::string& one : texts) out += (out.empty() ? "" : " ") + one;
  return out;
}

std::string first_accepted(const LanguagePtr& language, const std::string& text) {
  const Completion first = completions(language, text).at(0);
  return open(language, text)
      .text()
      .str()
      .replace(first.range.start, first.range.size(), first.text);
}

TEST(Completion, ReplacesExactlyWhatWasTyped) {
  EXPECT_EQ(first_accepted(lexical(), "Int -▸"), "Int ->");
  EXPECT_EQ(first_accepted(lexical(), "a le▸ b"), "a let b");
  EXPECT_EQ(first_accepted(lexical(), "end-i▸ b"), "end-if b");
  EXPECT_EQ(first_accepted(lexical(), "le▸x"), "letx");
}

TEST(Completion, IgnoresCaseWhereTheGrammarDoes) {
  EXPECT_EQ(offered(language_of("%ignorecase\n%specials \"open\" \"door\""), "oPeN D▸"), "door");
  EXPECT_EQ(offered(language_of("%ignorecase\ngo: \"open\" \"door\""), "oPeN d▸"), "door");
  EXPECT_EQ(offered(lexical(), "L▸"), "");
}

TEST(Completion, ContinuesACompleteSpecialButKeepsItFirst) {
  EXPECT_EQ(offered(lexical(), "in▸"), "in int");
  EXPECT_EQ(first_accepted(lexical(), "in▸"), "in");
  EXPECT_EQ(offered(lexical(), "a =▸"), "= =>");
  EXPECT_EQ(offered(lexical(), "let▸"), "");
}

TEST(Completion, IsNarrowedByTheParser) {
  EXPECT_EQ(offered(fun(), "if x t▸"), "then true");
  EXPECT_EQ(offered(fun(), "λy:Int t▸"), "");
  EXPECT_EQ(offered(fun(), "λy:Int -▸"), "->");
  EXPECT_EQ(offered(fun(), "(let x = in 1) a b c (if x t▸"), "then true");
}

TEST(Completion, OffersAllThatCanStandWhereNothingIsTyped) {
  EXPECT_EQ(offered(fun(), "▸"), "( false if let true λ");
  EXPECT_EQ(offered(fun(), "let x ▸ 1"), "=");
  EXPECT_EQ(offered(fun(), "λy:▸"), "(");
  EXPECT_EQ(offered(blocks(), "a ▸"), ":");
  EXPECT_EQ(offered(blocks(), "a:\n  b\n▸"), "else pass");
  EXPECT_EQ(offered(lexical(), "a ▸"), "( ) -> = => end-if in int let { }");
}

TEST(Completion, GoesByTheIndentationOfABlankLine) {
  const auto language = language_of(R"(%indent
file: ("service" NEWLINE INDENT ("port" NEWLINE (INDENT "tcp" NEWLINE DEDENT)?)+ DEDENT)*)");
  EXPECT_EQ(offered(language, "service\n  ▸\n"), "port");
  EXPECT_EQ(offered(language, "service\r\n\tport\r\n\t▸"), "port");
  EXPECT_EQ(offered(language, "service\n  port\n    ▸\n"), "tcp");
  EXPECT_EQ(offered(language, "service\n  port\n▸\n  port\n"), "service");
  EXPECT_EQ(offered(language, "service\n  port\n    tcp\n  port\n    tcp\n  ▸"), "port");
  EXPECT_EQ(offered(language, "service\n  port\n    tcp\n▸"), "service");
}

TEST(Completion, OutlivesAMistakeInIndentation) {
  for (const char* text : {"a:\n  b\n    c\n▸", "a:\n▸  b\n", "a:\n  b:\n    c\n   d\n   ▸"}) {
    EXPECT_NE(offered(blocks(), text).find("pass"), std::string::npos) << text;
  }
}

TEST(Completion, StaysOutOfCommentsAndStrings) {
  for (const char* text : {"# ▸", "# le▸\n", "/* ▸ */", "\"le▸\"", "\"a ▸", "xyz▸"}) {
    EXPECT_EQ(offered(lexical(), text), "") << text;
  }
}

TEST(Completion, OffersOnlyTheCurrentModesSpecials) {
  const LanguagePtr language = language_of(R"g(
%specials "out"
OPEN: "<" -> push(inner)
%mode inner
%delimiters " "
%specials "other"
CLOSE: ">" -> pop
)g");
  EXPECT_EQ(offered(language, "< o▸ >"), "other");
  EXPECT_EQ(offered(language, "< ▸"), "> other");
  EXPECT_EQ(offered(language, "< ▸ >"), "> other");
  EXPECT_EQ(offered(language, "< > ▸"), "< out");
}

TEST(Completion, KnowsTheModeHoweverLongAgoItWasEntered) {
  const LanguagePtr language = language_of(R"g(
OPEN: "<" -> push(outer)
%mode outer
%delimiters " "
%specials "a"
INNER: "[" -> push(inner)
%mode inner
%delimiters " "
%specials "b"
CLOSE: "]" -> pop
)g");
  EXPECT_EQ(offered(language, "< [" + times(5000, " b") + " ] ▸"), "[ a");
}

TEST(Completion, KnowsABlockHoweverLongAgoItWasOpened) {
  const auto language = language_of(R"(%indent
file: ("service" NEWLINE INDENT ("port" NUMBER* NEWLINE)+ DEDENT)*)");
  EXPECT_EQ(offered(language, "service\n  port" + times(100'001, " 1") + "\n▸"), "service");
}

TEST(Completion, IgnoresMarginsInsideBrackets) {
  const auto at_margin = [](const std::string& margin) {
    return offered(bundled("python"), "def f():\n    x = [\n" + margin + "▸\n    ]\n");
  };
  EXPECT_NE(at_margin("        ").find("lambda"), std::string::npos);
  EXPECT_EQ(at_margin("        ").find("while"), std::string::npos);
  EXPECT_EQ(at_margin(""), at_margin("        "));
}

TEST(Completion, OffersWhatMayFollowAWholeToken) {
  EXPECT_EQ(offered(bundled("zig"), "fn f() void { if▸ }"), "(");
  EXPECT_EQ(first_accepted(bundled("zig"), "fn f() void { if▸ }"), "fn f() void { if( }");
  EXPECT_EQ(offered(fun(), "let x▸"), "=");
  // `if` and `true` may follow too, but not without a space.
  EXPECT_EQ(offered(fun(), "if a then▸"), "(");
}

TEST(Completion, KnowsWhereTheTokenEnds) {
  const Completion inside = completions(bundled("json"), "[tr▸ue]").at(0);
  EXPECT_EQ(inside.range, (Range{1, 3}));
  EXPECT_EQ(inside.token_end, 5U);
  EXPECT_EQ(completions(bundled("json"), "[tr▸]").at(0).token_end, 3U);
}

std::string names_offered(const LanguagePtr& language, const std::string& text) {
  std::string out;
  for (const Completion& completion : completions(language, text)) {
    if (completion.is_name) out += (out.empty() ? "" : " ") + completion.text;
  }
  return out;
}

TEST(Completion, OffersTheDocumentsNamesNearestFirst) {
  EXPECT_EQ(names_offered(script(), "total = 1 Top = total # tomb\nsum = to▸"), "total Top");
  EXPECT_EQ(names_offered(script(), "größe = 1 x = ▸"), "x größe");
  EXPECT_EQ(names_offered(lexical(), "alpha \"also\" al▸"), "alpha");
  EXPECT_EQ(first_accepted(script(), "whole = 1 wh▸"), "whole = 1 while");
}

TEST(Completion, OffersNoNameWhereNoneFits) {
  EXPECT_EQ(names_offered(script(), "theme = 1 if theme th▸"), "");
  EXPECT_EQ(names_offered(script(), "total ▸"), "");
  EXPECT_EQ(names_offered(script(), "total = 1 # to▸"), "");
}

TEST(Completion, CarriesDocumentation) {
  EXPECT_EQ(completions(lexical(), "-▸").at(0).documentation, "Joins two types.");
  EXPECT_EQ(completions(modules(), "mod▸").at(0).documentation, "Groups items.");
}

std::optional<Hint> caret_hint(const LanguagePtr& language, const std::string& text) {
  return hint_at_caret(*open(language, text).snapshot());
}

TEST(Hints, AreNarrowedByTheParser) {
  EXPECT_EQ(caret_hint(fun(), "if x t▸"), (Hint{{5, 6}, {"then", "true"}}));
  EXPECT_EQ(caret_hint(fun(), "λy:Int t▸"), std::nullopt);
  EXPECT_EQ(caret_hint(fun(), "le▸ x = 1 in x"), (Hint{{0, 2}, {"let"}}));
  EXPECT_EQ(caret_hint(fun(), "if x t"), std::nullopt);
}

TEST(Hints, KnowASpecialThatStartsWithAnother) {
  const auto language =
      language_of(R"(s: ("if" NAME ("else if" NAME | "else" NAME)? "end if" | "do" "end")*)");
  EXPECT_EQ(caret_hint(language, "if a else i▸"), (Hint{{5, 11}, {"else if"}}));
  EXPECT_EQ(caret_hint(language, "if a else▸"), std::nullopt);
  EXPECT_EQ(caret_hint(language, "if a end▸"), (Hint{{5, 8}, {"end if"}}));
  EXPECT_EQ(caret_hint(language, "do end i▸"), (Hint{{7, 8}, {"if"}}));
  EXPECT_EQ(first_accepted(language, "if a else i▸ b"), "if a else if b");
  EXPECT_EQ(offered(language, "if a end ▸"), "end if");
  EXPECT_EQ(offered(language, "do end i▸"), "if");
}

TEST(Hints, ComeOnceForEachMarkThatTouchesTheRange) {
  Document document = open(lexical(), "- § le▸ -");
  const std::vector<Hint> all = {{{0, 1}, {"->"}}, {{5, 7}, {"let"}}, {{8, 9}, {"->"}}};
  EXPECT_EQ(find_hints(*document.snapshot(), {0, 9}), all);
  EXPECT_EQ(find_hints(*document.snapshot(), {1, 4}), std::vector{all[0]});
  EXPECT_EQ(find_hints(*document.snapshot(), {2, 7}), std::vector{all[1]});
}

TEST(Hints, HaveShortLabels) {
  EXPECT_EQ((Hint{{}, {"then", "true"}}.label()), "then · true");
  EXPECT_EQ((Hint{{}, {"a", "b", "c", "d", "e"}}.label()), "a · b · c · d · …");
}

}  // namespace
}  // namespace inkling::documents
