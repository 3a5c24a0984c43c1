// The parser against `PlainParser`, on random grammars.
#include <gtest/gtest.h>

#include "tests/core/parser/parsed.h"
#include "tests/core/parser/plain_parser.h"
#include "tests/core/parser/random_syntax.h"

namespace inkling {
namespace {

// Where guards look at the token, each kind is tried in its place.
std::vector<KindId> plainly_expected(const Grammar& grammar, const KindList& input,
                                     std::uint32_t token, Spacing spacing) {
  std::vector<KindId> expected;
  for (KindId kind = 0; kind < static_cast<KindId>(grammar.tokens.size()); ++kind) {
    if (kind != kEndOfInputKind && kind < kFirstDeclaredKind) continue;
    KindList trial = input.part({0, token});
    if (kind != kEndOfInputKind) trial.replace({token, token}, KindList({kind}, {spacing}));
    const std::vector<KindId> kinds = PlainParser(grammar, trial, token).expected_at(token);
    if (std::ranges::binary_search(kinds, kind)) expected.push_back(kind);
  }
  return expected;
}

void expect_plain_meaning(Parsed& parsed, RandomSyntax& random) {
  const Grammar& grammar = random.tables->grammar();
  PlainParser plain(grammar, parsed.input);
  ASSERT_EQ(parsed.parser.status(), ParseStatus::kParsed);
  const SyntaxErrors errors = parsed.errors();
  ASSERT_EQ(errors.total == 0, plain.is_valid());
  for (std::uint32_t token = 0; token <= plain.furthest() && !random.tables->has_guards();
       ++token) {
    ASSERT_EQ(parsed.parser.expected_at(parsed.input, token), plain.expected_at(token)) << token;
  }
  if (random.tables->has_guards()) {
    const std::uint32_t token = random.below(plain.furthest() + 1);
    const Spacing spacing = random.spacings(1).front();
    ASSERT_EQ(parsed.parser.expected_at(parsed.input, token, {}, spacing),
              plainly_expected(grammar, parsed.input, token, spacing))
        << token << " with spacing " << int{spacing};
  }
  if (!plain.is_valid()) {
    ASSERT_EQ(errors.first.front().token, plain.furthest());
  } else if (!plain.met_empty_loop) {
    ASSERT_EQ(parsed.parser.tree().nodes(), plain.nodes);
    ASSERT_EQ(parsed.roles(), plain.roles);
    ASSERT_EQ(parsed.parser.tree().definitions(), plain.definitions);
    for (const Severity severity : {Severity::kError, Severity::kWarning}) {
      ASSERT_EQ(parsed.remarks(severity), plain.remarks[severity]);
    }
  }
}

void compare_on_random_grammars(bool has_guards) {
  std::uint32_t valid = 0;
  std::uint32_t invalid = 0;
  for (std::uint32_t seed = 0; seed < seed_count(100); ++seed) {
    RandomSyntax random(seed, false, has_guards);
    const auto cache = make_prediction_cache(random.tables);
    for (int input = 0; input < 8; ++input) {
      std::vector<KindId> kinds = random.sentence(0, 8);
      if (input % 4 == 3)
        kinds.insert(kinds.begin() + random.below(kinds.size() + 1), random.kind());
      std::string text;
      const KindList list(kinds,
                          has_guards ? random.spacings(kinds.size()) : std::vector<Spacing>());
      for (std::size_t i = 0; i < kinds.size(); ++i) {
        text += list.spacings[i] == kSpaced ? ' ' : list.spacings[i] == kTouching ? '~' : '\n';
        text += random.tables->grammar().tokens[kinds[i]].name;
      }
      SCOPED_TRACE("seed " + std::to_string(seed) + ":" + text + '\n' + random.text);
      Parsed parsed(cache, list, {.span_tokens = 1 + random.below(6)});
      ASSERT_NO_FATAL_FAILURE(expect_plain_meaning(parsed, random));
      ++(parsed.errors().total == 0 ? valid : invalid);
    }
  }
  EXPECT_GT(valid, 250U);
  EXPECT_GT(invalid, 100U);
}

TEST(ParserMeaning, VerdictsTreesAndExpectedKindsEqualThePlainParsers) {
  compare_on_random_grammars(false);
}

TEST(ParserMeaning, EqualsThePlainParsersWithGuardsAndRemarks) {
  compare_on_random_grammars(true);
}

}  // namespace
}  // namespace inkling
