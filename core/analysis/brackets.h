// Pairs up a grammar's brackets in a run of tokens, in linear time. A closer pairs with the nearest
// opener that it can close and abandons those in between; one that can close none is ignored.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class BracketMatcher {
 public:
  explicit BracketMatcher(const Grammar& grammar);

  // Takes the next token, and any number that says where it is. If it closes a pair, the result is
  // the opener's number.
  std::optional<std::uint32_t> take(KindId kind, std::uint32_t place);

 private:
  // Pairs that share a closer are one group.
  static constexpr std::uint32_t kNoGroup = UINT32_MAX;
  struct Use {
    std::uint32_t opens = kNoGroup;
    std::uint32_t closes = kNoGroup;
  };
  struct Opener {
    std::uint32_t group = 0;
    std::uint32_t place = 0;
  };

  // By kind.
  std::vector<Use> uses_;
  // By group, how many of `open_` belong to it.
  std::vector<std::uint32_t> open_counts_;
  std::vector<Opener> open_;
};

}  // namespace inkling
