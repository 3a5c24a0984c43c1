// Gives each name its `NameVerdict`, a chunk at a time. After an edit, the chunks whose verdicts
// may differ are *stale*. They are checked in slices, or at once when somebody reads them, so what
// is on screen never waits for the rest.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/names/resolver.h"
#include "core/text/deadline.h"
#include "core/text/range.h"

namespace inkling {

// What an update did to the events, less what it left as it was at either end.
struct EventChange {
  std::vector<NameEvent> removed;
  // The events that took their place.
  Spot first = 0;
  Spot last = 0;
};

class NameCheck {
 public:
  NameCheck(const Grammar& grammar, const NameTable& table, EventList& events, Resolver& resolver)
      : grammar_(grammar),
        table_(table),
        events_(events),
        resolver_(resolver),
        near_(grammar, events) {}

  // Call these two after `EventList::replace`. There, [first, last) gave way to `count` chunks.
  void note_chunks(std::uint32_t first, std::uint32_t last, std::uint32_t count);
  void note_change(const EventChange& change, bool had_paths);
  // Other files have changed.
  void make_all_stale() { make_stale(0, events_.end()); }

  bool is_done() const { return stale_.empty(); }
  bool advance(Deadline deadline);
  // Makes one chunk's verdicts current.
  void settle(std::uint32_t chunk);

  // These need the chunks to be settled.
  std::uint32_t wrong_count() const { return wrong_total_; }
  bool has_wrong_names(std::uint32_t chunk) const { return wrong_counts_[chunk] > 0; }

  // The tokens whose verdicts have changed since the last call.
  std::vector<SyntaxRange> take_changed_tokens();

 private:
  using ChunkRange = RangeOf<struct NameChunkUnit>;

  void make_stale(Spot first, Spot last);
  void note_plain_change(const EventChange& change);
  void note_linked_change(const EventChange& change);
  void note_changed_tokens(SyntaxRange tokens);

  const Grammar& grammar_;
  const NameTable& table_;
  EventList& events_;
  Resolver& resolver_;
  Neighbours near_;

  // By chunk.
  std::vector<std::uint8_t> is_stale_;
  std::vector<std::uint16_t> wrong_counts_;
  // It covers the stale chunks.
  ChunkRange stale_;
  std::uint32_t wrong_total_ = 0;
  std::vector<SyntaxRange> changed_tokens_;
};

}  // namespace inkling
