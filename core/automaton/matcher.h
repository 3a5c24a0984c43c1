// Finds the longest match of a contest at one position. It can pause when the input runs out, and
// goes on without reading anything twice.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/automaton/automaton.h"
#include "core/automaton/failure_memo.h"
#include "core/automaton/stepper.h"

namespace inkling {

// Lengths count from the position that was matched at.
struct Match {
  // A match may be empty.
  ContenderId winner = kNoContender;
  std::size_t length = 0;
  // The longest text that could still have become a match, and by which contender.
  std::size_t viable = 0;
  ContenderId blame = kNoContender;
  // How much was read. The end of input counts as a byte.
  std::size_t looked = 0;
  // A recursive rule nested too deeply to follow. The scan stopped at `viable`.
  bool is_too_deep = false;
};

class Matcher {
 public:
  explicit Matcher(const Automaton& automaton) : automaton_(automaton) {}

  // `position` counts from the start of the input. `capture` must last until the match is done.
  void start(ContestId contest, Previous previous, std::uint64_t position,
             std::string_view capture);
  // `text` is all the input so far, from that position. False if more is needed.
  bool run(std::string_view text, bool is_final);
  const Match& match() const { return match_; }
  // For a match that needs more input: its state, if the table has taken all `size` bytes.
  std::optional<std::uint32_t> state_after(std::size_t size) const {
    return !is_stepping_ && at_ == size ? std::optional(move_.row()) : std::nullopt;
  }
  bool has_left_table() const { return is_stepping_; }

  // Call it when the text at positions already seen may have changed.
  void forget();
  // Over the matcher's life: the measure of linear time.
  std::uint64_t bytes_read() const { return bytes_read_; }

 private:
  enum class Outcome : std::uint8_t { kGoOn, kStarved, kDone, kLeftTable };
  struct Character {
    char32_t code_point = kEndOfInput;
    std::size_t size = 0;
  };

  // A short match that needed the stepper. Heredocs end with the same few words again and again.
  struct Recent {
    ContestId contest = 0;
    Previous previous = Previous::kOther;
    std::string capture;
    // All that was looked at.
    std::string text;
    Match match;
  };

  bool recall(std::string_view text);
  void remember(std::string_view text);
  Outcome run_table(std::string_view text, bool is_final);
  void run_plain_moves(std::string_view text);
  Outcome take(Move move, std::string_view text, Character character);
  void begin_stepping(std::string_view text);
  Outcome run_stepper(std::string_view text, bool is_final);
  std::optional<Character> read(std::string_view text, bool is_final);
  bool is_known_to_fail(std::uint64_t state);
  void consider(const Verdict& verdict, std::string_view text);

  const Automaton& automaton_;
  FailureMemo memo_;
  std::uint64_t bytes_read_ = 0;

  ContestId contest_ = 0;
  Previous previous_ = Previous::kOther;
  std::uint64_t position_ = 0;
  std::string_view capture_;
  Match match_;
  Verdict best_;
  // How much is read, how much was when a match was last found, and where the next checkpoint is.
  std::size_t at_ = 0;
  std::size_t last_match_ = 0;
  std::size_t checkpoint_ = 0;
  bool has_begun_ = false;
  Move move_;

  bool is_stepping_ = false;
  std::optional<Stepper> stepper_;
  Frontier frontier_;
  Frontier next_frontier_;
  std::vector<Recent> recent_;
};

}  // namespace inkling
