// The clues in names and texts that both the classes and the editor's settings are judged from.
#pragma once

#include <string>
#include <string_view>

namespace inkling {

// "BlockComment2" and "BLOCK_COMMENT" both give " BLOCK COMMENT ".
std::string words_of_name(std::string_view name);
bool is_quote_character(char character);
// Such as BLOCK_COMMENT or LineComment.
bool is_named_as_comment(std::string_view name);

}  // namespace inkling
