// Finds the keywords that a word may be a slip for: `retrun` for `return`.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class Keywords {
 public:
  struct Keyword {
    std::string_view text;
    // A bit for each of its letters, which rules out most words at a glance.
    std::uint32_t letters = 0;
    KindId kind = kInvalidKind;
  };

  // The specials that start with a letter and that the parser sees.
  explicit Keywords(const Grammar& grammar);

  std::span<const Keyword> all() const { return keywords_; }
  // The nearest first. One slip is allowed, and two in a long keyword.
  std::vector<KindId> near(std::string_view word) const;

 private:
  // By length.
  std::vector<Keyword> keywords_;
};

}  // namespace inkling
