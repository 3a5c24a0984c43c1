// All the events of a document, with the ways to move among them: to the region around an event, to
// a region's end, and to the chunks that hold a name.
//
// Nothing stored points from one chunk into another. Each chunk's place is a row of a flat table,
// which an edit shifts: a document of 10 MB has a few thousand rows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/names/chunk_ids.h"
#include "core/names/event_chunk.h"
#include "core/text/range.h"

namespace inkling {

// Where an event is, or the point just before it. Spots are ordered as the document is, and valid
// until the list changes.
using Spot = std::uint32_t;
using SpotRange = RangeOf<struct SpotUnit>;
inline constexpr Spot kNoSpot = UINT32_MAX;
// As a region or a scope: the whole document.
inline constexpr Spot kTopScope = kNoSpot;

constexpr Spot spot_at(std::size_t chunk, std::size_t event = 0) {
  return static_cast<Spot>((chunk << kChunkEventBits) + event);
}
constexpr std::uint32_t chunk_of(Spot spot) {
  return spot >> kChunkEventBits;
}
constexpr std::uint32_t index_in_chunk(Spot spot) {
  return spot & (kMaxChunkEvents - 1);
}

class EventList {
 public:
  // It stays the same while chunks come and go around it.
  using ChunkId = std::uint32_t;

  explicit EventList(const NameTable& table) : table_(table) {}

  std::uint32_t chunk_count() const { return static_cast<std::uint32_t>(rows_.size()); }
  std::size_t event_count() const { return event_count_; }
  bool has_paths() const { return joined_names_ > 0; }
  const EventChunk& chunk(std::uint32_t index) const { return *chunks_[index]; }
  std::uint32_t start_of_chunk(std::uint32_t index) const { return rows_[index].start; }

  const NameEvent& operator[](Spot spot) const {
    return chunks_[chunk_of(spot)]->events[index_in_chunk(spot)];
  }
  void set_verdict(Spot spot, NameVerdict verdict) {
    chunks_[chunk_of(spot)]->events[index_in_chunk(spot)].verdict = verdict;
  }
  // Its syntax index.
  std::uint32_t token_of(Spot spot) const {
    return rows_[chunk_of(spot)].start + (*this)[spot].token;
  }

  Spot end() const { return spot_at(rows_.size()); }
  Spot next(Spot spot) const {
    const bool is_last = index_in_chunk(spot) + 1 == chunks_[chunk_of(spot)]->events.size();
    return is_last ? spot_at(chunk_of(spot) + 1) : spot + 1;
  }
  // `kNoSpot` before the first.
  Spot previous(Spot spot) const {
    if (spot == 0 || index_in_chunk(spot) > 0) return spot - 1;
    return spot_at(chunk_of(spot) - 1, chunks_[chunk_of(spot) - 1]->events.size() - 1);
  }
  // The first event at or after this token.
  Spot first_from(std::uint32_t token) const;

  // The kOpen of the region around it. For a kClose, that is its own.
  Spot parent(Spot spot) const {
    if (spot == end()) return kTopScope;
    const std::uint16_t link = (*this)[spot].parent;
    if (link < NameEvent::kOutside) return spot_at(chunk_of(spot), link);
    return parent_outside(chunk_of(spot), link - NameEvent::kOutside);
  }
  // For `kTopScope`, the end.
  Spot close_of(Spot open) const;
  // The region just inside `open` that holds all of a later chunk of it, or `kNoSpot`.
  Spot child_across(Spot open, std::uint32_t chunk) const;

  // The chunks that have a name with this key, or a binder of it, in order.
  std::span<const ChunkId> chunks_with_name(NameId key) const {
    return key < postings_.size() ? postings_[key].names.all() : std::span<const ChunkId>();
  }
  std::span<const ChunkId> chunks_with_binder(NameId key) const {
    return key < postings_.size() ? postings_[key].binders.all() : std::span<const ChunkId>();
  }
  std::uint32_t index_of(ChunkId chunk) const { return indices_[chunk]; }
  // The regions that are listed under a key such as `kImportRegions`, in order.
  std::vector<Spot> regions_listed_as(NameId key) const;
  // Those of `chunks` whose index is in [first, last].
  std::span<const ChunkId> between(std::span<const ChunkId> chunks, std::uint32_t first,
                                   std::uint32_t last) const;

  // Puts `chunks` in the place of [first, last). Later events move by `shift` tokens, which wraps.
  void replace(std::uint32_t first, std::uint32_t last, std::vector<EventChunk> chunks,
               std::uint32_t shift);

 private:
  // The way to ever lower chunks, in one direction. With `hop`, any of them is a logarithm away.
  struct Descent {
    std::uint32_t next = 0;
    std::uint32_t hop = 0;
    std::uint32_t length = 0;
  };
  struct Row {
    ChunkId id = 0;
    std::uint32_t start = 0;
    std::uint16_t closes = 0;
    std::uint16_t opens = 0;
    // How many regions stay open all through the chunk.
    std::uint32_t floor = 0;
    Descent before;
    Descent after;
  };
  struct Postings {
    ChunkIds names;
    ChunkIds binders;
  };
  using PostingList = ChunkIds Postings::*;

  // For a region that ends in a later chunk: how many are open just inside it.
  std::uint32_t depth_inside(Spot open) const;
  Spot parent_outside(std::uint32_t chunk, std::uint32_t closed) const;
  std::vector<NameId> keys_of(const EventChunk* chunk, PostingList list);
  void refile(ChunkId id, const EventChunk* before, const EventChunk* after);
  void link_rows();
  void link_row(std::uint32_t chunk, std::uint32_t neighbour, Descent Row::* way);
  // The first chunk from this one on whose floor is below `depth`.
  std::uint32_t descend(std::uint32_t chunk, std::uint32_t depth, Descent Row::* way) const;

  const NameTable& table_;
  std::vector<std::unique_ptr<EventChunk>> chunks_;
  std::vector<Row> rows_;
  // By id.
  std::vector<std::uint32_t> indices_;
  std::vector<ChunkId> free_ids_;
  // By key.
  std::vector<Postings> postings_;
  std::vector<bool> is_listed_;
  std::size_t event_count_ = 0;
  std::size_t joined_names_ = 0;
};

}  // namespace inkling
