#include "core/grammar/antlr/implied.h"

#include <algorithm>
#include <array>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace inkling::antlr {
namespace {

// Only so many unused rules are weighed as the start rule, since each takes a walk of the grammar.
constexpr std::size_t kMostStartCandidates = 32;

struct RuleUses {
  std::vector<std::size_t> callees;
  bool has_end_of_input = false;
  bool is_called = false;
};

std::vector<RuleUses> uses_of(const std::vector<RuleDeclaration>& rules) {
  std::unordered_map<std::string_view, std::size_t> indices;
  for (std::size_t i = 0; i < rules.size(); ++i) indices.emplace(rules[i].name.text, i);
  std::vector<RuleUses> uses(rules.size());
  for (std::size_t caller = 0; caller < rules.size(); ++caller) {
    for_each_term(rules[caller], [&](const Term& term) {
      uses[caller].has_end_of_input |= term.op == Term::Op::kToken && term.text == "EOF";
      const auto callee = term.op == Term::Op::kRule ? indices.find(term.text) : indices.end();
      if (callee == indices.end() || callee->second == caller) return;
      uses[caller].callees.push_back(callee->second);
      uses[callee->second].is_called = true;
    });
  }
  return uses;
}

std::size_t count_reached(const std::vector<RuleUses>& uses, std::size_t start) {
  std::vector<bool> is_reached(uses.size());
  std::vector<std::size_t> reached = {start};
  is_reached[start] = true;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const std::size_t callee : uses[reached[i]].callees) {
      if (!is_reached[callee]) reached.push_back(callee);
      is_reached[callee] = true;
    }
  }
  return reached.size();
}

struct RoleClue {
  std::string_view noun;
  ClassType type;
};

// clang-format off
constexpr auto kRoleClues = std::to_array<RoleClue>({
    {"function", ClassType::kFunction}, {"func", ClassType::kFunction},
    {"procedure", ClassType::kFunction}, {"routine", ClassType::kFunction},
    {"method", ClassType::kMethod}, {"macro", ClassType::kMacro},
    {"type", ClassType::kType}, {"typedef", ClassType::kType},
    {"table", ClassType::kType}, {"view", ClassType::kType},
    {"class", ClassType::kClass}, {"interface", ClassType::kInterface},
    {"struct", ClassType::kStruct}, {"enum", ClassType::kEnum},
    {"namespace", ClassType::kNamespace}, {"package", ClassType::kNamespace},
    {"module", ClassType::kNamespace}, {"schema", ClassType::kNamespace},
    {"field", ClassType::kProperty}, {"property", ClassType::kProperty},
    {"column", ClassType::kProperty}, {"attribute", ClassType::kProperty},
    {"parameter", ClassType::kParameter}, {"param", ClassType::kParameter},
});
// clang-format on

// Takes `word` off the end of a name in snake case or camel case, if it is there.
bool drop_last_word(std::string_view& name, std::string_view word) {
  while (name.ends_with('_')) name.remove_suffix(1);
  if (!name.ends_with(word.substr(1)) || name.size() < word.size()) return false;
  const std::size_t start = name.size() - word.size();
  const bool starts_word = name[start] == word.front() ? start == 0 || name[start - 1] == '_'
                                                       : name[start] == word.front() - 'a' + 'A';
  if (starts_word) name.remove_suffix(word.size());
  return starts_word;
}

std::optional<TokenClass> role_named_by(std::string_view name) {
  const auto drop = [&](std::string_view word) { return drop_last_word(name, word); };
  if (!drop("name") && !drop("identifier") && !drop("ident") && !drop("id")) return std::nullopt;
  for (const RoleClue& clue : kRoleClues) {
    if (drop(clue.noun)) return TokenClass{clue.type};
  }
  return std::nullopt;
}

}  // namespace

void judge_roles(RuleDeclaration& rule) {
  const std::optional<TokenClass> role = role_named_by(rule.name.text);
  if (!role) return;
  for (AlternativeDeclaration& alternative : rule.alternatives) {
    if (alternative.body.parts.size() != 1) continue;
    Term& symbol = alternative.body.parts.front();
    if (symbol.op == Term::Op::kToken || symbol.op == Term::Op::kRule) symbol.role = role;
  }
}

void refuse_unnamed_literals(Reading& reading, const Declarations& grammar) {
  std::unordered_set<std::string_view> known;
  for (const TokenDeclaration& rule : grammar.tokens) {
    if (rule.literal && rule.form != TokenDeclaration::Form::kFragment) {
      known.insert(rule.literal->text);
    }
  }
  for (const RuleDeclaration& rule : grammar.rules) {
    if (!reading.is_antlr(rule.name.place.file)) continue;
    for_each_term(rule, [&](const Term& term) {
      if (term.op != Term::Op::kLiteral || !known.insert(term.text).second) return;
      reading.error(term.place,
                    "the lexer grammar has no rule that is just " + in_quotes(term.text));
    });
  }
}

std::optional<Name> likely_start_rule(const Reading& reading,
                                      const std::vector<RuleDeclaration>& rules) {
  if (rules.empty() || !reading.is_antlr(rules.front().name.place.file)) return std::nullopt;
  const std::vector<RuleUses> uses = uses_of(rules);
  std::vector<std::size_t> candidates;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (!uses[rule].is_called && uses[rule].has_end_of_input) candidates.push_back(rule);
  }
  if (candidates.empty()) return rules.front().name;
  candidates.resize(std::min(candidates.size(), kMostStartCandidates));
  const auto wide = std::ranges::find_if(
      candidates, [&](std::size_t rule) { return 2 * count_reached(uses, rule) > rules.size(); });
  const std::size_t best = wide == candidates.end() ? candidates.front() : *wide;
  return rules[best].name;
}

}  // namespace inkling::antlr
