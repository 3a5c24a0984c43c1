// Longest match backs up, and a grammar such as /a*b/ beside "a" would make it read the same text
// again and again. So a long scan leaves its state at regular checkpoints, and if it finds no match
// past one, a later scan that gets there in the same state stops at once. That keeps time linear.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "core/automaton/nfa.h"

namespace inkling {

class FailureMemo {
 public:
  // How a scan ended. Positions count from the start of the input.
  struct Ending {
    std::uint64_t died = 0;
    std::uint64_t looked = 0;
    ContenderId blame = kNoContender;
  };

  std::uint64_t checkpoint_after(std::uint64_t position) const {
    return (position | (spacing_ - 1)) + 1;
  }

  // The checkpoints of a scan that was abandoned say nothing about failure.
  void begin_scan() { trail_.clear(); }

  // A scan is at a checkpoint, or the few bytes past one that its character took. Gives its ending
  // if that is known. `state` must cover all that the scan's future depends on, but for the text.
  const Ending* pass(std::uint64_t position, std::uint64_t state);

  // The scan from `start` is over, and last found a match when it had read up to `last_match`.
  void end_scan(std::uint64_t start, std::uint64_t last_match, const Ending& ending) {
    if (!trail_.empty()) remember(start, last_match, ending);
  }

  void clear() { *this = {}; }

 private:
  struct Visit {
    std::uint64_t position = 0;
    std::uint64_t state = 0;
    bool operator==(const Visit&) const = default;
  };
  struct VisitHash {
    std::size_t operator()(const Visit& visit) const {
      return (visit.position * 0x9E3779B97F4A7C15U) ^ visit.state;
    }
  };

  void remember(std::uint64_t start, std::uint64_t last_match, const Ending& ending);

  std::uint64_t spacing_ = 64;
  std::size_t tidy_at_ = 1024;
  std::vector<Visit> trail_;
  std::unordered_map<Visit, Ending, VisitHash> endings_;
};

}  // namespace inkling
