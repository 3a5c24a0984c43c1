// The parser against `PlainParser`, on random grammars.
#include <gtest/gtest.h>

#include "tests/core/parser/parsed.h"
#include "tests/core/parser/plain_parser.h"
#include "tests/core/parser/random_syntax.h"

namespace inkling {
namespace {

void expect_plain_meaning(Parsed& parsed, const Grammar& grammar) {
  const PlainParser plain(grammar, parsed.input.kinds);
  ASSERT_EQ(parsed.parser.status(), ParseStatus::kParsed);
  const SyntaxErrors errors = parsed.errors();
  ASSERT_EQ(errors.total == 0, plain.is_valid());
  for (std::uint32_t token = 0; token <= plain.furthest(); ++token) {
    ASSERT_EQ(parsed.parser.expected_at(parsed.input, token), plain.expected_at(token)) << token;
  }
  if (!plain.is_valid()) {
    ASSERT_EQ(errors.first.front().token, plain.furthest());
  } else if (!plain.met_empty_loop) {
    ASSERT_EQ(parsed.parser.tree().nodes(), plain.nodes);
    ASSERT_EQ(parsed.roles(), plain.roles);
    ASSERT_EQ(parsed.parser.tree().definitions(), plain.definitions);
  }
}

TEST(ParserMeaning, VerdictsTreesAndExpectedKindsEqualThePlainParsers) {
  std::uint32_t valid = 0;
  std::uint32_t invalid = 0;
  for (std::uint32_t seed = 0; seed < seed_count(100); ++seed) {
    RandomSyntax random(seed, false);
    const auto cache = make_prediction_cache(random.tables);
    for (int input = 0; input < 8; ++input) {
      std::vector<KindId> kinds = random.sentence(0, 8);
      if (input % 4 == 3)
        kinds.insert(kinds.begin() + random.below(kinds.size() + 1), random.kind());
      std::string text;
      for (const KindId kind : kinds) text += ' ' + random.tables->grammar().tokens[kind].name;
      SCOPED_TRACE("seed " + std::to_string(seed) + ":" + text + '\n' + random.text);
      Parsed parsed(cache, kinds, {.span_tokens = 1 + random.below(6)});
      ASSERT_NO_FATAL_FAILURE(expect_plain_meaning(parsed, random.tables->grammar()));
      ++(parsed.errors().total == 0 ? valid : invalid);
    }
  }
  EXPECT_GT(valid, 250U);
  EXPECT_GT(invalid, 100U);
}

}  // namespace
}  // namespace inkling
