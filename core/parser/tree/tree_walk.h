// Plays a list of spans in order, from any one of them, and can jump over the inside of a node.
#pragma once

#include <cstddef>

#include "core/parser/tree/span_player.h"
#include "core/text/deadline.h"

namespace inkling {

class TreeWalk : public SpanPlayer {
 public:
  // Starts before the span `index`. The nodes that are open there count as starting at 0.
  TreeWalk(const SyntaxTables& tables, const SpanList& spans, std::size_t index);

  // Gives the open nodes their true starts. Call it before the walk moves.
  void find_starts();
  bool is_done() const { return index_ == spans_.size(); }

  template <typename Visitor>
  void play_span(Visitor& visitor) {
    play(*spans_.at(index_++).item, visitor);
  }
  // Plays to the end, which it returns, or until the deadline.
  template <typename Visitor>
  bool play_until(Deadline deadline, Visitor& visitor) {
    for (std::size_t played = 1; !is_done(); ++played) {
      play_span(visitor);
      if (played % kSpansPerClockReading == 0 && deadline.has_passed()) break;
    }
    return is_done();
  }
  // Passes the spans that neither close nor wrap the open node at this depth. The nodes that they
  // open count as starting where the walk then is.
  void skip_inside(std::size_t depth);

 private:
  static constexpr std::size_t kSpansPerClockReading = 8;

  const SpanList& spans_;
  std::size_t index_;
};

}  // namespace inkling
