// Where a document's text is on its way to being a special: at its end, and at the caret.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/text/range.h"
#include "core/tokenizer/incomplete.h"

namespace inkling {

class Text;
class TokenStore;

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
