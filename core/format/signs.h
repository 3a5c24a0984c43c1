// The signs whose spacing most languages agree on, where the shape of a rule gives them that role.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

namespace inkling::formatting {

template <typename... Texts>
constexpr auto sign_list(Texts... texts) {
  return std::array{std::string_view(texts)...};
}

inline constexpr auto kPathSigns = sign_list(".", "::", "?.");
inline constexpr auto kPrefixSigns = sign_list("-", "+", "!", "~", "*", "&", "++", "--", "#", "@");
inline constexpr auto kSuffixSigns = sign_list("++", "--", "!", "?");
inline constexpr auto kSuffixOpeners = sign_list("(", "[", ".", "?.");
// Between two operands, these are written with spaces about as often as without.
inline constexpr auto kUnsureSigns =
    sign_list(".", "?.", "::", ":", "..", "...", "..=", "..<", ",", ";", "\\", "'", "@", "#", "!");

inline bool is_among(std::string_view text, std::span<const std::string_view> signs) {
  return std::ranges::find(signs, text) != signs.end();
}

// `=`, `:=`, `+=`, `==`, `=>` and the like.
inline bool is_assigning_sign(std::string_view text) {
  return text == "=>" || (text.ends_with('=') && text.size() <= 4 && !text.starts_with("<%") &&
                          text.find_first_not_of("=:+-*/%&|^<>!~") == std::string_view::npos);
}

inline bool is_blank(char byte) {
  return byte == ' ' || byte == '\t';
}

}  // namespace inkling::formatting
