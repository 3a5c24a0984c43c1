// Between bytes, tokens and the parser's syntax indices.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/analysis/snapshot.h"
#include "core/automaton/matcher.h"
#include "core/text/range.h"
#include "core/tokenizer/store/marks.h"
#include "core/tokenizer/store/token_store.h"

namespace inkling {

Token syntax_token(const TokenStore& tokens, std::uint32_t syntax_index);

// The index of the token that holds the byte at `offset`, unless it is layout.
std::optional<std::uint32_t> token_holding(const TokenStore& tokens, Offset offset);
// That token, or else the one that ends at `offset`.
std::optional<std::uint32_t> token_touching(const TokenStore& tokens, Offset offset);

// The bytes of a range of syntax indices that is not empty.
Range bytes_of(const TokenStore& tokens, SyntaxRange syntax);
// The same without the layout at either end. It is empty if there is nothing else.
Range visible_bytes_of(const TokenStore& tokens, SyntaxRange syntax);

// Where the text before a token ends, comments and layout aside.
Offset end_of_syntax_before(const TokenStore& tokens, std::uint32_t syntax_index);
// Whether a line ends between a token and the one before it, with no NEWLINE for that.
bool starts_a_line(const Snapshot& snapshot, std::uint32_t syntax_index);
// Whether the text before a token is the last that the parser sees on its line.
bool ends_a_line(const Snapshot& snapshot, std::uint32_t syntax_index);

// As much of a token's text as a message can depend on.
std::string described_text(const Snapshot& snapshot, const Token& token);
// Starts a match among the rules that competed where the token starts.
void start_in_place_of(const Snapshot& snapshot, const Token& token, Matcher& matcher);
// What the rules would match if the input were `text` from the token's start on.
Match match_in_place_of(const Snapshot& snapshot, const Token& token, std::string_view text);

// The marked tokens, as syntax indices.
SyntaxRange syntax_range_of(const TokenStore& tokens, const Mark& mark);

}  // namespace inkling
