// Where text is a word: a run of letters, digits and `_` of any script.
#pragma once

#include <cstddef>
#include <string_view>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {

// In bytes, the word that `text` starts with.
inline std::size_t leading_word_size(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size()) {
    const Decoded character = decode_utf8(text, size);
    if (!word_characters().contains(character.code_point)) break;
    size += character.size;
  }
  return size;
}

inline bool ends_in_word_character(std::string_view text) {
  return !text.empty() && leading_word_size(text.substr(previous_character(text, text.size()))) > 0;
}

}  // namespace inkling
