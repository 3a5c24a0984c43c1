// Text on its way to being a special. Marks are laid over tokens and never change them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Lexicon;

// The specials of `mode` that `typed` is a strict prefix of, in the mode's order.
std::vector<KindId> find_candidates(const Lexicon& lexicon, ModeId mode, std::string_view typed);

bool is_complete_special(const Grammar& grammar, const Token& token);

// Which tokens a mark may start at.
enum class MarkStart : std::uint8_t { kAnyToken, kNoSpecial };

// The earliest such token from whose start the rest of `text` is a strict prefix of a special of
// its mode; or the number of tokens.
std::size_t first_marked(const Lexicon& lexicon, std::span<const Token> tokens,
                         std::string_view text, MarkStart allowed = MarkStart::kNoSpecial);

}  // namespace inkling
