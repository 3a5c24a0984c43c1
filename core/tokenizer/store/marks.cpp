#include "core/tokenizer/store/marks.h"

#include <algorithm>
#include <string>

#include "core/text/text.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/store/token_store.h"

namespace inkling {
namespace {

// The mark, with the text taken to end at `end`.
std::optional<Mark> mark_before(const Lexicon& lexicon, const Text& text, const TokenStore& store,
                                Offset end, MarkStart allowed) {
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
  const std::size_t index = first_marked(lexicon, tokens, typed, allowed);
  if (index == tokens.size()) return std::nullopt;
  const Token& token = tokens[index];
  return Mark{.range = {start + token.start, start + tokens.back().end},
              .first_token = first + static_cast<std::uint32_t>(index),
              .last_token = first + static_cast<std::uint32_t>(tokens.size()),
              .candidates = find_candidates(lexicon, token.mode,
                                            std::string_view(typed).substr(token.start))};
}

std::optional<Mark> mark_before_caret(const Lexicon& lexicon, const Text& text,
                                      const TokenStore& tokens, Offset caret, MarkStart allowed) {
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

std::optional<Mark> mark_at_end(const Lexicon& lexicon, const Text& text,
                                const TokenStore& tokens) {
  return mark_before(lexicon, text, tokens, text.size(), MarkStart::kNoSpecial);
}

std::optional<Mark> mark_at_caret(const Lexicon& lexicon, const Text& text,
                                  const TokenStore& tokens, Offset caret) {
  return mark_before_caret(lexicon, text, tokens, caret, MarkStart::kNoSpecial);
}

std::optional<Mark> phrase_at_caret(const Lexicon& lexicon, const Text& text,
                                    const TokenStore& tokens, Offset caret) {
  std::optional<Mark> phrase =
      mark_before_caret(lexicon, text, tokens, caret, MarkStart::kAnyToken);
  if (!phrase || !is_complete_special(lexicon.grammar(), tokens.at(phrase->first_token))) {
    return std::nullopt;
  }
  return phrase;
}

}  // namespace inkling
