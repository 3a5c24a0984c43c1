// Each limit just below, where the grammar loads, and far above, where it is refused by name.
#include "tests/core/grammar/read_helpers.h"

namespace inkling::grammar_tests {
namespace {

// In each line, # is its number and ^ the next line's.
std::string numbered(std::size_t count, std::string_view line) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    for (const char each : line) {
      text += each == '#'   ? std::to_string(i)
              : each == '^' ? std::to_string(i + 1)
                            : std::string(1, each);
    }
    text += '\n';
  }
  return text;
}

void expect_refusal(const ReadResult& result, const std::string& name) {
  Lines messages;
  for (const GrammarProblem& problem : result.sources.problems) messages.push_back(problem.message);
  EXPECT_THAT(messages, ElementsAre(HasSubstr(name)));
  EXPECT_TRUE(result.sources.has_errors());
}

TEST(Limits, Nesting) {
  const auto nested = [](std::size_t depth, const std::string& core) {
    return repeated(depth, "(") + core + repeated(depth, ")+");
  };
  for (const std::string form : {"s: #", "A: #", "A: /#/"}) {
    const auto grammar = [&](std::size_t depth) {
      return std::string(form).replace(form.find('#'), 1, nested(depth, "\"a\""));
    };
    clean(grammar(kMaxGrammarDepth));
    expect_refusal(read(grammar(20'000)), "the limit is 256 levels");
  }
}

TEST(Limits, ChainsOfFragments) {
  const auto chain = [](std::size_t length) {
    return "A: _F0\n" + numbered(length, "_F#: _F^") + "_F" + std::to_string(length) + ": /a/";
  };
  clean(chain(kMaxGrammarDepth - 1));
  expect_refusal(read(chain(10'000)), "the limit is 256 levels");
}

TEST(Limits, ChainsOfIncludes) {
  const auto include = [](std::size_t depth) {
    return read_grammar({"", "%include \"x\""}, [depth](const std::string& path) {
      return FileContents{path.size() == depth ? "" : "%include \"" + path + "x\""};
    });
  };
  EXPECT_THAT(problems(include(kMaxGrammarDepth)), IsEmpty());
  expect_refusal(include(SIZE_MAX), "the limit is 256 levels");
}

TEST(Limits, ALongChainOfRulesIsFine) {
  const std::string chain = numbered(10'000, "r#: r^");
  clean(chain + "r10000: NAME");
  expect_refusal(read(chain + "r10000: NAME? r0"), "'r7' -> … -> 'r0'");
  expect_refusal(read(chain + "r10000: r0"), "too many rules start with one another");
}

TEST(Limits, RulesThatDoubleWhenSpelledOut) {
  expect_refusal(read("s: r0<NAME>\n" + numbered(40, "r#<x>: r^<x x>") + "r40<x>: x"), "too large");
}

TEST(Limits, RepeatCounts) {
  clean("A: /a{1000}/");
  expect_refusal(read("A: /a{1001}/"), "limit of 1,000");
  expect_refusal(read("A: /a{1,99999999999999999999}/"), "limit of 1,000");
}

TEST(Limits, Bytes) {
  const std::string half = "//" + std::string(kMaxGrammarBytes / 2 - 2, 'x');
  clean(half + half);
  expect_refusal(read(half + half + " "), "the limit is 8 MiB");
  expect_refusal(read("%include \"a\"" + half, {{"dir/a", half}}), "the limit is 8 MiB");
}

TEST(Limits, MemoryOfPatterns) {
  expect_refusal(read("A: /" + repeated(100'000, "\\w") + "/"), "128 MiB of memory");
}

TEST(Limits, CountsOfModesTokensAndRules) {
  const auto modes = [](std::size_t count) {
    return numbered(count, "A: /a/ -> push(m#)\n%mode m#");
  };
  clean(modes(kMaxModes - 1));
  expect_refusal(read(modes(1000)), "too many modes");
  expect_refusal(read(numbered(kMaxKinds, "%specials \"#\"")), "too many tokens");
  expect_refusal(read(numbered(kMaxRules + 1, "r#: .")), "too many syntax rules");
}

TEST(Limits, ThousandsOfMistakes) {
  const ReadResult result = read(numbered(5000, "rule#: rulx# TOKEN#"));
  EXPECT_EQ(result.sources.problems.size(), 1001);
  EXPECT_THAT(problems(result), testing::Contains(HasSubstr("too many problems")));
}

TEST(Limits, FragmentsThatDoubleCostNothingToRead) {
  clean("%soft \"a\"\nB: /a/\nA: _F0\n" + numbered(200, "_F#: _F^ _F^") + "_F200: /a/");
}

TEST(Limits, WhatMultipliesCountsAsMemory) {
  const std::string delimiters = numbered(5000, "%delimiters \"\\u{2#}\"");
  expect_refusal(read(delimiters + "%specials \"a" + repeated(50'000, " a") + "\""),
                 "128 MiB of memory");
  expect_refusal(read("A: \"" + std::string(2'000'000, 'a') + "\""), "128 MiB of memory");
}

TEST(Limits, Names) {
  clean(std::string(1000, 'A') + ": /a/");
  expect_refusal(read("%mode " + std::string(100'000, 'm')), "the limit is 1,000 bytes");
}

TEST(Limits, OtherEncodingsAreNamed) {
  clean("// caf\xE9\n%specials \"café\"");
  expect_refusal(read("%specials \"caf\xE9\""), "not UTF-8");
  expect_refusal(read(std::string("\xFF\xFEs\0:\0", 6)), "UTF-16");
}

}  // namespace
}  // namespace inkling::grammar_tests
