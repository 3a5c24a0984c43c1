#include "core/analysis/highlights.h"

#include <gtest/gtest.h>

#include "core/analysis/hover.h"
#include "tests/core/analysis/languages.h"

namespace inkling::documents {
namespace {

// Each highlight as text@class.
std::string colours(const LanguagePtr& language, const std::string& text,
                    Range range = {0, UINT32_MAX}) {
  Document document = open(language, text);
  std::string out;
  for (const Highlight& highlight : find_highlights(*document.snapshot(), range)) {
    if (!out.empty()) out += ' ';
    out += document.text().slice(highlight.range) + '@' + class_name(highlight.token_class);
  }
  return out;
}

TEST(Highlights, FollowTheTokensClasses) {
  EXPECT_EQ(
      colours(lexical(), "let größe = \"🦊\" /* p\r\n\r\nq */ 1"),
      "let@keyword größe@variable =@operator \"🦊\"@string /* p\r\n\r\nq */@comment 1@number");
  EXPECT_EQ(colours(lexical(), "let letté = inøy in print"),
            "let@keyword letté@variable =@operator inøy@variable in@keyword print@variable");
  EXPECT_EQ(colours(lexical(), "\xEF\xBB\xBFlet § \"a\nx"), "let@keyword \"a@string x@variable");
  EXPECT_EQ(colours(lexical(), ""), "");
}

TEST(Highlights, OverlapTheRangeUncut) {
  EXPECT_EQ(colours(lexical(), "aaa bbb ccc ddd", {5, 9}), "bbb@variable ccc@variable");
  EXPECT_EQ(colours(lexical(), "aaa bbb ccc ddd", {3, 8}), "bbb@variable");
  EXPECT_EQ(colours(lexical(), "aaa bbb ccc ddd", {5, 5}), "");
}

TEST(Highlights, TakeRolesFromTheTree) {
  EXPECT_EQ(colours(modules(), "f # note\n(x);"),
            "f@function # note@comment (@operator x@variable )@operator ;@operator");
  EXPECT_EQ(colours(modules(), times(3000, "f(x); ") + "g(y);", {18000, 18003}),
            "g@function (@operator y@variable");
}

TEST(Highlights, ColourASoftSpecialAsItWasRead) {
  EXPECT_EQ(colours(modules(), "show 1; show(show);"),
            "show@keyword 1@number ;@operator show@function (@operator show@variable )@operator "
            ";@operator");
}

TEST(Highlights, MarkTheEndOfInput) {
  EXPECT_EQ(colours(lexical(), "le le"), "le@variable le@variable.incomplete");
  EXPECT_EQ(colours(lexical(), "le\n"), "le@variable");
  EXPECT_EQ(colours(lexical(), "in"), "in@keyword");
  EXPECT_EQ(colours(lexical(), "end-i"),
            "end@variable.incomplete -@keyword.incomplete i@variable.incomplete");
  EXPECT_EQ(colours(fun(), "λt:Int.t", {8, 9}), "t@parameter.incomplete");
}

TEST(Highlights, MarkTheCaretWhereATokenEnds) {
  EXPECT_EQ(colours(lexical(), "le le▸ x"), "le@variable le@variable.incomplete x@variable");
  EXPECT_EQ(colours(lexical(), "l▸e x"), "le@variable x@variable");
  EXPECT_EQ(colours(lexical(), "le ▸x"), "le@variable x@variable");
}

TEST(Highlights, MarkStrandedTextAnywhereInItsCandidatesClass) {
  EXPECT_EQ(colours(lexical(), "a - b"), "a@variable -@operator.incomplete b@variable");
}

Hover hover_at(const LanguagePtr& language, const std::string& text, Offset offset) {
  return find_hover(*open(language, text).snapshot(), offset).value();
}

TEST(Hover, NamesTheTokenThatHoldsOrEndsAtTheOffset) {
  const Hover arrow{{2, 4}, "ARROW", {ClassType::kOperator}, "Joins two types.", {}};
  EXPECT_EQ(hover_at(lexical(), "a ->  b", 2), arrow);
  EXPECT_EQ(hover_at(lexical(), "a ->  b", 4), arrow);
  EXPECT_EQ(hover_at(lexical(), "a ->b", 4).kind, "NAME");
  EXPECT_EQ(find_hover(*open(lexical(), "a ->  b").snapshot(), 5), std::nullopt);
  EXPECT_EQ(hover_at(blocks(), "a\nb\n", 1).kind, "NAME");
}

TEST(Hover, UsesTheTree) {
  EXPECT_EQ(hover_at(modules(), "module m end", 0).documentation, "Groups items.");
  EXPECT_EQ(hover_at(modules(), "show();", 0).kind, "NAME");
  EXPECT_EQ(hover_at(modules(), "show();", 0).token_class.type, ClassType::kFunction);
}

TEST(Hover, ListsCandidates) {
  EXPECT_EQ(hover_at(lexical(), "a - b", 2).candidates, std::vector<std::string>{"->"});
  EXPECT_EQ(hover_at(fun(), "t▸ x", 0).candidates, std::vector<std::string>{"true"});
}

}  // namespace
}  // namespace inkling::documents
