// One mistake gives one error, and little around it changes.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "tests/core/parser/parsed.h"

namespace inkling {
namespace {

// Of the single-token changes that make the sample invalid, the share that give exactly one error.
double share_with_one_error(const std::string& name, int trials) {
  const LanguagePtr language = documents::bundled(name);
  const auto is_sample = [&](const std::filesystem::path& path) {
    return path.extension() == '.' + name;
  };
  std::vector<std::filesystem::path> paths;
  std::ranges::copy_if(std::filesystem::directory_iterator(INKLING_SOURCE_DIR "/examples"),
                       std::back_inserter(paths), is_sample);
  const std::vector<KindId> kinds =
      kinds_of(*language, documents::contents_of(std::ranges::min(paths).string()));
  const auto cache = make_prediction_cache(language->syntax());
  std::mt19937 random(1);
  int invalid = 0;
  int single = 0;
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<KindId> damaged = kinds;
    const std::size_t at = random() % kinds.size();
    if (trial % 3 != 0) damaged.erase(damaged.begin() + static_cast<std::ptrdiff_t>(at));
    if (trial % 3 != 1)
      damaged.insert(damaged.begin() + static_cast<std::ptrdiff_t>(at),
                     kinds[random() % kinds.size()]);
    const SyntaxErrors errors = Parsed(cache, damaged).errors();
    invalid += errors.total > 0 ? 1 : 0;
    single += errors.total == 1 ? 1 : 0;
    for (const SyntaxError& error : errors.first) {
      EXPECT_FALSE(error.expected.empty());
      EXPECT_LE(error.expected.size(), 5U);
    }
  }
  EXPECT_GT(invalid, trials / 2);
  return static_cast<double>(single) / invalid;
}

TEST(ParserRecovery, OneDamagedTokenInJsonGivesOneError) {
  EXPECT_GT(share_with_one_error("json", 300), 0.95);
}

TEST(ParserRecovery, OneDamagedTokenInZigGivesOneError) {
  EXPECT_GT(share_with_one_error("zig", 300), 0.95);
}

TEST(ParserRecovery, DefinitionsSurviveAroundABrokenFunction) {
  const LanguagePtr zig = documents::bundled("zig");
  for (const char* body :
       {"{ foo(1, }", "{ if (a) { b(); }", "{ const = = 1 2 3; }", "{ a.; ) ] }"}) {
    const Parsed parsed(zig, std::string("fn a() void {}\nfn b() void ") + body +
                                 "\npub fn c() void {}\nconst d = 1;");
    EXPECT_EQ(parsed.parser.tree().definitions().size(), 4U) << body;
    EXPECT_EQ(parsed.errors().total, 1U) << body;
  }
}

TEST(ParserRecovery, AHalfTypedLineOpensNoBracketThatFailsFarBelow) {
  const LanguagePtr zig = documents::bundled("zig");
  const std::string rest = documents::times(100, " const b = 1;");
  for (const char* line : {"var a: u64 =", "const a = enum", "const a = f(", "const a = @import"}) {
    EXPECT_EQ(Parsed(zig, "fn f() void { " + (line + rest) + " } fn g() void {}").errors().total,
              1U)
        << line;
    EXPECT_EQ(Parsed(zig, line + rest).errors().total, 1U) << line;
  }
}

TEST(ParserRecovery, AMessageNamesWhatIsNeededBeforeWhatCouldContinue) {
  const LanguagePtr zig = documents::bundled("zig");
  const auto message = [&](const char* text) {
    return describe_error(zig->grammar(), Parsed(zig, text).errors().first.at(0));
  };
  EXPECT_EQ(message("const a = 1 (x);"), "expected ';' (among others), found '('");
  EXPECT_EQ(message("const a = f(b c);"), "expected ',' or ')' (among others), found IDENTIFIER");
  EXPECT_EQ(message("const a = ;"), "expected expr, found ';'");
}

TEST(ParserRecovery, KindsAreExpectedAfterAnEarlierError) {
  const LanguagePtr fun = documents::bundled("fun");
  Parsed parsed(fun, "let = 1 in λy:Int t");
  std::vector<KindId> wanted = kinds_of(*fun, "-> .");
  std::ranges::sort(wanted);
  EXPECT_EQ(parsed.parser.expected_at(parsed.input, parsed.input.size() - 1), wanted);
}

TEST(ParserRecovery, UnfinishedTextIsNotSkippedToMendAnEarlierError) {
  const LanguagePtr fun = documents::bundled("fun");
  Parsed parsed(fun, "let x = in if x t 1");
  EXPECT_THAT(*parsed.parser.expected_at(parsed.input, 6),
              testing::Contains(kinds_of(*fun, "then").front()));
}

TEST(ParserRecovery, ACandidateCanStandInForHalfTypedText) {
  const LanguagePtr fun = documents::bundled("fun");
  Parsed parsed(fun, "le x = 1 in x");
  const SyntaxErrors real = parsed.errors();
  EXPECT_EQ(real.first.at(0).token, 2U);
  const KindId let = kinds_of(*fun, "let").front();
  EXPECT_EQ(parsed.parser.errors_with(parsed.input, {0, 1}, let, 10), SyntaxErrors{});
  EXPECT_EQ(parsed.errors(), real);
}

}  // namespace
}  // namespace inkling
