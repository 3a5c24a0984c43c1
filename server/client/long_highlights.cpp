#include "server/client/long_highlights.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "core/analysis/highlights.h"
#include "core/text/text.h"

namespace inkling {
namespace {

constexpr Offset kLongHighlightBytes = 8 << 10;

std::optional<Highlight> highlight_holding(const Snapshot& snapshot, Offset offset) {
  const std::vector<Highlight> found = find_highlights(snapshot, {offset, offset + 1});
  return found.empty() ? std::nullopt : std::optional(found.front());
}

bool starts_line(char before, char byte) {
  return before == '\n' || (before == '\r' && byte != '\n');
}

// Those that start after a line end in the range, and before its last byte. Where lines are too
// long to find their ends, they are few.
Range whole_lines_in(const Text& text, Range range) {
  const Offset searched = std::min(range.size(), kLongHighlightBytes);
  const std::string head = text.slice({range.start, range.start + searched});
  const std::string tail = text.slice({range.end - searched, range.end});
  const auto first = std::ranges::adjacent_find(head, starts_line);
  const auto last = std::adjacent_find(
      tail.rbegin(), tail.rend(), [](char byte, char before) { return starts_line(before, byte); });
  if (first == head.end() || last == tail.rend()) return {};
  const Offset start = range.start + static_cast<Offset>(first - head.begin()) + 1;
  const Offset end = range.end - static_cast<Offset>(last - tail.rbegin()) - 1;
  return start < end ? Range{start, end} : Range{};
}

}  // namespace

void LongHighlights::note_edit(Change edit) {
  const Offset shift = edit.new_end - edit.old_end;
  std::vector<Stretch> kept;
  for (const auto& [range, old_start, token_class] : stretches_) {
    const Range before{range.start, std::clamp(edit.start, range.start, range.end)};
    const Range after{std::clamp(edit.old_end, range.start, range.end), range.end};
    if (before.size() >= kLongHighlightBytes / 2) kept.push_back({before, old_start, token_class});
    if (after.size() >= kLongHighlightBytes / 2) {
      kept.push_back({{after.start + shift, after.end + shift},
                      old_start + (after.start - range.start),
                      token_class});
    }
  }
  stretches_ = std::move(kept);
}

std::vector<Change> LongHighlights::narrow(const Snapshot& snapshot,
                                           const std::vector<Change>& changes) {
  std::vector<Change> narrowed;
  // What the changes so far have added to the text. The sum wraps.
  Offset shift = 0;
  for (Change rest : changes) {
    const auto first = std::ranges::upper_bound(stretches_, rest.start, {},
                                                [](const Stretch& one) { return one.range.end; });
    for (const Stretch& stretch : std::span(first, stretches_.end())) {
      if (stretch.range.start >= rest.new_end) break;
      const Range lines = whole_lines_in(
          snapshot.text,
          {std::max(stretch.range.start, rest.start), std::min(stretch.range.end, rest.new_end)});
      const auto now = lines.empty() ? std::nullopt : highlight_holding(snapshot, lines.start);
      if (!now || now->range.end < lines.end || now->token_class != stretch.token_class) continue;
      const Offset old_start = stretch.old_start + (lines.start - stretch.range.start) + shift;
      // Where text repeats itself, a change may have been placed elsewhere than its edit.
      if (old_start < rest.start || old_start + lines.size() > rest.old_end) continue;
      narrowed.push_back({rest.start, old_start, lines.start});
      shift += lines.start - old_start;
      rest = {lines.end, rest.old_end + (lines.start - old_start), rest.new_end};
    }
    narrowed.push_back(rest);
    shift += rest.new_end - rest.old_end;
  }
  remember(snapshot, changes);
  return narrowed;
}

void LongHighlights::remember(const Snapshot& snapshot, const std::vector<Change>& changes) {
  std::vector<Stretch> stretches;
  auto old = stretches_.begin();
  const auto add = [&](Range range, TokenClass token_class) {
    if (!stretches.empty() && stretches.back().range.end > range.start) return;
    stretches.push_back({range, range.start, token_class});
  };
  for (const Change change : changes) {
    for (; old != stretches_.end() && old->range.start < change.new_end; ++old) {
      if (old->range.end <= change.start) add(old->range, old->token_class);
    }
    // Every long highlight holds one of these offsets.
    for (Offset at = change.start + kLongHighlightBytes - 1; at < change.new_end;
         at += kLongHighlightBytes) {
      const std::uint32_t index = snapshot.tokens.index_after(at);
      if (index == snapshot.tokens.size()) break;
      if (snapshot.tokens.at(index).range().size() < kLongHighlightBytes) continue;
      const std::optional<Highlight> found = highlight_holding(snapshot, at);
      if (!found || found->range.size() < kLongHighlightBytes) continue;
      add(found->range, found->token_class);
      at = found->range.end - 1;
    }
  }
  for (; old != stretches_.end(); ++old) add(old->range, old->token_class);
  stretches_ = std::move(stretches);
}

}  // namespace inkling
