// Characters that no pattern tells apart share a letter, so a table needs one column for each
// letter, not for each character. A grammar has some tens of them, whatever scripts it allows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/text/char_set.h"

namespace inkling {

using Letter = std::uint16_t;

inline constexpr std::size_t kMaxLetters = 8192;

class Alphabet {
 public:
  // Letters are numbered by their first character, so those with an ASCII one come first. CR and LF
  // always have their own. Gives nothing if the sets need more than `kMaxLetters`.
  static std::optional<Alphabet> of(std::span<const CharSet> sets);

  std::size_t size() const { return examples_.size(); }
  Letter letter_of(char32_t character) const {
    return character < direct_.size() ? direct_[character] : search(character);
  }
  char32_t example_of(Letter letter) const { return examples_[letter]; }
  // The letters that make up one of the sets given to `of`.
  std::span<const Letter> letters_in(std::size_t set) const { return letters_in_[set]; }
  // The letters that have a character past ASCII.
  std::span<const Letter> letters_past_ascii() const { return letters_past_ascii_; }

 private:
  Letter search(char32_t character) const;

  // Up to two bytes of UTF-8: Latin, Greek, Cyrillic, Hebrew and Arabic.
  std::array<Letter, 0x800> direct_{};
  std::vector<char32_t> run_starts_;
  std::vector<Letter> run_letters_;
  std::vector<char32_t> examples_;
  std::vector<std::vector<Letter>> letters_in_;
  std::vector<Letter> letters_past_ascii_;
};

}  // namespace inkling
