// What incomplete text could become.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// Only this many invalid tokens of a range are looked at for hints.
inline constexpr std::size_t kMaxHintedFaults = 200;

struct Hint {
  // The marked text.
  Range range;
  // The specials that it could become and that can stand there, spelled out, and then the visible
  // names. Never empty.
  std::vector<std::string> candidates;

  // A few words to show beside the text: "then · true", or "a · b · c · d · …".
  std::string label() const;
  bool operator==(const Hint&) const = default;
};

// The hint for the token being typed.
std::optional<Hint> hint_at_caret(const Snapshot& snapshot);

// The hints that touch `range`, in order: at the caret, at the end of input and on stranded text.
std::vector<Hint> find_hints(const Snapshot& snapshot, Range range);

}  // namespace inkling
