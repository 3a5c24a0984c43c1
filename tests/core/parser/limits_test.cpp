// Inputs and grammars that would exhaust the stack, the clock or the memory.
#include <gtest/gtest.h>

#include "core/parser/predict/prediction_cache.h"
#include "tests/core/parser/parsed.h"

namespace inkling {
namespace {

using documents::language_of;
using documents::times;

std::string nested(std::size_t depth) {
  return times(depth, "(") + times(depth, ")");
}

TEST(ParserLimits, RulesNestToTheLimitAndNoFurther) {
  const LanguagePtr language = language_of(R"x(group: "(" group? ")")x");
  Parsed parsed(language, nested(kMaxDocumentDepth));
  EXPECT_EQ(parsed.report.status, ParseStatus::kParsed);
  EXPECT_EQ(parsed.parser.tree().path_at(kMaxDocumentDepth).size(), kMaxDocumentDepth);

  // Spans that were deep enough where they were are too deep here.
  parsed.replace({0, 0}, kinds_of(*language, "("));
  parsed.replace({parsed.input.size(), parsed.input.size()}, kinds_of(*language, ")"));
  EXPECT_EQ(parsed.finish().status, ParseStatus::kTooDeep);
  EXPECT_EQ(parsed.changed_role_count(), parsed.input.size());
  EXPECT_EQ(parsed.parser.tree().node_count(), 0U);
  EXPECT_EQ(parsed.parser.expected_at(parsed.input, 0), std::nullopt);

  parsed.replace({1, parsed.input.size() - 1}, {});
  EXPECT_EQ(parsed.finish().status, ParseStatus::kParsed);
  EXPECT_EQ(parsed.parser.tree().node_count(), 1U);
}

TEST(ParserLimits, DeepUnclosedBracketsAreOneError) {
  const Parsed parsed(documents::bundled("json"), times(20'000, "["));
  EXPECT_EQ(parsed.errors().total, 1U);
}

TEST(ParserLimits, LongChainsOfOperatorsNeedNoLookahead) {
  const LanguagePtr language =
      language_of(R"(e: e "+" e | e "=" e %right | "if" e ("else" e)? | NAME)");
  for (const char* link : {"a + ", "a = "}) {
    const Parsed parsed(language, times(20'000, link) + "a",
                        {.base_work = 10'000, .work_per_token = 0});
    EXPECT_EQ(parsed.report.status, ParseStatus::kParsed) << link;
  }
}

TEST(ParserLimits, AChainOfElseIfTakesLinearWork) {
  const Parsed parsed(documents::bundled("zig"),
                      "test {" + times(5000, "if (a == 1) { f(); } else ") + "{} }",
                      {.base_work = 100'000, .work_per_token = 10});
  EXPECT_EQ(parsed.report.status, ParseStatus::kParsed);
  EXPECT_EQ(parsed.errors().total, 0U);
}

TEST(ParserLimits, ErrorsPastTheCarefulOnesAreCheapAndKeepTheOutline) {
  const LanguagePtr zig = documents::bundled("zig");
  const Parsed parsed(zig, times(5000, "const a = 1 "),
                      {.base_work = 500'000, .work_per_token = 20, .careful_repairs = 2});
  ASSERT_EQ(parsed.report.status, ParseStatus::kParsed);
  const SyntaxErrors errors = parsed.errors();
  ASSERT_EQ(errors.total, 5000U);
  EXPECT_FALSE(errors.first[1].expected.empty());
  EXPECT_EQ(describe_error(zig->grammar(), errors.first[2]),
            "expected something else, found 'const'");
  EXPECT_EQ(parsed.parser.tree().definitions().size(), 5000U);
}

TEST(ParserLimits, TheSearchForARepairStopsAtTheDeadlineAndGoesOn) {
  const LanguagePtr zig = documents::bundled("zig");
  const KindList input(kinds_of(*zig, "test { f(a, b = = = ) ] c; }"));
  const auto cache = make_prediction_cache(zig->syntax());
  const auto count_slices = [&] {
    Parser parser(cache);
    int slices = 1;
    while (!parser.advance(input, Deadline::after({}))) ++slices;
    EXPECT_EQ(parser.tree().errors(SIZE_MAX),
              Parsed(make_prediction_cache(zig->syntax()), input).errors());
    return slices;
  };
  const int while_learning = count_slices();
  EXPECT_GT(while_learning, count_slices() + 2);
}

// Each level is read to its end before its alternative is known.
constexpr const char* kQuadratic = R"x(e: "(" e ")" "!" | "(" e ")" "?" | "(" e ")" | NAME)x";

TEST(ParserLimits, AmbiguousNestingIsNotExponential) {
  const Parsed parsed(language_of(kQuadratic), times(200, "(") + "a" + times(200, ")"),
                      {.base_work = 200'000, .work_per_token = 0});
  EXPECT_EQ(parsed.report.status, ParseStatus::kParsed);
  EXPECT_EQ(parsed.parser.tree().node_count(), 201U);
}

TEST(ParserLimits, CallsThatNothingEndsTakeLinearWork) {
  const LanguagePtr language = language_of(R"x(
file: (call | argument)*
call: NAME argument*
argument: NAME | call | "(" file ")")x");
  const Parsed parsed(language, times(2000, "f a (b c) "),
                      {.base_work = 100'000, .work_per_token = 50});
  EXPECT_EQ(parsed.report.status, ParseStatus::kParsed);
  EXPECT_EQ(parsed.errors().total, 0U);
}

TEST(ParserLimits, WorkPastTheBudgetIsGivenUp) {
  const LanguagePtr language = language_of(kQuadratic);
  Parsed parsed(language, times(5000, "(") + "a" + times(5000, ")"),
                {.base_work = 100'000, .work_per_token = 10});
  EXPECT_EQ(parsed.report.status, ParseStatus::kOverBudget);
  // The cache was left in the middle of a step, and is as good as ever.
  parsed.replace({2, parsed.input.size() - 2}, kinds_of(*language, "a"));
  EXPECT_EQ(parsed.finish().status, ParseStatus::kParsed);
  EXPECT_EQ(parsed.parser.tree().node_count(), 3U);
}

TEST(ParserLimits, AVastEmptyDerivationIsGivenUp) {
  std::string grammar;
  for (int level = 0; level < 60; ++level) {
    const std::string below = " r" + std::to_string(level + 1);
    grammar.append("r" + std::to_string(level) + ":").append(below).append(below).append("\n");
  }
  const Parsed parsed(language_of(grammar + "r60: NAME?"), "", {.base_work = 1'000'000});
  EXPECT_EQ(parsed.report.status, ParseStatus::kOverBudget);
}

TEST(ParserLimits, ALongPredictionStopsAtTheDeadlineAndGoesOn) {
  const LanguagePtr language = language_of(R"(file: NAME* "!" | NAME* "?")");
  const KindList input(kinds_of(*language, times(100'000, "a ") + "?"));
  const auto cache = make_prediction_cache(language->syntax());
  Parser parser(cache, {.span_tokens = 4096});
  int slices = 1;
  while (!parser.advance(input, Deadline::after({}))) ++slices;
  // Parsing alone takes 25.
  EXPECT_GE(slices, 29);
  EXPECT_EQ(parser.tree().errors(1).total, 0U);
}

TEST(ParserLimits, ACacheOverItsBudgetStartsAfreshAndChangesNoResult) {
  const LanguagePtr zig = documents::bundled("zig");
  const std::vector<KindId> kinds =
      kinds_of(*zig, times(20, "fn f(a: T) !void { for (a) |b| { try g(.{ .c = b.d[1..] }) } }"));
  const auto small = make_prediction_cache(zig->syntax(), 20'000);
  const Parsed squeezed(small, kinds);
  const Parsed roomy(make_prediction_cache(zig->syntax()), kinds);
  EXPECT_GT(small->generation(), 10U);
  EXPECT_LE(small->bytes(), 20'000U);
  EXPECT_EQ(squeezed.parser.tree().nodes(), roomy.parser.tree().nodes());
  EXPECT_EQ(squeezed.errors(), roomy.errors());
}

}  // namespace
}  // namespace inkling
