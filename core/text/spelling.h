// Words: what starts one, and how far one is from another, for "did you mean".
#pragma once

#include <cstddef>
#include <string_view>

namespace inkling {

bool starts_with_word_character(std::string_view text);

// The slips between two words: bytes added, left out or changed, and neighbours swapped. So
// `retrun` is 1 from `return`. Case is free.
std::size_t typing_distance(std::string_view left, std::string_view right);

}  // namespace inkling
