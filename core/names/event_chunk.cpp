#include "core/names/event_chunk.h"

#include <algorithm>
#include <utility>

namespace inkling {

std::span<const EventChunk::Binder> EventChunk::binders_of(NameId key) const {
  const auto first = std::ranges::lower_bound(binders, key, {}, &Binder::key);
  auto last = first;
  while (last != binders.end() && last->key == key) ++last;
  return {first, last};
}

std::vector<EventChunk> ChunkCutter::finish() {
  flush();
  return std::move(chunks_);
}

void ChunkCutter::flush() {
  if (events_.size() > kMaxChunkEvents) cut(events_.size() / 2);
  if (!events_.empty()) cut(events_.size());
}

void ChunkCutter::cut(std::size_t count) {
  const auto end = static_cast<std::ptrdiff_t>(count);
  EventChunk chunk{.start = tokens_.front(), .events = {events_.begin(), events_.begin() + end}};
  for (std::size_t at = 0; at < count; ++at) {
    chunk.events[at].token = static_cast<std::uint16_t>(tokens_[at] - chunk.start);
  }
  events_.erase(events_.begin(), events_.begin() + end);
  tokens_.erase(tokens_.begin(), tokens_.begin() + end);
  link(chunk);
  chunks_.push_back(std::move(chunk));
}

void ChunkCutter::link(EventChunk& chunk) {
  binders_.clear();
  std::uint16_t at = 0;
  for (NameEvent& event : chunk.events) {
    const MarkSet marks = regions_[event.region].marks;
    event.parent = chunk.opens.empty()
                       ? static_cast<std::uint16_t>(NameEvent::kOutside + chunk.closes.size())
                       : chunk.opens.back();
    if (event.type == NameEvent::Type::kOpen) {
      event.name = NameEvent::kOutside;
      chunk.opens.push_back(at);
      if (marks.has(MarkId::kOpen)) binders_.push_back({kOpenRegions, at});
      if (marks.has(MarkId::kImport)) binders_.push_back({kImportRegions, at});
      if (marks.has(MarkId::kPackage)) binders_.push_back({kPackageRegions, at});
      if (marks.has(MarkId::kMembers) && lists_members_) binders_.push_back({kMembersRegions, at});
    } else if (event.type == NameEvent::Type::kClose && chunk.opens.empty()) {
      chunk.closes.push_back(at);
    } else if (event.type == NameEvent::Type::kClose) {
      chunk.events[chunk.opens.back()].name = at;
      chunk.opens.pop_back();
    } else if (marks.has_any({MarkId::kDef, MarkId::kUse})) {
      binders_.push_back({table_.key(event.name), at});
    }
    chunk.joined_names += event.is_joined ? 1 : 0;
    ++at;
  }
  std::ranges::sort(binders_);
  chunk.binders = binders_;
}

}  // namespace inkling
