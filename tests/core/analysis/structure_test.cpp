// Folds, selection ranges and the outline.
#include <gtest/gtest.h>

#include "core/analysis/folding.h"
#include "core/analysis/outline.h"
#include "core/analysis/selection.h"
#include "tests/core/analysis/languages.h"

namespace inkling::documents {
namespace {

// Each as first-last, with `#` after a comment.
std::string folds(const LanguagePtr& language, const std::string& text) {
  Document document = open(language, text);
  std::string out;
  for (const auto& [first, last, is_comment] : find_folds(*document.snapshot())) {
    if (!out.empty()) out += ' ';
    out += std::to_string(first) + '-' + std::to_string(last) + (is_comment ? "#" : "");
  }
  return out;
}

TEST(Folds, LeaveAClosingBracketsOwnLineVisible) {
  EXPECT_EQ(folds(lexical(), "a {\n b (\n  c\n )\n}\n"), "0-3 1-2");
  EXPECT_EQ(folds(lexical(), "a {\r\n b\r}\r\n"), "0-1");
  EXPECT_EQ(folds(lexical(), "a (b\n c)\n{\n}"), "0-1");
}

// The result, and how many of the smallest slices it took.
template <typename Result>
std::pair<Result, std::size_t> in_smallest_slices(const Sliced<Result>& work) {
  for (std::size_t slices = 1;; ++slices) {
    if (auto result = work(Deadline::after({}))) return {*result, slices};
  }
}

TEST(Structure, IsFoundInSlices) {
  Document document = open(modules(), times(5000, "module a\n  set b;\nend\n"));
  const auto [folds, fold_slices] = in_smallest_slices(find_folds_in_slices(*document.snapshot()));
  EXPECT_EQ(folds.size(), 5000U);
  EXPECT_EQ(folds, find_folds(*document.snapshot()));
  EXPECT_GT(fold_slices, 10U);
  const auto [outline, slices] = in_smallest_slices(find_outline_in_slices(*document.snapshot()));
  EXPECT_EQ(outline.size(), 10'000U);
  EXPECT_EQ(outline, find_outline(*document.snapshot()));
  EXPECT_GT(slices, 10U);
}

TEST(Folds, NeverCross) {
  EXPECT_EQ(folds(lexical(), "a {\n b\n} c {\n d\n}"), "0-1 2-3");
  EXPECT_EQ(folds(lexical(), "a (b\n c\n d) {\n e\n}"), "0-1 2-3");
}

TEST(Folds, SurviveUnmatchedBrackets) {
  EXPECT_EQ(folds(lexical(), ")\n{\n (\n a\n}\n{\n b\n"), "1-3");
}

TEST(Folds, CoverLongTokensAndRunsOfComments) {
  EXPECT_EQ(folds(lexical(), "/* a\nb\n*/\n# c\n# d\n# e\n\n# f\nx # g\n# h\n"), "0-2# 3-5#");
  EXPECT_EQ(folds(language_of("TEXT: \"<<\" ... \">>\""), "a <<\nb\n>> c"), "0-2");
}

TEST(Folds, CoverIndentedBlocksWithoutTheBlankLinesAfter) {
  const std::string text = "a:\n  b:\n    c\n\n  d\n\n\ne\n";
  EXPECT_EQ(folds(language_of("%indent\n%specials \":\""), text), "0-4 1-2");
  EXPECT_EQ(folds(blocks(), text), "0-4 1-2");
}

TEST(Folds, CoverNodesButNotLists) {
  EXPECT_EQ(folds(modules(), "f();\nmodule m\ng();\nh();\nend\nk();\n"), "1-3");
  EXPECT_EQ(folds(fun(), "let x =\n  1\nin x\n"), "0-2");
}

TEST(Folds, CoverEachBranchOfAKeywordBlock) {
  EXPECT_EQ(folds(script(), "if a then\n b = 1\nelse\n c = 2\nend\n"), "0-1 2-3");
  EXPECT_EQ(folds(script(), "if a then\nif b then\nc = 1\nend\nelseif d then\ne = 2\nelse\nend"),
            "0-3 1-2 4-5");
  const LanguagePtr language = language_of(R"(file: step*
step: "try" step* rescue* "done" | NAME
rescue: "rescue" NUMBER step*)");
  EXPECT_EQ(folds(language, "try\n a\nrescue 1\n b\nrescue 2\n c\ndone"), "0-1 2-3 4-5");
}

std::vector<std::string> selections(const LanguagePtr& language, const std::string& text) {
  Document document = open(language, text);
  std::vector<std::string> texts;
  for (const Range range : find_selection_ranges(*document.snapshot(), *document.caret())) {
    texts.push_back(document.text().slice(range));
  }
  return texts;
}

TEST(SelectionRanges, GrowThroughBrackets) {
  using Texts = std::vector<std::string>;
  EXPECT_EQ(selections(lexical(), "a { b (c▸c d) }"),
            (Texts{"cc", "cc d", "(cc d)", "b (cc d)", "{ b (cc d) }", "a { b (cc d) }"}));
  EXPECT_EQ(selections(lexical(), "a ( ▸ )"), (Texts{"(  )", "a (  )"}));
  EXPECT_EQ(selections(lexical(), "▸"), Texts{""});
}

TEST(SelectionRanges, GrowThroughNodes) {
  using Texts = std::vector<std::string>;
  EXPECT_EQ(selections(modules(), "module m f(▸x); end g();"),
            (Texts{"x", "(x)", "f(x);", "module m f(x); end", "module m f(x); end g();"}));
  EXPECT_EQ(selections(blocks(), "a:\n  ▸b\n\nc\n"),
            (Texts{"b", ":\n  b", "a:\n  b", "a:\n  b\n\nc", "a:\n  b\n\nc\n"}));
}

TEST(SelectionRanges, AreFewHoweverDeepTheNesting) {
  const std::vector<std::string> texts =
      selections(fun(), times(500, "(") + "▸x" + times(500, ")"));
  EXPECT_EQ(texts.size(), 100U);
  EXPECT_EQ(texts.back().size(), 1001U);
}

std::vector<OutlineEntry> outline(const LanguagePtr& language, const std::string& text) {
  return find_outline(*open(language, text).snapshot());
}

TEST(Outline, NestsDefinitionsAndJoinsTheirLabels) {
  const std::vector<OutlineEntry> expected = {{"m", ClassType::kNamespace, {0, 22}, {7, 8}, 0},
                                              {"a b", ClassType::kVariable, {9, 18}, {13, 17}, 1}};
  EXPECT_EQ(outline(modules(), "module m set a\n b; end f();"), expected);
  EXPECT_EQ(outline(blocks(), "a:\n  b\n\n\nc\n").at(0).range, (Range{0, 6}));
  EXPECT_TRUE(outline(lexical(), "let a").empty());
}

TEST(Outline, PartsNamesAtCommas) {
  const LanguagePtr language = language_of(R"g(%brackets "(" ")"
file: item*
item: "var" NAME@variable.definition value? ("," NAME@variable.definition value?)* ";"
    | "use" NAME@namespace.definition ("." NAME@namespace.definition)*
    | "let" names@variable.definition
    | "fn" NAME@function.definition "(" names ")" NAME@function.definition
value: "=" "(" item* ")"
names: NAME ("," NAME)*)g");
  const auto names = [&](const std::string& text) {
    std::string out;
    for (const OutlineEntry& entry : outline(language, text)) {
      out += times(entry.depth, ">") + entry.name + ';';
    }
    return out;
  };
  EXPECT_EQ(names("var a, b, c;"), "a;b;c;");
  EXPECT_EQ(names("let a, b use c.d.e"), "a;b;c.d.e;");
  EXPECT_EQ(names("fn f(a, b) g"), "f g;");
  EXPECT_EQ(names("var a = (var b, c;), d = (use e); use f"), "a;>b;>c;d;>e;f;");
  const std::vector<OutlineEntry> expected = {{"a", ClassType::kVariable, {0, 5}, {4, 5}, 0},
                                              {"b", ClassType::kVariable, {7, 9}, {7, 8}, 0}};
  EXPECT_EQ(outline(language, "var a, b;"), expected);
}

TEST(Outline, SurvivesErrors) {
  EXPECT_EQ(outline(modules(), "set a; f(; set b;").size(), 2U);
}

TEST(Outline, BoundsNamesAndDepth) {
  EXPECT_EQ(outline(modules(), "set " + times(500, "é") + ";").at(0).name, times(100, "é") + "…");
  EXPECT_EQ(outline(modules(), times(50, "module m ") + times(50, "end ")).back().depth,
            kMaxOutlineDepth);
}

}  // namespace
}  // namespace inkling::documents
