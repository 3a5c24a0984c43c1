// The parser's whole view of a document: the tokens that are not trivia. Every position in
// core/parser is an index into them, a syntax index. Valid text needs only their kinds, and for
// some guards their spacing. After an error, recovery also asks how they are laid out and spelt.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/parser/tree/margin.h"

namespace inkling {

// No keyword is misspelt as a longer token.
inline constexpr std::size_t kLongestWord = 48;

class KindSource {
 public:
  virtual ~KindSource() = default;

  virtual std::uint32_t size() const = 0;
  // Fills `out` with kinds from `first` on, and returns how many there were.
  virtual std::size_t read(std::uint32_t first, std::span<KindId> out) const = 0;

  // These fill `out` for tokens that exist, from `first` on. The defaults stand for one long line
  // with no text. A word is a token's text, or nothing if that is longer than `kLongestWord`.
  virtual void read_margins(std::uint32_t /*first*/, std::span<Margin> out) const {
    std::ranges::fill(out, kMidLine);
  }
  virtual void read_spacings(std::uint32_t /*first*/, std::span<Spacing> out) const {
    std::ranges::fill(out, kSpaced);
  }
  virtual void read_words(std::uint32_t /*first*/, std::span<std::string> /*out*/) const {}
};

}  // namespace inkling
