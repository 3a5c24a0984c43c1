// What an edit costs, in nodes.
#include <gtest/gtest.h>

#include "tests/core/parser/parsed.h"

namespace inkling {
namespace {

using documents::bundled;
using documents::times;

// Replaces the first `from` in the second half of the kinds, and parses again.
const ParseReport& edit_middle(Parsed& parsed, const Language& language, std::string_view from,
                               std::string_view to) {
  const std::vector<KindId> old_kinds = kinds_of(language, from);
  const std::vector<KindId>& kinds = parsed.input.kinds;
  const auto found = std::ranges::search(std::span(kinds).subspan(kinds.size() / 2), old_kinds);
  const auto start = static_cast<Offset>(found.data() - kinds.data());
  parsed.replace({start, start + static_cast<Offset>(old_kinds.size())}, kinds_of(language, to));
  return parsed.finish();
}

TEST(ParserReuse, ASpanThatEndsInAnIncompleteTokenIsNotReused) {
  const LanguagePtr fun = bundled("fun");
  const auto built_by_an_edit_at_the_start = [&](bool is_marked) {
    Parsed parsed(fun, "1 " + times(500, "(f x) ") + "le", {.span_tokens = 16});
    if (is_marked) parsed.parser.set_incomplete({{parsed.input.size() - 1, parsed.input.size()}});
    parsed.replace({0, 1}, kinds_of(*fun, "true"));
    return parsed.finish().nodes_built;
  };
  // The last span holds two tokens, `)` and `le`. It opens an `expr` and an `atom` for `le`.
  EXPECT_EQ(built_by_an_edit_at_the_start(true), built_by_an_edit_at_the_start(false) + 2);
}

TEST(ParserReuse, AMarkMovesWithEditsAndChangesNoRoles) {
  const LanguagePtr fun = bundled("fun");
  Parsed parsed(fun, times(500, "(f x) ") + "le");
  parsed.parser.set_incomplete({{parsed.input.size() - 1, parsed.input.size()}});
  parsed.replace({0, 0}, kinds_of(*fun, times(100, "(f x) ")));
  EXPECT_LT(parsed.finish().changed_roles.back().end, 800U);
  parsed.replace({1, 2}, kinds_of(*fun, "1"));
  const std::uint64_t with_mark = parsed.finish().nodes_built;
  parsed.parser.set_incomplete({});
  parsed.replace({1, 2}, kinds_of(*fun, "2"));
  EXPECT_LT(parsed.finish().nodes_built, with_mark);
}

TEST(ParserReuse, OneLetterInAMegabyteReusesOver99PercentOfTheNodes) {
  const LanguagePtr zig = bundled("zig");
  const std::string function =
      "pub fn accumulate_measurements(first_measurement: u32, second_measurement: u32) u32 {\n"
      "    if (first_measurement > second_measurement) return first_measurement;\n"
      "    return previous_total(first_measurement) + second_measurement;\n}\n";
  const std::string text = times((1 << 20) / function.size() + 1, function);
  Parsed parsed(zig, text);
  // The letter turns a keyword into a name, which is an error, and the next one turns it back.
  for (const auto& [from, to] : {std::pair{"return", "returns"}, {"returns x;", "return x;"}}) {
    const ParseReport& report = edit_middle(parsed, *zig, from, to);
    EXPECT_GT(report.nodes_built, 0U);
    EXPECT_GT(report.nodes_reused, 99 * report.nodes_built);
    EXPECT_LT(parsed.changed_role_count(), 600U);
  }
  EXPECT_EQ(parsed.errors().total, 0U);
}

TEST(ParserReuse, AnEditInALongListCostsTheSameAtAnyLength) {
  const LanguagePtr json = bundled("json");
  for (const std::size_t length : {500, 20'000}) {
    Parsed parsed(json, "[" + times(length, R"({"a": 1}, )") + "0]");
    EXPECT_LT(edit_middle(parsed, *json, "1", "[true]").nodes_built, 300U);
  }
}

TEST(ParserReuse, RepairsFarFromAnEditAreKept) {
  const LanguagePtr json = bundled("json");
  Parsed parsed(json, "[" + times(500, R"({"a" 1}, [2, 3, 4, 5, 6, 7, 8, 9], )") + "0]");
  EXPECT_EQ(parsed.errors().total, 500U);
  EXPECT_LT(edit_middle(parsed, *json, R"("a" 1)", R"("a": 1)").nodes_built, 100U);
  EXPECT_EQ(parsed.errors().total, 499U);
  EXPECT_EQ(parsed.parser.tree().errors(3).first.size(), 3U);
  EXPECT_EQ(parsed.parser.tree().errors(3).total, 499U);
}

TEST(ParserReuse, AnEditInALongSkippedStretchChangesLittleOfIt) {
  const LanguagePtr json = bundled("json");
  Parsed parsed(json, times(5000, R"({"a": [1, 2]} )"));
  EXPECT_EQ(parsed.errors().total, 1U);
  edit_middle(parsed, *json, "1", "[true]");
  EXPECT_LT(parsed.changed_role_count(), 500U);
  EXPECT_EQ(parsed.errors().total, 1U);
}

TEST(ParserReuse, SpansAreReusedAtAnotherDepth) {
  const LanguagePtr json = bundled("json");
  Parsed parsed(json, "[" + times(5000, "[1], ") + "0]");
  const ParseReport& report = edit_middle(parsed, *json, "[", "[[");
  EXPECT_LT(report.nodes_built, 400U);
  // The edit and the error at the end of input are reported apart.
  EXPECT_LT(parsed.changed_role_count(), 500U);
  EXPECT_EQ(parsed.errors().total, 1U);
}

TEST(ParserReuse, AnEditThatADecisionLookedAtChangesItHoweverFarBack) {
  const LanguagePtr language = documents::language_of(R"(
file: list@type "!" | list@macro "?"
list: NAME*)");
  Parsed parsed(language, times(2000, "a ") + "!");
  parsed.replace({2000, 2001}, kinds_of(*language, "?"));
  parsed.finish();
  EXPECT_EQ(parsed.changed_role_count(), 2001U);
  EXPECT_EQ(parsed.roles()[1000].token_class, parse_class("macro"));
}

}  // namespace
}  // namespace inkling
