#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "core/tokenizer/token.h"

namespace inkling {

class Lexicon;

// How much of a token's start its message can depend on.
inline constexpr Offset kDescribedBytes = 256;

// The message for an invalid token, given its text or the first `kDescribedBytes` of it. It is one
// line of valid UTF-8.
std::string describe_fault(const Lexicon& lexicon, const Token& token, std::string_view text);

// Where the quote is that a token opens with, if it has one.
std::optional<std::size_t> opening_quote(std::string_view text);

// Whether the token only starts like its rule, as `7` does like a date. With a quote or an opener
// such as `/*` it is not so, since those show which token was meant.
bool is_near_miss(const Grammar& grammar, const Token& token, std::string_view text);
std::string describe_near_miss(const Grammar& grammar, KindId kind, std::string_view text);

}  // namespace inkling
