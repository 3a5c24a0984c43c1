#include "core/parser/tree/span.h"

namespace inkling {

bool Span::has_same_nodes(const Span& other) const {
  const bool same_repair =
      repair && other.repair ? *repair == *other.repair : repair == other.repair;
  return entry == other.entry && accepts == other.accepts && totals.tokens == other.totals.tokens &&
         totals.pops == other.totals.pops && words == other.words && same_repair;
}

SpanList::Entry SpanList::starting_from(std::uint32_t token) const {
  if (token == 0) return at(0);
  const Entry before = holding(token - 1);
  return before.item == nullptr ? before : at(before.index + 1);
}

SpanSum SpanList::sum_of_run(std::size_t first, std::size_t last) const {
  const std::size_t count = last - first;
  return find_from(first, [count](const SpanSum& sum) { return sum.spans > count; }).before;
}

void SpanList::for_each_pusher(
    std::size_t index, std::uint32_t count,
    const std::function<void(const Entry&, std::uint32_t)>& visit) const {
  for (std::uint32_t found = 0; found < count;) {
    const Entry pusher =
        find_back(index, [found](const SpanSum& sum) { return sum.pushes > found; });
    const std::uint32_t through = (pusher.item->totals + pusher.before).pushes;
    visit(pusher, through - found);
    found = through;
  }
}

std::vector<SyntaxStateId> SpanList::frames_before(std::size_t index, std::uint32_t count) const {
  std::vector<SyntaxStateId> frames;
  for_each_pusher(index, count, [&frames](const Entry& pusher, std::uint32_t left) {
    const std::span<const SyntaxStateId> pushed = pusher.item->pushed().first(left);
    frames.insert(frames.end(), pushed.rbegin(), pushed.rend());
  });
  frames.resize(count);
  std::ranges::reverse(frames);
  return frames;
}

bool SpanList::has_outdated_repair(SyntaxRange tokens,
                                   const std::function<Clue(std::uint32_t)>& clue_now) const {
  // No span before this one has looked at them.
  const Entry first = find([&](const SpanSum& sum) { return sum.looked > tokens.start; });
  std::int64_t start = first.before.tokens;
  for (Entry repaired = next_repair(first.index); repaired.item != nullptr;
       repaired = next_repair(repaired.index + 1)) {
    start += repaired.before.tokens;
    const Repair& repair = *repaired.item->repair;
    const std::int64_t end = std::min<std::int64_t>(tokens.end, start + repair.text_end);
    for (std::int64_t token = std::max<std::int64_t>(tokens.start, start + repair.text_start);
         token < end; ++token) {
      const auto next = std::ranges::lower_bound(repair.clues, token - start, {}, &Clue::token);
      const Clue seen = next != repair.clues.end() && next->token == token - start ? *next : Clue{};
      const Clue now = clue_now(static_cast<std::uint32_t>(token));
      if (seen.margin != now.margin || seen.is_near_keyword || now.is_near_keyword) return true;
    }
    start += repaired.item->totals.tokens;
    // No later repair reaches back beyond this one.
    if (start > tokens.end) break;
  }
  return false;
}

void SpanList::collect_errors(std::size_t first, std::size_t last, std::uint32_t start,
                              std::size_t limit, SyntaxErrors& errors) const {
  const std::uint32_t total = errors.total + sum_of_run(first, last).errors;
  while (errors.total < total && errors.first.size() < limit) {
    const Entry next = find_from(first, [](const SpanSum& sum) { return sum.errors > 0; });
    start += next.before.tokens;
    collect_error(*next.item, start, limit, errors);
    start += next.item->totals.tokens;
    first = next.index + 1;
  }
  errors.total = total;
}

void collect_error(const Span& span, std::uint32_t start, std::size_t limit, SyntaxErrors& errors) {
  if (span.totals.errors == 0) return;
  ++errors.total;
  if (errors.first.size() == limit) return;
  errors.first.push_back(span.repair->error);
  errors.first.back().token += start;
}

}  // namespace inkling
