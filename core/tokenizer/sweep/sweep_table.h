// The automaton with "accept, then start again" folded in, so that it runs over many tokens without
// a branch. The move on a token's first character leads to a boundary state, and the state before
// that one says what ended.
//
// Whatever needs more than one character of hindsight bails, and is left to the matcher: backing
// up, invalid text, captures and `OPEN ... CLOSE`.
//
// A table cannot hold a stack of modes, so it keeps a copy of a mode's states for each mode that
// may lie under it, and guesses where a `pop` leads. The sweep checks each guess.
//
// Token conditions are folded in alike, with a copy for each situation that is reached. A token's
// kind tells the next situation, so `after` costs nothing as the table runs. Only a closing bracket
// needs a guess.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "core/automaton/alphabet.h"
#include "core/automaton/stepper.h"
#include "core/tokenizer/mode_stack.h"
#include "core/tokenizer/situations.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Lexicon;

class SweepTable {
 public:
  using State = std::uint16_t;

  // The table reads one byte for each byte of text. ASCII stands for itself.
  static constexpr unsigned char kFirstNonAscii = 0x80;
  static constexpr unsigned char kBailByte = 0xFE;
  static constexpr unsigned char kContinuationByte = 0xFF;

  // A rule with more mode changes than this bails.
  static constexpr std::size_t kMaxModeChanges = 2;

  // Each is a bit of its own.
  enum class Care : std::uint8_t { kNone, kSwitches, kBail, kDependsOnNextByte = 4 };

  // What ended. It fits a register, since the hot loop reads one for each token.
  class Ending {
   public:
    Ending() : Ending(Care::kBail) {}
    explicit Ending(Care care, std::size_t detail = 0)
        : bits_((std::uint64_t{detail} << kDetailShift) |
                (static_cast<std::uint64_t>(care) << kCareShift)) {}
    // The same, but it gives this token.
    Ending giving(const Token& token) const {
      std::uint32_t tail = 0;
      std::memcpy(&tail, reinterpret_cast<const char*>(&token) + kTailOffset, sizeof tail);
      return of_bits(bits_ | (std::uint64_t{sizeof(Token)} << kAdvanceShift) | tail);
    }

    Care care() const { return static_cast<Care>(bits_ >> kCareShift); }
    // These two have no branch.
    std::size_t switch_count() const { return (bits_ >> kCareShift) & 1U; }
    bool is_settled() const { return care() <= Care::kSwitches; }
    // For `switch_of` or `ending_before`.
    std::uint16_t detail() const { return static_cast<std::uint16_t>(bits_ >> kDetailShift); }
    // Writes all of a token but its range, and gives the next slot; for noise, the same one.
    Token* finish(Token* slot) const {
      const auto tail = static_cast<std::uint32_t>(bits_);
      char* const bytes = reinterpret_cast<char*>(slot);
      std::memcpy(bytes + kTailOffset, &tail, sizeof tail);
      return reinterpret_cast<Token*>(bytes + (bits_ >> kAdvanceShift));
    }

    // It needs care if either does.
    Ending operator|(Ending other) const { return of_bits(bits_ | other.bits_); }
    bool operator==(const Ending&) const = default;

   private:
    // From the lowest bit: the token's fields after its range, the care, the detail, and how many
    // bytes the output advances by.
    static constexpr int kCareShift = 32;
    static constexpr int kDetailShift = 40;
    static constexpr int kAdvanceShift = 56;
    static constexpr std::size_t kTailOffset = offsetof(Token, kind);
    static_assert(kTailOffset + sizeof(std::uint32_t) == sizeof(Token));

    static Ending of_bits(std::uint64_t bits) {
      Ending ending;
      ending.bits_ = bits;
      return ending;
    }

    std::uint64_t bits_;
  };

  // A token that changes a stack.
  struct Switch {
    std::span<const ModeChange> changes;
    std::optional<KindId> bracket;
    // The guess: the mode and the class of bracket that the table goes on in.
    ModeId mode = 0;
    std::uint16_t inside = 0;
  };

  explicit SweepTable(const Lexicon& lexicon);

  State start(ModePair modes, Situation situation, Previous previous) const;
  // By byte, then by state.
  const std::array<const State*, 256>& columns() const { return columns_; }
  // What stands for the first byte of a character past ASCII.
  unsigned char byte_for(Letter letter) const { return bytes_[letter]; }
  // The boundary states are those below this.
  State boundary_count() const { return boundary_count_; }

  // By the state before a boundary.
  const Ending* endings() const { return endings_.data(); }
  bool has_switches() const { return !switches_.empty(); }
  const Switch& switch_of(std::uint16_t detail) const { return switches_[detail]; }
  Ending ending_before(Ending ending, unsigned char byte) const {
    return endings_by_byte_[ending.detail()][byte];
  }
  bool is_text(const Token& token) const { return modes_[token.mode].text == token.kind; }

 private:
  friend class SweepFolder;

  struct Context {
    ModeId under = 0;
    Situation situation;
    std::array<State, kPreviousCount> starts{};
  };

  const std::vector<Mode>& modes_;
  std::vector<State> cells_;
  std::array<const State*, 256> columns_{};
  std::vector<unsigned char> bytes_;
  State boundary_count_ = 0;
  std::vector<Ending> endings_;
  std::vector<Switch> switches_;
  std::vector<std::array<Ending, 256>> endings_by_byte_;
  // By mode.
  std::vector<std::vector<Context>> contexts_;
};

}  // namespace inkling
