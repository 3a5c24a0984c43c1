#include "core/language/shadowing.h"

#include <string>

#include "core/grammar/read_grammar.h"
#include "core/text/quote.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

void mark_references(const Pattern& pattern, std::vector<bool>& is_referenced) {
  if (pattern.op == Pattern::Op::kReference) is_referenced[pattern.target] = true;
  for (const Pattern& part : pattern.parts) mark_references(part, is_referenced);
}

}  // namespace

std::string token_label(const TokenRule& rule) {
  return rule.special && rule.special->text == rule.name ? in_quotes(rule.name) : rule.name;
}

void warn_of_shadowed_tokens(const Lexicon& lexicon, std::vector<GrammarProblem>& problems) {
  const std::vector<TokenRule>& tokens = lexicon.grammar().tokens;
  const std::vector<ContenderId>& beaten_by = lexicon.automaton().always_beaten_by;
  // A rule that others are built from has a use, even if it never wins.
  std::vector<bool> is_referenced(tokens.size());
  for (const TokenRule& rule : tokens) mark_references(rule.pattern, is_referenced);

  for (std::size_t kind = 0; kind < std::min(tokens.size(), beaten_by.size()); ++kind) {
    const TokenRule& rule = tokens[kind];
    const TokenRule* winner = lexicon.rule_of(beaten_by[kind]);
    if (winner == nullptr || rule.implicit || is_referenced[kind] || winner->name == rule.name) {
      continue;
    }
    if (problems.size() >= kMaxGrammarProblems) return;
    const bool order_decides = !rule.special && !winner->special;
    problems.push_back({.severity = Severity::kWarning,
                        .place = rule.place,
                        .message = token_label(rule) + " is never a token: it is shadowed by " +
                                   token_label(*winner) +
                                   (order_decides ? ". Move it up, or make them differ" : "")});
  }
}

}  // namespace inkling
