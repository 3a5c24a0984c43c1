// Holds one contest of token rules again, with each rule on its own, to say why the winner won.
// It scans the text from its start, so it is for a question that a person asks.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// How a token rule fared. Rivals are listed in this order.
enum class Fate : std::uint8_t {
  kWins,
  // These lose a tie: to a lookahead or a condition that held, to a special, or by their turn.
  kLookahead,
  kKeyword,
  kLater,
  // These would have matched, had they competed.
  kCondition,
  kOtherMode,
  kShorter,
  // It read some text, and then could not go on.
  kFails,
};

std::string_view name_of(Fate fate);

struct Rival {
  // None for the mode's delimiters.
  std::optional<KindId> kind;
  Fate fate = Fate::kWins;
  // What it matched, or read before it failed.
  Range range;
  // The fate in words: "loses the tie: WORD comes first".
  std::string reason;
};

struct Rivalry {
  // The current mode comes last. Of a very deep stack, only the top.
  std::vector<std::string> modes;
  // What `\1` stands for in the current mode.
  std::string capture;
  std::vector<Rival> rivals;
};

// For the match that took the character at `offset`. At the end of the text there are only modes.
// The document must have its language's default chain.
Rivalry find_rivals(const Snapshot& snapshot, Offset offset);

}  // namespace inkling
