#include "core/grammar/antlr/implied.h"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "core/grammar/antlr/format.h"
#include "core/grammar/declare/graph_walk.h"

namespace inkling::antlr {
namespace {

// Only so many unused rules are weighed as the start rule, since each takes a walk of the grammar.
constexpr std::size_t kMostStartCandidates = 32;

struct RuleUses {
  RuleGraph calls;
  // The rules with EOF that no other uses.
  std::vector<std::uint32_t> entries;
};

RuleUses uses_of(const std::vector<RuleDeclaration>& rules) {
  std::unordered_map<std::string_view, std::uint32_t> indices;
  for (std::uint32_t i = 0; i < rules.size(); ++i) indices.emplace(rules[i].name.text, i);
  RuleUses uses{RuleGraph(rules.size())};
  std::vector<bool> is_called(rules.size());
  for (std::uint32_t caller = 0; caller < rules.size(); ++caller) {
    bool has_end_of_input = false;
    for_each_term(rules[caller], [&](const Term& term) {
      has_end_of_input |= term.op == Term::Op::kToken && term.text == "EOF";
      const auto callee = term.op == Term::Op::kRule ? indices.find(term.text) : indices.end();
      if (callee == indices.end() || callee->second == caller) return;
      uses.calls[caller].push_back({callee->second});
      is_called[callee->second] = true;
    });
    if (has_end_of_input) uses.entries.push_back(caller);
  }
  std::erase_if(uses.entries, [&](std::uint32_t rule) { return is_called[rule]; });
  return uses;
}

}  // namespace

void refuse_unnamed_literals(Reading& reading, const Declarations& grammar) {
  std::unordered_set<std::string_view> known;
  for (const TokenDeclaration& rule : grammar.tokens) {
    if (rule.literal && rule.form != TokenDeclaration::Form::kFragment) {
      known.insert(rule.literal->text);
    }
  }
  for (const RuleDeclaration& rule : grammar.rules) {
    if (&reading.format(rule.name.place) != &kFormat) continue;
    for_each_term(rule, [&](const Term& term) {
      if (term.op != Term::Op::kLiteral || !known.insert(term.text).second) return;
      reading.error(term.place,
                    "the lexer grammar has no rule that is just " + in_quotes(term.text));
    });
  }
}

std::optional<Name> likely_start_rule(const Reading& reading,
                                      const std::vector<RuleDeclaration>& rules) {
  if (rules.empty() || &reading.format(rules.front().name.place) != &kFormat) return std::nullopt;
  RuleUses uses = uses_of(rules);
  if (uses.entries.empty()) return rules.front().name;
  uses.entries.resize(std::min(uses.entries.size(), kMostStartCandidates));
  const auto wide = std::ranges::find_if(uses.entries, [&](std::uint32_t rule) {
    return 2 * std::ranges::count(reachable_from(uses.calls, {rule}), true) > std::ssize(rules);
  });
  return rules[wide == uses.entries.end() ? uses.entries.front() : *wide].name;
}

}  // namespace inkling::antlr
