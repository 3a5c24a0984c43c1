#include "core/names/name_index.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/names/event_reader.h"

namespace inkling {

// The chunks [first, last) are cut again: their events before the change, new ones, and the rest.
struct NameIndex::Update {
  explicit Update(ChunkCutter empty) : cutter(std::move(empty)) {}

  ChunkCutter cutter;
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  Spot rest = 0;
  std::optional<EventReader> reader;
};

NameIndex::NameIndex(const Grammar& grammar)
    : grammar_(grammar), table_(make_name_table(grammar)) {}

NameIndex::~NameIndex() = default;

void NameIndex::note_change(Change tokens) {
  if (tokens.empty()) return;
  change_ = change_.then(tokens);
  is_current_ = false;
  update_.reset();
}

bool NameIndex::is_worn() const {
  constexpr std::size_t kSpareSpellings = 100'000;
  return is_current_ && table_.size() > kSpareSpellings + 2 * grammar_.names.builtins.size() +
                                            4 * events_.event_count();
}

bool NameIndex::update(const SyntaxTree& tree, const TokenStore& tokens, const Text& text,
                       Deadline deadline) {
  if (is_current_) return true;
  if (!update_) start_update(tree, tokens, text);
  if (!update_->reader->read(deadline)) return false;
  finish_update();
  return true;
}

void NameIndex::start_update(const SyntaxTree& tree, const TokenStore& tokens, const Text& text) {
  if (!has_events_) change_ = {0, 0, tokens.syntax_size()};
  // Regions start and end before the token after the change, and paths go on past it.
  updated_ = {std::min(change_.start, tokens.syntax_size()), change_.new_end + kPathContext + 1};
  const Spot first = events_.first_from(updated_.start);
  const Spot rest = events_.first_from(change_.old_end + kPathContext + 1);

  update_ = std::make_unique<Update>(
      ChunkCutter(grammar_.regions, table_, grammar_.names.has_extensions));
  Update& update = *update_;
  update.first = first == 0 ? 0 : chunk_of(events_.previous(first));
  update.last = std::min(chunk_of(rest) + 1, events_.chunk_count());
  update.rest = rest;
  // A chunk that has shrunk joins the next.
  if (update.last < events_.chunk_count() &&
      events_.chunk(update.first).events.size() < kMaxChunkEvents / 4) {
    ++update.last;
  }
  for (Spot at = spot_at(update.first); at != first; at = events_.next(at)) {
    update.cutter.add(events_[at], events_.token_of(at));
  }
  update.reader.emplace(tree, tokens, text, updated_, table_, update.cutter);
}

void NameIndex::finish_update() {
  Update& update = *update_;
  const std::uint32_t shift = change_.new_end - change_.old_end;
  for (Spot at = update.rest; at != spot_at(update.last); at = events_.next(at)) {
    update.cutter.add(events_[at], events_.token_of(at) + shift);
  }
  std::vector<NameEvent> before;
  for (std::uint32_t chunk = update.first; chunk < update.last; ++chunk) {
    const std::vector<NameEvent>& events = events_.chunk(chunk).events;
    before.insert(before.end(), events.begin(), events.end());
  }
  std::vector<EventChunk> chunks = update.cutter.finish();
  const auto count = static_cast<std::uint32_t>(chunks.size());
  const bool had_paths = events_.has_paths();
  events_.replace(update.first, update.last, std::move(chunks), shift);

  resolver_.forget();
  check_.note_chunks(update.first, update.last, count);
  const EventChange change =
      compare(std::move(before), spot_at(update.first), spot_at(update.first + count));
  // How far apart two names stand matters only within one chain.
  if (!change.removed.empty() || change.first != change.last ||
      grammar_.names.marks.has(MarkId::kAfterSeparator)) {
    check_.note_change(change, had_paths);
  }
  update_.reset();
  change_ = {};
  is_current_ = has_events_ = true;
}

EventChange NameIndex::compare(std::vector<NameEvent> before, Spot first, Spot last) {
  auto kept = before.begin();
  for (; kept != before.end() && first != last && kept->says_the_same(events_[first]); ++kept) {
    first = events_.next(first);
  }
  before.erase(before.begin(), kept);
  while (!before.empty() && first != last &&
         before.back().says_the_same(events_[events_.previous(last)])) {
    before.pop_back();
    last = events_.previous(last);
  }
  return {std::move(before), first, last};
}

}  // namespace inkling
