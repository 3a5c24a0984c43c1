// Seeded edits of the kinds that break incremental code.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

#include "core/text/range.h"

namespace inkling {

struct TextEdit {
  Range range;
  std::string replacement;

  void apply_to(std::string& text) const { text.replace(range.start, range.size(), replacement); }
};

class RandomEdits {
 public:
  explicit RandomEdits(std::uint32_t seed) : random_(seed) {}

  Offset below(std::size_t bound) { return bound == 0 ? 0 : random_() % bound; }

  // Line ends, wide characters and parts of them, and what opens or closes tokens.
  std::string awkward_text(std::size_t pieces) {
    static constexpr auto kPieces = std::to_array<std::string_view>(
        {"\n", "\r", "\r\n", " ", "\t", "🦊", "é",  "部", "λ", "\xF0\x9F", "\xA6", "\xE9", "a",
         "le", "t",  "1",    "-", "\"", "/*", "*/", "#",  "(", ")",        "{",    "}"});
    std::string text;
    for (std::size_t i = 0; i < pieces; ++i) text += kPieces[below(kPieces.size())];
    return text;
  }

  // Mostly keystrokes; sometimes a paste from the text itself, or a large cut.
  TextEdit next(std::string_view text) {
    const Offset start = below(text.size() + 1);
    const Offset longest_cut = below(16) == 0 ? text.size() / 4 : below(2) * 4;
    const Offset end = start + below(std::min<std::size_t>(longest_cut, text.size() - start) + 1);
    if (below(2) == 0) return {{start, end}, awkward_text(below(3))};
    const Offset from = below(text.size());
    return {{start, end}, std::string(text.substr(from, below(below(8) == 0 ? 200 : 6)))};
  }

 private:
  std::mt19937 random_;
};

}  // namespace inkling
