// Pairs up a grammar's brackets in a run of tokens, in linear time. A closer pairs with the nearest
// opener that it can close and abandons those in between; one that can close none is ignored.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/grammar.h"

namespace inkling {

class BracketMatcher {
 public:
  // Pairs that share a closer are one group.
  struct Opener {
    std::uint32_t group = 0;
    std::uint32_t place = 0;

    bool operator==(const Opener&) const = default;
  };

  // It can go on from the `openers` of another.
  explicit BracketMatcher(const Grammar& grammar, std::vector<Opener> openers = {});

  // Takes the next token, and any number that says where it is. If it closes a pair, the result is
  // the opener's number.
  std::optional<std::uint32_t> take(KindId kind, std::uint32_t place);
  // How many openers are waiting for their closers.
  std::size_t depth() const { return open_.size(); }
  const std::vector<Opener>& openers() const { return open_; }

 private:
  static constexpr std::uint32_t kNoGroup = UINT32_MAX;
  struct Use {
    std::uint32_t opens = kNoGroup;
    std::uint32_t closes = kNoGroup;
  };

  // By kind.
  std::vector<Use> uses_;
  // By group, how many of `open_` belong to it.
  std::vector<std::uint32_t> open_counts_;
  std::vector<Opener> open_;
};

struct BracketSpan {
  Range opener;
  // The closer that ended it, which is its own if `is_paired`. Nothing while it is open.
  std::optional<Range> closer;
  bool is_paired = false;

  bool is_open_at(Offset offset) const {
    return opener.end <= offset && (!closer || closer->end > offset);
  }
};

// The brackets within some thousands of tokens of `offset`, in the order of their openers.
std::vector<BracketSpan> find_brackets_near(const Snapshot& snapshot, Offset offset);

// The pair that an editor shows for a caret: one that it touches, or else the innermost around it.
std::optional<BracketSpan> find_matching_brackets(const Snapshot& snapshot, Offset caret);

}  // namespace inkling
