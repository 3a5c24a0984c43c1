// Lets a scan leave out the middle of a long token. If a link is in the same state at two places of
// one string, it would give the same tokens without the text between them. So a token store pushes
// the text with that stretch cut out, and moves the tokens afterwards.
//
// A cut holds for the one walk over the text that was paused there. If that backs up and another
// reads the place, the scan is void.
//
// Positions count in the text as it was pushed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace inkling {

// A token keeps this much at its start and after each cut, for what looks at its ends: a diagnosis,
// a margin, or a lookahead of 1,000 characters.
inline constexpr std::size_t kUncutBytes = 1024;

// A link has read all its input, and is in the middle of a long token.
struct Pause {
  // One match, or one search for a token's end.
  std::uint64_t walk = 0;
  // All that the rest of the walk depends on, but for the text.
  std::uint64_t state = 0;
  // A search never backs up.
  bool is_search = false;
};

class Cuts {
 public:
  // A link sets it as it suspends.
  std::optional<Pause> pause;

  bool empty() const { return cuts_.empty(); }
  // The walk of the pause goes on `size` bytes later.
  void add(std::uint64_t position, std::uint64_t size, const Pause& at) {
    cuts_.push_back({position, size, at.walk, at.is_search});
  }

  // The walk's last cut, unless it may have read over another walk's.
  std::optional<std::uint64_t> last_of(std::uint64_t walk) const {
    const auto is_foreign = [&](const Cut& cut) { return !cut.is_in_token && cut.walk != walk; };
    if (empty() || cuts_.back().walk != walk || std::ranges::any_of(cuts_, is_foreign)) return {};
    return cuts_.back().position;
  }
  // For a walk with cuts, in place of `Cursor::looked_at`.
  void note_reach(std::uint64_t position) { reach_ = std::max(reach_, position); }
  std::uint64_t reach() const { return reach_; }
  // The text that the walk read up to `end` has become part of a token.
  void take_into_token(std::uint64_t walk, std::uint64_t end) {
    for (Cut& cut : cuts_) cut.is_in_token |= cut.walk == walk && cut.position < end;
  }

  // Whether the scan stands, if all else in it looked up to `reach`.
  bool hold(std::uint64_t reach) const {
    return std::ranges::all_of(
        cuts_, [&](const Cut& cut) { return cut.is_in_token || reach <= cut.position; });
  }
  std::uint64_t in_whole_text(std::uint64_t position) const {
    std::uint64_t moved = position;
    for (const Cut& cut : cuts_) moved += cut.position < position ? cut.size : 0;
    return moved;
  }

 private:
  struct Cut {
    std::uint64_t position = 0;
    std::uint64_t size = 0;
    std::uint64_t walk = 0;
    bool is_in_token = false;
  };

  std::vector<Cut> cuts_;
  std::uint64_t reach_ = 0;
};

}  // namespace inkling
