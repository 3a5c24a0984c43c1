// Places inside long tokens, each with the state in which a scan passed it. They are facts about
// the text alone: from this state here, a walk goes on to that state there. So a later scan that
// comes to one in the same state knows how much it can cut out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/text/range.h"

namespace inkling {

class Waypoints {
 public:
  void note_edit(Change edit);

  std::optional<Offset> first_after(Offset offset) const;
  // Records that a walk is in `state` at `offset`. It was last recorded at `previous`.
  void pass(std::optional<Offset> previous, Offset offset, std::uint64_t state);
  // How far the walk that was just recorded at `offset` can skip, if the text ends at `end`.
  Offset furthest_alike(Offset offset, Offset end) const;

 private:
  struct Waypoint {
    Offset offset = 0;
    // A walk gets here from the one before.
    bool is_linked = false;
    std::uint64_t state = 0;
  };

  std::size_t index_from(Offset offset) const;
  // Erases [first, last), and unlinks the one after them.
  void erase(std::size_t first, std::size_t last);

  std::vector<Waypoint> points_;
};

}  // namespace inkling
