// Text on its way to being a special. Marks are laid over tokens and never change them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/text/range.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Lexicon;
class Text;
class TokenStore;

// The specials of `mode` that `typed` is a strict prefix of, in the mode's order.
std::vector<KindId> find_candidates(const Lexicon& lexicon, ModeId mode, std::string_view typed);

// The earliest token that is not a complete special, and from whose start the rest of `text` is a
// strict prefix of a special of its mode; or the number of tokens.
std::size_t first_marked(const Lexicon& lexicon, std::span<const Token> tokens,
                         std::string_view text);

struct Mark {
  // From the first marked token's start to the end of the last.
  Range range;
  // The marked tokens are [first_token, last_token), by index.
  std::uint32_t first_token = 0;
  std::uint32_t last_token = 0;
  // Never empty.
  std::vector<KindId> candidates;

  bool operator==(const Mark&) const = default;
};

// The mark that the end of input makes.
std::optional<Mark> mark_at_end(const Lexicon& lexicon, const Text& text, const TokenStore& tokens);

// The mark that the caret makes: the same rule, with the text taken to end there, provided that a
// token does. Between the words of a special, the mark takes the spaces up to the caret too.
std::optional<Mark> mark_at_caret(const Lexicon& lexicon, const Text& text,
                                  const TokenStore& tokens, Offset caret);

// What would be that mark if it did not start with a complete special, as in `else i` before
// `else if`. It is never drawn, but hints and completion know it.
std::optional<Mark> phrase_at_caret(const Lexicon& lexicon, const Text& text,
                                    const TokenStore& tokens, Offset caret);

}  // namespace inkling
