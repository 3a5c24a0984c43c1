#include "core/names/event_list.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace inkling {

Spot EventList::first_from(std::uint32_t token) const {
  const auto row = std::ranges::lower_bound(rows_, token, {}, &Row::start);
  const auto after = static_cast<std::size_t>(row - rows_.begin());
  if (after == 0) return 0;
  const std::vector<NameEvent>& events = chunks_[after - 1]->events;
  const auto event =
      std::ranges::lower_bound(events, token - rows_[after - 1].start, {}, &NameEvent::token);
  return event == events.end() ? spot_at(after) : spot_at(after - 1, event - events.begin());
}

Spot EventList::parent_outside(std::uint32_t chunk, std::uint32_t closed) const {
  const std::uint32_t depth = rows_[chunk].floor + rows_[chunk].closes - closed;
  if (depth == 0) return kTopScope;
  chunk = descend(chunk - 1, depth, &Row::before);
  return spot_at(chunk, chunks_[chunk]->opens[depth - 1 - rows_[chunk].floor]);
}

std::uint32_t EventList::depth_inside(Spot open) const {
  const std::vector<std::uint16_t>& opens = chunks_[chunk_of(open)]->opens;
  const auto before = std::ranges::lower_bound(opens, index_in_chunk(open)) - opens.begin();
  return rows_[chunk_of(open)].floor + 1 + static_cast<std::uint32_t>(before);
}

Spot EventList::child_across(Spot open, std::uint32_t chunk) const {
  const std::uint32_t depth = depth_inside(open) + 1;
  if (rows_[chunk].floor < depth) return kNoSpot;
  return parent_outside(chunk, rows_[chunk].floor + rows_[chunk].closes - depth);
}

Spot EventList::close_of(Spot open) const {
  if (open == kTopScope) return end();
  std::uint32_t chunk = chunk_of(open);
  if (const NameId close = (*this)[open].name; close != NameEvent::kOutside) {
    return spot_at(chunk, close);
  }
  const std::uint32_t depth = depth_inside(open);
  chunk = descend(chunk + 1, depth, &Row::after);
  return spot_at(chunk, chunks_[chunk]->closes[rows_[chunk].floor + rows_[chunk].closes - depth]);
}

std::vector<Spot> EventList::regions_listed_as(NameId key) const {
  std::vector<Spot> regions;
  for (const ChunkId id : chunks_with_binder(key)) {
    for (const EventChunk::Binder& binder : chunk(index_of(id)).binders_of(key)) {
      regions.push_back(spot_at(index_of(id), binder.event));
    }
  }
  return regions;
}

std::span<const EventList::ChunkId> EventList::between(std::span<const ChunkId> chunks,
                                                       std::uint32_t first,
                                                       std::uint32_t last) const {
  const auto index = [this](ChunkId id) { return indices_[id]; };
  const auto from =
      first == 0 ? chunks.begin() : std::ranges::lower_bound(chunks, first, {}, index);
  return {from, std::ranges::upper_bound(from, chunks.end(), last, {}, index)};
}

// Each key once.
std::vector<NameId> EventList::keys_of(const EventChunk* chunk, PostingList list) {
  std::vector<NameId> keys;
  if (chunk == nullptr) return keys;
  keys.reserve(chunk->events.size());
  const auto add = [&](NameId key) {
    if (!is_listed_[key]) keys.push_back(key);
    is_listed_[key] = true;
  };
  if (list == &Postings::binders) {
    for (const EventChunk::Binder& binder : chunk->binders) add(binder.key);
  } else {
    for (const NameEvent& event : chunk->events) {
      if (event.is_name()) add(table_.key(event.name));
    }
  }
  for (const NameId key : keys) is_listed_[key] = false;
  return keys;
}

// Only the names that come or go are touched. Either chunk may be null.
void EventList::refile(ChunkId id, const EventChunk* before, const EventChunk* after) {
  const auto place_in = [&](std::span<const ChunkId> chunks) {
    if (chunks.empty() || indices_[chunks.back()] < indices_[id]) return std::ssize(chunks);
    const auto index = [this](ChunkId other) { return indices_[other]; };
    return std::ranges::lower_bound(chunks, indices_[id], {}, index) - chunks.begin();
  };
  for (const PostingList list : {&Postings::names, &Postings::binders}) {
    const std::vector<NameId> old_keys = keys_of(before, list);
    const std::vector<NameId> new_keys = keys_of(after, list);
    for (const NameId key : old_keys) is_listed_[key] = true;
    for (const NameId key : new_keys) {
      ChunkIds& chunks = postings_[key].*list;
      if (!is_listed_[key]) chunks.insert(place_in(chunks.all()), id);
      is_listed_[key] = false;
    }
    for (const NameId key : old_keys) {
      ChunkIds& chunks = postings_[key].*list;
      if (is_listed_[key]) chunks.erase(place_in(chunks.all()));
      is_listed_[key] = false;
    }
  }
  if (before != nullptr) {
    event_count_ -= before->events.size();
    joined_names_ -= before->joined_names;
  }
  if (after != nullptr) {
    event_count_ += after->events.size();
    joined_names_ += after->joined_names;
  }
}

void EventList::replace(std::uint32_t first, std::uint32_t last, std::vector<EventChunk> chunks,
                        std::uint32_t shift) {
  postings_.resize(table_.size());
  is_listed_.resize(table_.size());
  const auto new_last = static_cast<std::uint32_t>(first + chunks.size());
  bool has_new_shape = new_last != last;
  if (shift != 0) {
    for (Row& row : std::span(rows_).subspan(last)) row.start += shift;
  }
  if (new_last < last) {
    for (std::uint32_t at = last; at-- > new_last;) {
      refile(rows_[at].id, chunks_[at].get(), nullptr);
      free_ids_.push_back(rows_[at].id);
    }
    rows_.erase(rows_.begin() + new_last, rows_.begin() + last);
    chunks_.erase(chunks_.begin() + new_last, chunks_.begin() + last);
  } else if (new_last > last) {
    rows_.insert(rows_.begin() + last, new_last - last, {});
    chunks_.resize(rows_.size());
    std::rotate(chunks_.begin() + last, chunks_.end() - (new_last - last), chunks_.end());
    for (Row& row : std::span(rows_).subspan(last, new_last - last)) {
      if (free_ids_.empty()) {
        free_ids_.push_back(static_cast<ChunkId>(indices_.size()));
        indices_.emplace_back();
      }
      row.id = free_ids_.back();
      free_ids_.pop_back();
    }
  }
  for (std::uint32_t at = first; has_new_shape && at < rows_.size(); ++at) {
    indices_[rows_[at].id] = at;
  }
  for (std::uint32_t at = first; at < new_last; ++at) {
    auto chunk = std::make_unique<EventChunk>(std::move(chunks[at - first]));
    Row& row = rows_[at];
    refile(row.id, chunks_[at].get(), chunk.get());
    has_new_shape |= row.closes != chunk->closes.size() || row.opens != chunk->opens.size();
    row.start = chunk->start;
    row.closes = static_cast<std::uint16_t>(chunk->closes.size());
    row.opens = static_cast<std::uint16_t>(chunk->opens.size());
    chunks_[at] = std::move(chunk);
  }
  if (has_new_shape) link_rows();
}

void EventList::link_rows() {
  std::uint32_t depth = 0;
  for (std::uint32_t at = 0; at < chunk_count(); ++at) {
    rows_[at].floor = depth - rows_[at].closes;
    depth = rows_[at].floor + rows_[at].opens;
    link_row(at, at - 1, &Row::before);
  }
  for (std::uint32_t at = chunk_count(); at-- > 0;) link_row(at, at + 1, &Row::after);
}

// The first and the last chunk have the floor 0, so every way ends. Hops are those of a skew-binary
// list: two of one length become one.
void EventList::link_row(std::uint32_t chunk, std::uint32_t neighbour, Descent Row::* way) {
  if (rows_[chunk].floor == 0) {
    rows_[chunk].*way = {chunk, chunk, 0};
    return;
  }
  const std::uint32_t next = descend(neighbour, rows_[chunk].floor, way);
  const Descent& first = rows_[next].*way;
  const Descent& second = rows_[first.hop].*way;
  const bool joins =
      first.length - second.length == second.length - (rows_[second.hop].*way).length;
  rows_[chunk].*way = {next, joins ? second.hop : next, first.length + 1};
}

std::uint32_t EventList::descend(std::uint32_t chunk, std::uint32_t depth,
                                 Descent Row::* way) const {
  while (rows_[chunk].floor >= depth) {
    const Descent& descent = rows_[chunk].*way;
    chunk = rows_[descent.hop].floor >= depth ? descent.hop : descent.next;
  }
  return chunk;
}

}  // namespace inkling
