// Characters that show nothing by themselves, such as a zero-width space or a variation selector. A
// message must name them, since a quotation of one looks empty.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace inkling {

// For the character at `at`. An accent shows if it has something to sit on, and the space, tab and
// line ends of ASCII are plain to see.
bool is_invisible_at(std::string_view text, std::size_t at);

// Each invisible character becomes `replacement`.
std::string replace_invisible(std::string_view text, std::string_view replacement);

// Such as U+200B.
std::string code_point_name(char32_t code_point);

}  // namespace inkling
