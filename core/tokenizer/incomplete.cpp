#include "core/tokenizer/incomplete.h"

#include "core/tokenizer/lexicon.h"

namespace inkling {

std::vector<KindId> find_candidates(const Lexicon& lexicon, ModeId mode, std::string_view typed) {
  return lexicon.specials().candidates(mode, typed);
}

bool is_complete_special(const Grammar& grammar, const Token& token) {
  return token.kind < grammar.tokens.size() && grammar.tokens[token.kind].special;
}

std::size_t first_marked(const Lexicon& lexicon, std::span<const Token> tokens,
                         std::string_view text, MarkStart allowed) {
  std::size_t first = tokens.size();
  for (std::size_t index = tokens.size(); index-- > 0;) {
    const Token& token = tokens[index];
    if (token.start + lexicon.specials().longest_prefix() < text.size()) break;
    if (token.range().empty() || token.start >= text.size()) continue;
    if ((allowed == MarkStart::kAnyToken || !is_complete_special(lexicon.grammar(), token)) &&
        lexicon.specials().compare(token.mode, text.substr(token.start)).is_prefix) {
      first = index;
    }
  }
  return first;
}

}  // namespace inkling
