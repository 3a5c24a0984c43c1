// After any edits, every result equals that of a fresh parse with other span lengths.
#include <gtest/gtest.h>

#include <random>

#include "tests/core/parser/parsed.h"
#include "tests/core/parser/random_syntax.h"

namespace inkling {
namespace {

class EditedParse {
 public:
  EditedParse(std::shared_ptr<const SyntaxTables> tables, KindList kinds, std::uint32_t seed)
      : random_(seed),
        careful_repairs_(seed % 3 == 2 ? below(4) : ParseOptions().careful_repairs),
        source_(kinds),
        fresh_cache_(make_prediction_cache(tables)),
        // Now and then the cache is so small that it is emptied all the time.
        parsed_(make_prediction_cache(std::move(tables),
                                      seed % 8 == 7 ? 16'000 : kPredictionCacheBytes),
                std::move(kinds),
                {.span_tokens = 1 + below(12), .careful_repairs = careful_repairs_}) {}

  void edit_and_compare() {
    std::vector<std::optional<Role>> kept_roles;
    for (const Role& role : parsed_.roles()) kept_roles.emplace_back(role);
    do {
      const SyntaxRange tokens = some_tokens();
      if (!tokens.empty() && below(4) == 0) {
        parsed_.respace(tokens.start, static_cast<Spacing>(1 << below(3)));
        continue;
      }
      const KindList kinds = some_kinds();
      parsed_.replace_with(tokens, kinds);
      const auto start = kept_roles.begin() + tokens.start;
      kept_roles.insert(kept_roles.erase(start, start + tokens.size()), kinds.size(), std::nullopt);
      if (below(4) == 0) parsed_.parser.set_incomplete({some_tokens()});
      // The next edit may come in the middle of a parse.
    } while (!advance_in_slices(below(4) == 0 ? 2 : UINT32_MAX));

    // Near the work budget, the two may differ in whether they finish.
    Parsed fresh(fresh_cache_, parsed_.input,
                 {.base_work = 10'000'000, .careful_repairs = careful_repairs_});
    is_too_ambiguous = fresh.report.status == ParseStatus::kOverBudget;
    if (is_too_ambiguous) return;
    ASSERT_EQ(parsed_.report.status, ParseStatus::kParsed);
    const std::vector<SyntaxNode> nodes = fresh.parser.tree().nodes();
    const std::vector<Role> roles = fresh.roles();
    ASSERT_EQ(parsed_.errors(), fresh.errors());
    ASSERT_EQ(parsed_.parser.tree().nodes(), nodes);
    ASSERT_EQ(parsed_.parser.tree().node_count(), nodes.size());
    ASSERT_EQ(parsed_.parser.tree().definitions(), fresh.parser.tree().definitions());
    ASSERT_EQ(parsed_.roles(), roles);
    for (const Severity severity : {Severity::kError, Severity::kWarning}) {
      ASSERT_EQ(parsed_.remarks(severity), fresh.remarks(severity));
    }
    for (const SyntaxRange changed : parsed_.report.changed_roles) {
      ASSERT_LE(changed.end, roles.size());
      std::copy_n(roles.begin() + changed.start, changed.size(),
                  kept_roles.begin() + changed.start);
    }
    ASSERT_TRUE(std::ranges::equal(kept_roles, roles, std::equal_to<>()));
    compare_queries(fresh, nodes, roles);
  }

  bool is_too_ambiguous = false;

 private:
  std::uint32_t below(std::size_t bound) { return bound == 0 ? 0 : random_() % bound; }

  SyntaxRange some_tokens() {
    const std::uint32_t start = below(parsed_.input.size() + 1);
    return {start, std::min(start + below(below(8) == 0 ? 20 : 3), parsed_.input.size())};
  }

  KindList some_kinds() {
    if (below(30) == 0) return std::vector{kInvalidKind};
    // More than one repair can skip.
    if (below(30) == 0) return std::vector(190 + below(60), kInvalidKind);
    const std::uint32_t start = below(source_.size());
    return source_.part({start, std::min(start + below(below(8) == 0 ? 20 : 3), source_.size())});
  }

  bool advance_in_slices(std::uint32_t slices) {
    for (; slices > 0; --slices) {
      if (const auto report = parsed_.parser.advance(parsed_.input, Deadline::after({}))) {
        parsed_.report = *report;
        return true;
      }
    }
    return false;
  }

  void compare_queries(Parsed& fresh, const std::vector<SyntaxNode>& nodes,
                       const std::vector<Role>& roles) {
    const SyntaxRange tokens = some_tokens();
    ASSERT_EQ(parsed_.parser.tree().roles(tokens),
              std::vector(roles.begin() + tokens.start, roles.begin() + tokens.end));
    std::vector<SyntaxNode> path = nodes;
    std::erase_if(path,
                  [&](const SyntaxNode& node) { return !node.tokens.contains(tokens.start); });
    ASSERT_EQ(parsed_.parser.tree().path_at(tokens.start), path);
    ASSERT_EQ(parsed_.parser.expected_at(parsed_.input, tokens.start),
              fresh.parser.expected_at(fresh.input, tokens.start));

    if (tokens.empty() || source_.kinds.empty()) return;
    const KindId substitute = source_.kinds[below(source_.size())];
    fresh.replace_with(tokens, KindList({substitute}, {fresh.input.spacings[tokens.start]}));
    if (fresh.finish().status == ParseStatus::kOverBudget) return;
    SyntaxErrors errors = fresh.errors();
    for (SyntaxError& error : errors.first) {
      if (error.token <= tokens.start) continue;
      if (error.mend && error.token - error.mend->lead <= tokens.start)
        error.mend->lead += tokens.size() - 1;
      error.token += tokens.size() - 1;
    }
    ASSERT_EQ(parsed_.parser.errors_with(parsed_.input, tokens, substitute, SIZE_MAX), errors);
  }

  std::mt19937 random_;
  std::uint32_t careful_repairs_;
  KindList source_;
  std::shared_ptr<PredictionCache> fresh_cache_;
  Parsed parsed_;
};

void edit_on_random_grammars(bool has_guards) {
  std::uint32_t given_up = 0;
  for (std::uint32_t seed = 0; seed < seed_count(40); ++seed) {
    RandomSyntax random(seed, true, has_guards);
    // Some are longer than recovery looks ahead.
    const std::vector<KindId> kinds = random.sentence(0, seed % 10 == 9 ? 400 : 40);
    EditedParse parse(random.tables, {kinds, random.spacings(kinds.size())}, seed);
    for (int edit = 0; edit < 10 && !parse.is_too_ambiguous; ++edit) {
      ASSERT_NO_FATAL_FAILURE(parse.edit_and_compare())
          << "seed " << seed << ", edit " << edit << '\n'
          << random.text;
    }
    given_up += parse.is_too_ambiguous ? 1 : 0;
  }
  EXPECT_LE(given_up, seed_count(2));
}

TEST(ParserEdits, EqualAFreshParseOnRandomGrammars) {
  edit_on_random_grammars(false);
}

TEST(ParserEdits, EqualAFreshParseWithGuardsAndRemarks) {
  edit_on_random_grammars(true);
}

TEST(ParserEdits, EqualAFreshParseOnShippedGrammars) {
  for (const auto& [language, text] : documents::shipped_samples()) {
    if (!language->syntax()) continue;
    for (std::uint32_t seed = 0; seed < seed_count(2); ++seed) {
      EditedParse parse(language->syntax(), kind_list_of(*language, text), seed);
      for (int edit = 0; edit < 10; ++edit) {
        ASSERT_NO_FATAL_FAILURE(parse.edit_and_compare())
            << language->grammar().name << ", seed " << seed << ", edit " << edit;
        ASSERT_FALSE(parse.is_too_ambiguous);
      }
    }
  }
}

}  // namespace
}  // namespace inkling
