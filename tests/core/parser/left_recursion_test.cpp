// Rules that start with one another, against what they say as they are written. `PlainParser`
// cannot tell, since it reads the rules after they are spelled out.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "tests/core/parser/parsed.h"
#include "tests/core/parser/random_syntax.h"

namespace inkling {
namespace {

// An alternative is a text in which a digit is a rule, and a letter a token.
class WrittenRules {
 public:
  explicit WrittenRules(std::mt19937& random) : rules_(2 + random() % 3) {
    const auto some_rule = [&] { return static_cast<char>('0' + random() % rules_.size()); };
    const auto some_token = [&] { return static_cast<char>('a' + random() % 2); };
    for (std::vector<std::string>& rule : rules_) {
      for (std::size_t count = 1 + random() % 3; count > 0; --count) {
        std::string& alternative =
            rule.emplace_back(1, random() % 3 > 0 ? some_rule() : some_token());
        for (std::size_t more = random() % 3; more > 0; --more) {
          alternative += random() % 3 > 0 ? some_token() : some_rule();
        }
      }
    }
  }

  std::string text() const {
    std::string text = "%specials \"a\" \"b\"";
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      text += "\nr" + std::to_string(rule) + ":";
      for (const std::string& alternative : rules_[rule]) {
        text += "\n  |";
        for (const char symbol : alternative) {
          text +=
              symbol >= 'a' ? std::string{' ', '"', symbol, '"'} : std::string{' ', 'r', symbol};
        }
      }
    }
    return text;
  }

  bool has(std::size_t rule, const std::string& alternative) const {
    return std::ranges::count(rules_[rule], alternative) > 0;
  }

  // All that the first rule matches, up to `longest` tokens.
  std::set<std::string> sentences(std::size_t longest) const {
    std::vector<std::set<std::string>> known(rules_.size());
    while (true) {
      const auto before = known;
      for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
        for (const std::string& alternative : rules_[rule]) {
          known[rule].merge(spell_out(alternative, before, longest));
        }
      }
      if (known == before) return known.front();
    }
  }

 private:
  static std::set<std::string> spell_out(const std::string& alternative,
                                         const std::vector<std::set<std::string>>& known,
                                         std::size_t longest) {
    std::set<std::string> starts = {""};
    for (const char symbol : alternative) {
      const std::set<std::string> ends =
          symbol >= 'a' ? std::set{std::string(1, symbol)} : known[symbol - '0'];
      std::set<std::string> longer;
      for (const std::string& start : starts) {
        for (const std::string& end : ends) {
          if (start.size() + end.size() <= longest) longer.insert(start + end);
        }
      }
      starts.swap(longer);
    }
    return starts;
  }

  std::vector<std::vector<std::string>> rules_;
};

// The children of a node, spelt as an alternative.
std::string children_of(const std::vector<SyntaxNode>& nodes, std::size_t parent,
                        std::string word) {
  word.resize(nodes[parent].tokens.end);
  std::string children;
  std::uint32_t next = nodes[parent].tokens.start;
  for (std::size_t i = parent + 1; i < nodes.size() && nodes[i].depth > nodes[parent].depth; ++i) {
    if (nodes[i].depth != nodes[parent].depth + 1) continue;
    children += word.substr(next, nodes[i].tokens.start - next) + std::to_string(nodes[i].rule);
    next = nodes[i].tokens.end;
  }
  return children + word.substr(next);
}

TEST(LeftRecursion, GivesTheVerdictsAndTreesOfTheRulesAsWritten) {
  constexpr std::size_t kLongest = 5;
  std::uint32_t trees = 0;
  for (std::uint32_t seed = 0; seed < seed_count(60); ++seed) {
    std::mt19937 random(seed);
    const WrittenRules rules(random);
    ReadResult read = read_grammar({"random.inkling", rules.text()}, {});
    if (read.sources.has_errors()) {
      for (const GrammarProblem& problem : read.sources.problems) {
        ASSERT_EQ(problem.message.find("left recursion"), std::string::npos) << rules.text();
      }
      continue;
    }
    const auto first_kind =
        static_cast<KindId>(std::ranges::find(read.grammar.tokens, "a", &TokenRule::name) -
                            read.grammar.tokens.begin());
    const auto cache = make_prediction_cache(
        std::make_shared<SyntaxTables>(std::make_shared<Grammar>(std::move(read.grammar))));
    const std::set<std::string> sentences = rules.sentences(kLongest);
    for (std::uint32_t bits = 2; bits < 2U << kLongest; ++bits) {
      std::string word;
      std::vector<KindId> kinds;
      for (std::uint32_t rest = bits; rest > 1; rest /= 2) {
        word += static_cast<char>('a' + rest % 2);
        kinds.push_back(first_kind + rest % 2);
      }
      SCOPED_TRACE(word + '\n' + rules.text());
      const Parsed parsed(cache, kinds);
      ASSERT_EQ(parsed.errors().total == 0, sentences.contains(word));
      if (!sentences.contains(word)) continue;
      const std::vector<SyntaxNode> nodes = parsed.parser.tree().nodes();
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        ASSERT_TRUE(rules.has(nodes[i].rule, children_of(nodes, i, word))) << "node " << i;
      }
      ++trees;
    }
  }
  EXPECT_GT(trees, 50U);
}

}  // namespace
}  // namespace inkling
