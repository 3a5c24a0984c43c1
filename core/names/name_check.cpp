#include "core/names/name_check.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace inkling {
namespace {

// After a change to more chunks than this, everything is checked again.
constexpr std::uint32_t kMostChunksTraced = 16;
constexpr std::size_t kMostChangedRanges = 64;

// How many regions that were open before some events are closed by them, and then left open.
struct Imbalance {
  int closed = 0;
  int opened = 0;

  void pass(const NameEvent& event) {
    if (event.type == NameEvent::Type::kOpen) ++opened;
    if (event.type == NameEvent::Type::kClose) opened > 0 ? --opened : ++closed;
  }
};

}  // namespace

void NameCheck::note_chunks(std::uint32_t first, std::uint32_t last, std::uint32_t count) {
  wrong_total_ -= std::accumulate(wrong_counts_.begin() + first, wrong_counts_.begin() + last, 0U);
  const auto splice = [&](auto& values) {
    if (count > last - first) values.insert(values.begin() + last, count - (last - first), 0);
    if (count < last - first) values.erase(values.begin() + first + count, values.begin() + last);
    std::fill_n(values.begin() + first, count, 0);
  };
  splice(wrong_counts_);
  splice(is_stale_);
  if (!stale_.empty()) stale_ = {std::min(stale_.start, first), events_.chunk_count()};
  if (count > 0) make_stale(spot_at(first), spot_at(first + count - 1));
}

void NameCheck::make_stale(Spot first, Spot last) {
  const ChunkRange chunks{chunk_of(first), std::min(chunk_of(last) + 1, events_.chunk_count())};
  if (chunks.start >= chunks.end) return;
  std::fill(is_stale_.begin() + chunks.start, is_stale_.begin() + chunks.end, 1);
  stale_ = stale_.empty()
               ? chunks
               : ChunkRange{std::min(stale_.start, chunks.start), std::max(stale_.end, chunks.end)};
}

void NameCheck::note_change(const EventChange& change, bool had_paths) {
  if (chunk_of(change.last) - chunk_of(change.first) > kMostChunksTraced) {
    make_stale(0, events_.end());
  } else if (grammar_.names.marks.has_any(kLinkMarks) || grammar_.names.links_files() ||
             had_paths || events_.has_paths()) {
    note_linked_change(change);
  } else {
    note_plain_change(change);
  }
}

// With no links, a verdict depends only on the definitions of its own name in the scopes around it.
void NameCheck::note_plain_change(const EventChange& change) {
  std::vector<NameId> keys;
  const auto note = [&](const NameEvent& event) {
    if (event.type == NameEvent::Type::kDefine) keys.push_back(table_.key(event.name));
  };
  Imbalance before;
  Imbalance after;
  for (const NameEvent& event : change.removed) {
    note(event);
    before.pass(event);
  }
  for (Spot at = change.first; at != change.last; at = events_.next(at)) after.pass(events_[at]);

  // Regions that start or end elsewhere now count as changed from end to end.
  const int closed = std::max(before.closed, after.closed);
  Spot first = change.first;
  Spot last = change.last;
  for (int level = 0; level < closed; ++level) first = events_.parent(first);
  Spot outermost = last;
  const int opened = after.opened + closed - after.closed;
  for (int level = 0; level < opened; ++level) outermost = events_.parent(outermost);
  if (opened > 0) last = events_.close_of(outermost);
  if (chunk_of(last) - chunk_of(first) > kMostChunksTraced) return make_stale(0, events_.end());
  make_stale(first, last);
  for (Spot at = first; at != last; at = events_.next(at)) note(events_[at]);

  std::ranges::sort(keys);
  keys.erase(std::ranges::unique(keys).begin(), keys.end());
  const Spot scope =
      grammar_.names.marks.has(MarkId::kGlobal) ? kTopScope : near_.enclosing(first, kScopeMarks);
  const std::uint32_t first_chunk = scope == kTopScope ? 0 : chunk_of(scope);
  const std::uint32_t last_chunk = chunk_of(events_.close_of(scope));
  for (const NameId key : keys) {
    const auto chunks = events_.between(events_.chunks_with_name(key), first_chunk, last_chunk);
    if (chunks.empty()) continue;
    // These two also make `stale_` cover the rest.
    for (const EventList::ChunkId end : {chunks.front(), chunks.back()}) {
      make_stale(spot_at(events_.index_of(end)), spot_at(events_.index_of(end)));
    }
    for (const EventList::ChunkId chunk : chunks) is_stale_[events_.index_of(chunk)] = 1;
  }
}

// With links, only a change to uses that nothing else builds on stays local.
void NameCheck::note_linked_change(const EventChange& change) {
  bool is_local = std::ranges::all_of(
      change.removed, [](const NameEvent& event) { return event.type == NameEvent::Type::kUse; });
  for (Spot at = change.first; at != change.last; at = events_.next(at)) {
    is_local &= near_.is_use(at);
  }
  // What they own is in their chain. A `within` there can own more, but ends with that chain.
  MarkSet built_on = {MarkId::kType, MarkId::kExtends, MarkId::kOpen, MarkId::kUse};
  if (grammar_.names.has_extensions) built_on.add(MarkId::kTie);
  Spot first = change.first;
  Spot last = change.last;
  int steps = 0;
  for (Spot open = events_.parent(first); open != kTopScope && is_local;
       open = events_.parent(open)) {
    is_local = !near_.marks_of(open).has_any(built_on) && ++steps < kMaxNeighbourSteps;
    if (near_.marks_of(open).has(MarkId::kChain)) first = open;
  }
  if (first != change.first) last = events_.close_of(first);
  // So is the rest of their path, and the name before is now the last of it, or is no longer.
  for (; last != events_.end() && (!events_[last].is_name() || events_[last].is_joined);
       last = events_.next(last)) {
    if (++steps >= kMaxNeighbourSteps) break;
  }
  for (Spot at = first; at != last && is_local; at = events_.next(at)) {
    is_local = !near_.marks_of(at).has_any(built_on) && ++steps < kMaxNeighbourSteps;
  }
  if (!is_local || steps >= kMaxNeighbourSteps) return make_stale(0, events_.end());
  make_stale(first - std::min(first, spot_at(1)), last);
}

void NameCheck::settle(std::uint32_t chunk) {
  if (std::exchange(is_stale_[chunk], 0) == 0) return;
  std::uint16_t wrong = 0;
  SyntaxRange changed;
  Spot spot = spot_at(chunk);
  for (const NameEvent& event : events_.chunk(chunk).events) {
    const NameVerdict verdict = event.is_name() ? resolver_.verdict_on(spot) : NameVerdict();
    wrong += verdict.is == NameVerdict::Is::kWrong ? 1 : 0;
    if (verdict != event.verdict) {
      events_.set_verdict(spot, verdict);
      const std::uint32_t token = events_.token_of(spot);
      changed = {changed.empty() ? token : changed.start, token + 1};
    }
    ++spot;
  }
  wrong_total_ += wrong - std::exchange(wrong_counts_[chunk], wrong);
  if (!changed.empty()) note_changed_tokens(changed);
}

bool NameCheck::advance(Deadline deadline) {
  if (is_done()) return true;
  for (bool has_worked = false; !stale_.empty(); ++stale_.start) {
    if (is_stale_[stale_.start] == 0) continue;
    if (std::exchange(has_worked, true) && deadline.has_passed()) return false;
    settle(stale_.start);
  }
  resolver_.forget();
  return true;
}

void NameCheck::note_changed_tokens(SyntaxRange tokens) {
  if (changed_tokens_.size() < kMostChangedRanges) return changed_tokens_.push_back(tokens);
  SyntaxRange& last = changed_tokens_.back();
  last = {std::min(last.start, tokens.start), std::max(last.end, tokens.end)};
}

std::vector<SyntaxRange> NameCheck::take_changed_tokens() {
  return std::exchange(changed_tokens_, {});
}

}  // namespace inkling
