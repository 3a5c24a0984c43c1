#pragma once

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

}  // namespace inkling
