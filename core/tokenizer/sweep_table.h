// The automaton with "accept, then start again" folded in, so that it runs over many tokens without
// a branch. Each move gives the next state and an event: what ended just before this character.
//
// Whatever needs more than one character of hindsight is the event `kBail`, and is left to the
// matcher: backing up, invalid text, captures and `OPEN ... CLOSE`.
//
// A table cannot hold a stack of modes, so it keeps a copy of a mode's states for each mode that
// may lie under it, and guesses where a `pop` leads. The sweep checks each guess.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/automaton/alphabet.h"
#include "core/automaton/stepper.h"
#include "core/tokenizer/mode_stack.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Lexicon;

class SweepTable {
 public:
  using State = std::uint16_t;
  // An index into the endings, above these two flags. 0 is no event.
  using Event = std::uint16_t;
  // The event above the state.
  using Cell = std::uint32_t;

  static constexpr Event kGivesToken = 1;
  static constexpr Event kNeedsAttention = 2;
  static constexpr int kFlagBits = 2;
  static constexpr Event kBail = kNeedsAttention;
  // Never in the table. A sweep puts it where one of its streams begins.
  static constexpr Event kSeam = (1 << kFlagBits) | kNeedsAttention;

  // The table reads one byte for each byte of text. ASCII stands for itself.
  static constexpr unsigned char kBailByte = 0xFE;
  static constexpr unsigned char kContinuationByte = 0xFF;

  struct Ending {
    std::span<const ModeChange> mode_changes;
    // The mode that the table goes on in.
    ModeId next_mode = 0;
  };

  explicit SweepTable(const Lexicon& lexicon);

  State start(ModePair modes, Previous previous) const;
  // By byte, then by state.
  const std::array<const Cell*, 256>& columns() const { return columns_; }
  // What stands for the first byte of a character past ASCII.
  unsigned char byte_for(Letter letter) const { return bytes_[letter]; }
  // By an event's index.
  const Token* tokens() const { return tokens_.data(); }
  const Ending& ending(Event event) const { return endings_[event >> kFlagBits]; }
  bool is_text(const Token& token) const { return modes_[token.mode].text == token.kind; }

 private:
  friend class SweepFolder;

  struct Context {
    ModeId under = 0;
    std::array<State, kPreviousCount> starts{};
  };

  const std::vector<Mode>& modes_;
  std::vector<Cell> cells_;
  std::array<const Cell*, 256> columns_{};
  std::vector<unsigned char> bytes_;
  std::vector<Token> tokens_;
  std::vector<Ending> endings_;
  // By mode.
  std::vector<std::vector<Context>> contexts_;
};

}  // namespace inkling
