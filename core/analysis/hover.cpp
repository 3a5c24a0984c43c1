#include "core/analysis/hover.h"

#include <cstdint>

#include "core/analysis/candidates.h"
#include "core/analysis/highlights.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"

namespace inkling {

std::optional<Hover> find_hover(const Snapshot& snapshot, Offset offset) {
  const auto index = token_touching(snapshot.tokens, offset);
  if (!index) return std::nullopt;
  const Grammar& grammar = snapshot.language.grammar();
  const Token token = snapshot.tokens.at(*index);
  const TokenRule* rule = &grammar.tokens[token.kind];

  Hover hover{.range = token.range()};
  if (snapshot.parser != nullptr && !token.trivia && token.is_valid()) {
    const SyntaxTree tree = snapshot.parser->tree();
    const std::uint32_t place = snapshot.tokens.syntax_index(*index);
    if (tree.roles({place, place + 1}).front().as_name) {
      rule = &grammar.tokens[*rule->special->soft_as];
    }
    if (const std::vector<SyntaxNode> path = tree.path_at(place); !path.empty()) {
      hover.documentation = grammar.rules[path.back().rule].documentation;
    }
  }
  hover.kind = rule->name;
  // What a predefined token has to say is less than what the grammar's author wrote.
  if (!rule->documentation.empty() && (!rule->implicit || hover.documentation.empty())) {
    hover.documentation = rule->documentation;
  }
  for (const Highlight& highlight : find_highlights(snapshot, token.range())) {
    hover.token_class = highlight.token_class;
  }
  if (const auto mark = mark_over(snapshot, *index)) {
    hover.candidates = spell(grammar, narrow(snapshot, *mark));
  }
  return hover;
}

}  // namespace inkling
