// Text from a grammar or a document, for use in a message.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace inkling {

inline constexpr std::size_t kLongestQuotation = 60;

// In quotes, on one line, and cut if long.
std::string in_quotes(std::string_view text);

}  // namespace inkling
