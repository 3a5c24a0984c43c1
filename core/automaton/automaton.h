// Contests between patterns, compiled into one DFA. The subset construction runs at load, breadth
// first, until it is complete or has used its budget. A scan that leaves the built part goes on
// with the `Stepper`: slower, not wrong. That also serves recursive rules and \1.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/automaton/alphabet.h"
#include "core/automaton/nfa.h"
#include "core/automaton/stepper.h"

namespace inkling {

using StateId = std::uint32_t;

inline constexpr StateId kDeadState = 0;
inline constexpr StateId kUnbuiltState = 1;

struct DfaState {
  ContestId contest = 0;
  Previous previous = Previous::kOther;
  Verdict verdict;
  bool is_uncertain = false;
  // Who is blamed if the scan dies here. No one, if no path goes on.
  ContenderId blame = kNoContender;

  bool matches_here() const { return verdict.exists() && verdict.back == 0; }
};

// A cell of the table: the next state's row, and what a scan must do on the way.
class Move {
 public:
  Move() = default;
  Move(std::uint32_t row, bool matches_here, bool needs_care)
      : bits_((row << 2) | (needs_care ? 2U : 0U) | (matches_here ? 1U : 0U)) {}

  std::uint32_t row() const { return bits_ >> 2; }
  bool matches_here() const { return (bits_ & 1U) != 0; }
  // The state is dead, unbuilt or uncertain, or its match lies behind.
  bool needs_care() const { return (bits_ & 2U) != 0; }

 private:
  std::uint32_t bits_ = 0;
};

struct DfaBudget {
  std::size_t states = 50'000;
  std::size_t cells = 4'000'000;
  // NFA nodes visited.
  std::uint64_t work = 20'000'000;
};

struct Automaton {
  Nfa nfa;
  Alphabet alphabet;
  std::vector<DfaState> states;
  // A row for each state: a move for each letter, one for the end of input, then the state's id.
  std::vector<Move> moves;
  // By contest, then by `Previous`.
  std::vector<std::array<Move, kPreviousCount>> starts;
  // The budget ran out.
  bool is_cut_short = false;
  // For a contender that matches something but never wins: one that beats it.
  std::vector<ContenderId> always_beaten_by;

  std::size_t end_column() const { return alphabet.size(); }
  std::size_t row_size() const { return alphabet.size() + 2; }
  StateId state_of(Move move) const { return moves[move.row() + row_size() - 1].row(); }
  StateId start(ContestId contest, Previous previous) const {
    return state_of(starts[contest][static_cast<std::size_t>(previous)]);
  }
  StateId next(StateId state, std::size_t column) const {
    return state_of(moves[state * row_size() + column]);
  }
  ContenderId contender_at(ContestId contest, Rank rank) const {
    return nfa.entries[nfa.base_of(contest)].contenders[rank];
  }
};

Automaton build_automaton(Nfa nfa, Alphabet alphabet, const DfaBudget& budget = {});

}  // namespace inkling
