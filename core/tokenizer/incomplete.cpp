#include "core/tokenizer/incomplete.h"

#include <algorithm>
#include <string>

#include "core/text/text.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/token_store.h"

namespace inkling {
namespace {

bool is_complete_special(const Grammar& grammar, const Token& token) {
  return token.kind < grammar.tokens.size() && grammar.tokens[token.kind].special;
}

enum class Start : std::uint8_t { kAnyToken, kNoSpecial };

std::size_t first_prefix(const Lexicon& lexicon, std::span<const Token> tokens,
                         std::string_view text, Start allowed) {
  std::size_t first = tokens.size();
  for (std::size_t index = tokens.size(); index-- > 0;) {
    const Token& token = tokens[index];
    if (token.start + lexicon.specials().longest_prefix() < text.size()) break;
    if (token.range().empty() || token.start >= text.size()) continue;
    if ((allowed == Start::kAnyToken || !is_complete_special(lexicon.grammar(), token)) &&
        lexicon.specials().compare(token.mode, text.substr(token.start)).is_prefix) {
      first = index;
    }
  }
  return first;
}

// The mark, with the text taken to end at `end`.
std::optional<Mark> mark_before(const Lexicon& lexicon, const Text& text, const TokenStore& store,
                                Offset end, Start allowed) {
  const auto reach = static_cast<Offset>(lexicon.specials().longest_prefix());
  const Offset start = end - std::min(end, reach);
  std::uint32_t first = store.index_after(start);
  std::vector<Token> tokens;
  store.read(first, store.index_after(end), tokens);
  if (!tokens.empty() && tokens.front().start < start) {
    tokens.erase(tokens.begin());
    ++first;
  }
  while (!tokens.empty() && tokens.back().range().empty()) tokens.pop_back();
  for (Token& token : tokens) token = moved_by(token, -start);

  const std::string typed = text.slice({start, end});
  const std::size_t index = first_prefix(lexicon, tokens, typed, allowed);
  if (index == tokens.size()) return std::nullopt;
  const Token& token = tokens[index];
  return Mark{.range = {start + token.start, start + tokens.back().end},
              .first_token = first + static_cast<std::uint32_t>(index),
              .last_token = first + static_cast<std::uint32_t>(tokens.size()),
              .candidates = find_candidates(lexicon, token.mode,
                                            std::string_view(typed).substr(token.start))};
}

std::optional<Mark> mark_before_caret(const Lexicon& lexicon, const Text& text,
                                      const TokenStore& tokens, Offset caret, Start allowed) {
  if (caret == 0) return std::nullopt;
  const std::uint32_t index = tokens.index_after(caret - 1);
  if (index < tokens.size()) {
    const Token token = tokens.at(index);
    if (token.start < caret && caret < token.end) return std::nullopt;
  }
  std::optional<Mark> mark = mark_before(lexicon, text, tokens, caret, allowed);
  if (!mark || std::ranges::any_of(text.slice({mark->range.end, caret}), is_line_end)) {
    return std::nullopt;
  }
  mark->range.end = caret;
  return mark;
}

}  // namespace

std::vector<KindId> find_candidates(const Lexicon& lexicon, ModeId mode, std::string_view typed) {
  return lexicon.specials().candidates(mode, typed);
}

std::size_t first_marked(const Lexicon& lexicon, std::span<const Token> tokens,
                         std::string_view text) {
  return first_prefix(lexicon, tokens, text, Start::kNoSpecial);
}

std::optional<Mark> mark_at_end(const Lexicon& lexicon, const Text& text,
                                const TokenStore& tokens) {
  return mark_before(lexicon, text, tokens, text.size(), Start::kNoSpecial);
}

std::optional<Mark> mark_at_caret(const Lexicon& lexicon, const Text& text,
                                  const TokenStore& tokens, Offset caret) {
  return mark_before_caret(lexicon, text, tokens, caret, Start::kNoSpecial);
}

std::optional<Mark> phrase_at_caret(const Lexicon& lexicon, const Text& text,
                                    const TokenStore& tokens, Offset caret) {
  std::optional<Mark> phrase = mark_before_caret(lexicon, text, tokens, caret, Start::kAnyToken);
  if (!phrase || !is_complete_special(lexicon.grammar(), tokens.at(phrase->first_token))) {
    return std::nullopt;
  }
  return phrase;
}

}  // namespace inkling
