#include "core/automaton/matcher.h"

#include <gtest/gtest.h>

#include "core/automaton/capture.h"
#include "core/grammar/read_grammar.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"
#include "tests/core/automaton/slow_matcher.h"
#include "tests/support/random_grammars.h"

namespace inkling {
namespace {

constexpr DfaBudget kTinyBudget{.states = 6};

std::shared_ptr<const Lexicon> compile(const std::string& text, const DfaBudget& budget = {}) {
  ReadResult read = read_grammar({"t.inkling", text}, {});
  EXPECT_FALSE(read.sources.has_errors()) << text << read.sources.problems.front().message;
  return Lexicon::compile(std::make_shared<Grammar>(std::move(read.grammar)), read.sources.problems,
                          budget);
}

Match match_at(Matcher& matcher, std::string_view text, std::size_t at) {
  matcher.start(0, at == 0 ? Previous::kNothing : previous_of(text[at - 1]), at, {});
  EXPECT_TRUE(matcher.run(text.substr(at), true));
  return matcher.match();
}

void expect_slow_matches(const Lexicon& lexicon, const std::string& text) {
  std::u32string characters;
  std::vector<std::size_t> offsets = {0};
  while (offsets.back() < text.size()) {
    const Decoded decoded = decode_utf8(text, offsets.back());
    characters += decoded.code_point;
    offsets.push_back(offsets.back() + decoded.size);
  }
  const SlowMatcher slow(characters);
  Matcher matcher(lexicon.automaton());
  for (std::size_t i = 0; i < characters.size(); ++i) {
    const SlowMatcher::Result expected =
        slow.best(lexicon.grammar(), lexicon.grammar().modes[0].rules, i);
    const Match found = match_at(matcher, text, offsets[i]);
    const bool is_rule = lexicon.rule_of(found.winner) != nullptr;
    ASSERT_EQ(is_rule ? found.winner : kInvalidKind, expected.kind) << "at " << offsets[i];
    ASSERT_EQ(is_rule ? found.length : 0, offsets[expected.end] - offsets[i]);
  }
}

TEST(Matcher, AgreesWithASlowMatcherOnRandomGrammars) {
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    RandomGrammars random(seed);
    const std::string grammar = random.plain_rules();
    const auto lexicon = compile(grammar, seed % 3 == 0 ? kTinyBudget : DfaBudget{});
    for (int round = 0; round < 4; ++round) {
      const std::string text = random.input(10);
      SCOPED_TRACE(grammar + testing::PrintToString(text));
      ASSERT_NO_FATAL_FAILURE(expect_slow_matches(*lexicon, text));
    }
  }
}

TEST(Matcher, EndsALazyRuleAtItsShortestMatchHoweverLateThatIsKnown) {
  for (const std::string end : {"(?=bcd|c)", "(?=bc|c)", "(?!bcc|d)", "(?:(?=bcd)|b)"}) {
    for (const DfaBudget& budget : {DfaBudget{}, kTinyBudget}) {
      const auto lexicon = compile("%strict\nT: /a.*?" + end + "/\n", budget);
      Matcher matcher(lexicon->automaton());
      EXPECT_EQ(match_at(matcher, "abcd", 0).length, 1U) << end;
      for (const std::string text : {"abcc", "abc", "aabcbcd"}) expect_slow_matches(*lexicon, text);
    }
  }
}

TEST(Matcher, RemembersFailuresWithoutChangingResults) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    RandomGrammars random(seed);
    const std::string grammar = random.plain_rules() + "LONG: /[^c]*c[^d]*dd/\n";
    const auto lexicon = compile(grammar, seed % 6 == 0 ? kTinyBudget : DfaBudget{});
    const std::string text = random.input(200);
    Matcher shared(lexicon->automaton());
    for (std::size_t at = 0; at < text.size(); at += decode_utf8(text, at).size) {
      Matcher fresh(lexicon->automaton());
      const Match expected = match_at(fresh, text, at);
      const Match found = match_at(shared, text, at);
      ASSERT_EQ(std::tie(found.winner, found.length, found.viable, found.blame, found.looked),
                std::tie(expected.winner, expected.length, expected.viable, expected.blame,
                         expected.looked))
          << grammar << "at " << at;
    }
  }
}

// The table takes \1 for any run of letters, so it gets much further than the exact scan.
TEST(Matcher, LearnsNothingFromAScanThatLeftTheTable) {
  const auto lexicon = compile("%strict\nOPEN: /<([ab]+)/ -> push(main)\nCLOSE: /\\1c/\n");
  const std::string text = std::string(200, 'a') + "c";
  Matcher matcher(lexicon->automaton());
  for (std::size_t at = 0; at < 100; ++at) {
    matcher.start(0, Previous::kOther, at, "b");
    ASSERT_TRUE(matcher.run(std::string_view(text).substr(at), true));
    ASSERT_EQ(matcher.match().viable, 0U) << at;
  }
}

TEST(Matcher, BacksUpInLinearTime) {
  for (const DfaBudget& budget : {DfaBudget{}, DfaBudget{.states = 2}}) {
    const auto lexicon = compile("%strict\n%specials \"a\"\nAB: /a*b/\n", budget);
    const std::string text(4000, 'a');
    Matcher matcher(lexicon->automaton());
    for (std::size_t at = 0; at < text.size(); ++at) {
      ASSERT_EQ(match_at(matcher, text, at).length, 1U);
    }
    EXPECT_LT(matcher.bytes_read(), 100 * text.size());
  }
}

TEST(Matcher, SaysHowFarItLookedAndWhatWasViable) {
  const auto lexicon = compile("%strict\n%specials \"<\"\nTAG: /<[a-z]+>/\n");
  Matcher matcher(lexicon->automaton());
  const Match found = match_at(matcher, "<abc d", 0);
  EXPECT_EQ(found.length, 1U);
  EXPECT_EQ(found.viable, 4U);
  EXPECT_EQ(found.looked, 5U);
  EXPECT_EQ(lexicon->rule_of(found.blame)->name, "TAG");
}

TEST(Matcher, ServesAnExplodingPatternPastItsBudget) {
  const auto lexicon = compile("%strict\nT: /[ab]*a[ab]{30}/\n", {.states = 500});
  EXPECT_TRUE(lexicon->automaton().is_cut_short);
  Matcher matcher(lexicon->automaton());
  EXPECT_EQ(match_at(matcher, "bba" + std::string(40, 'b'), 0).length, 33U);
}

TEST(CaptureFinder, FindsTheFirstGroup) {
  const auto captured = [](const std::string& regex, std::string_view token) {
    const auto lexicon = compile("%strict\nT: /" + regex + "/ ... /\\1/\n");
    return CaptureFinder(lexicon->automaton().nfa)
        .find(lexicon->grammar().modes[0].rules[0], token);
  };
  EXPECT_EQ(captured(R"(<-?(\w+)(x*)>)", "<-größex>"), "größex");
  EXPECT_EQ(captured(R"(«.(\w*)»$)", "«égröße»"), "größe");
  EXPECT_EQ(captured("<(a)?>", "<>"), "");
}

}  // namespace
}  // namespace inkling
