#include "core/language/dead_alternatives.h"

#include <gmock/gmock.h>

#include <utility>

#include "core/parser/parser.h"
#include "core/tokenizer/lexicon.h"
#include "tests/core/parser/random_syntax.h"
#include "tests/support/documents.h"

namespace inkling {
namespace {

std::vector<GrammarProblem> dead_alternatives_of(const std::string& grammar) {
  LoadResult loaded =
      load_language({grammar.starts_with("grammar") ? "T.g4" : "t.inkling", grammar});
  EXPECT_TRUE(loaded.language) << grammar;
  loaded.sources.problems.clear();
  warn_of_dead_alternatives(loaded, [](std::uint32_t) { return true; });
  return loaded.sources.problems;
}

// «» are around each dead alternative.
TEST(DeadAlternatives, AreFoundAndNoOthers) {
  for (const std::string marked : {
           R"(s: NAME | NUMBER | «NAME»)",
           R"(s: NAME ("=" v)? | «NAME "=" NUMBER»;v: NUMBER | STRING)",
           R"(s: NAME "=" NUMBER | NAME ("=" v)?;v: NUMBER | STRING)",
           R"(s: NAME | NUMBER | «v»;v: NUMBER | NAME)",
           R"(s: "(" (NAME* | «NAME NAME+») "]")",
           R"(s: NAME NAME? | NAME+)",
           R"(s: "a" v "b"? | «"a" v»;v: "[" v* "]")",
           R"(s: . | «NAME»)",
           R"(s: NAME | ~NUMBER)",
           R"(%soft "on";s: NAME | «"on"»)",
           R"(%soft "on";s: "on" | NAME)",
           R"(e: e ("+" | "-") e | «e "+" e» | NAME)",
           R"(e: e "+" NAME | e "+" e | NAME)",
           R"(s: NAME %tight NUMBER | NAME NUMBER)",
           R"(s: NAME NUMBER | «NAME %tight NUMBER»)",
           R"(s: v | NAME;v: !%tight NAME)",
           R"(s: pair<NAME, NAME> pair<NAME, NUMBER>;pair<a, b>: a | b)",
           R"(e: call | NAME;call: e "(" "]")",
       }) {
    std::string expected = marked;
    std::ranges::replace(expected, ';', '\n');
    std::string found = expected;
    for (const std::string_view mark : {"«", "»"}) {
      if (const auto at = found.find(mark); at != std::string::npos) found.erase(at, mark.size());
    }
    for (const GrammarProblem& problem : dead_alternatives_of(found)) {
      found.insert(problem.place.range.end, "»").insert(problem.place.range.start, "«");
    }
    EXPECT_EQ(found, expected);
  }
}

TEST(DeadAlternatives, ComeWithAnExample) {
  EXPECT_THAT(dead_alternatives_of("s: STRING | NAME (\"=\"\n  NUMBER)? | NAME \"=\" NUMBER"),
              testing::ElementsAre(testing::Field(
                  &GrammarProblem::message,
                  testing::EndsWith("For example, 'x = 1' goes to 'NAME (\"=\" NUMBER)?'"))));
}

TEST(DeadAlternatives, NeverRestOnAPredicateOfAntlr) {
  const auto count = [](const std::string& rules) {
    return dead_alternatives_of("grammar T; " + rules + " A: 'a';").size();
  };
  EXPECT_EQ(count("s: {act();} A | A;"), 1);
  EXPECT_EQ(count("s: {old()}? A | A;"), 0);
  EXPECT_EQ(count("s: t | A; t: {old()}? A;"), 0);
}

TEST(DeadAlternatives, GiveUpOnAProofThatWouldNotEnd) {
  std::string grammar = "s: r0 | q0\nr40: NAME\nq40: NAME\n";
  for (int i = 0; i < 40; ++i) {
    for (const std::string name : {"r", "q"}) {
      const std::string next = " " + name + std::to_string(i + 1);
      grammar.append(name).append(std::to_string(i)).append(":").append(next).append(next) += '\n';
    }
  }
  EXPECT_THAT(dead_alternatives_of(grammar), testing::IsEmpty());
}

void add_remark_at(Expr& expr, Place place, std::uint32_t remark) {
  for (Expr& part : expr.parts) add_remark_at(part, place, remark);
  if (expr.op == Expr::Op::kSequence && expr.point == Expr::Point::kNone && expr.place == place) {
    expr.parts.push_back({.point = Expr::Point::kRemark, .index = remark});
  }
}

// Each alternative that is said to be dead gets a remark, which the real parser must never give.
TEST(DeadAlternatives, AreNeverChosenByTheParser) {
  std::size_t findings = 0;
  for (std::uint32_t seed = 0; seed < seed_count(150); ++seed) {
    RandomSyntax random(seed, false, seed % 3 == 0);
    const std::vector<GrammarProblem> dead = dead_alternatives_of(random.text);
    if (dead.empty()) continue;
    findings += dead.size();
    const auto grammar =
        std::make_shared<Grammar>(read_grammar({"t.inkling", random.text}, {}).grammar);
    grammar->start_covers_input = random.tables->grammar().start_covers_input;
    const auto remark = static_cast<std::uint32_t>(grammar->remarks.size());
    grammar->remarks.push_back({Severity::kWarning, "dead"});
    for (SyntaxRule& rule : grammar->rules) {
      for (Alternative& alternative : rule.alternatives) {
        for (const GrammarProblem& one : dead) add_remark_at(alternative.body, one.place, remark);
      }
    }
    std::vector<GrammarProblem> problems;
    const auto language = std::make_shared<Language>(Lexicon::compile(grammar, problems),
                                                     std::make_shared<SyntaxTables>(grammar));
    for (int round = 0; round < 20; ++round) {
      std::string text;
      for (const KindId kind : random.sentence(grammar->start_rule, 12)) {
        const std::optional<Special>& special = grammar->tokens[kind].special;
        text.append(special ? special->text : "x") += random.below(4) == 0 ? '\n' : ' ';
      }
      Document document = documents::open(language, text);
      const SyntaxTree tree = document.snapshot()->parser->tree();
      if (tree.errors(1).total > 0) continue;
      for (const RemarkedNode& node : tree.remarks(Severity::kWarning, 100)) {
        ASSERT_NE(node.remark, remark) << random.text << text;
      }
    }
  }
  EXPECT_GT(findings, 10);
}

}  // namespace
}  // namespace inkling
