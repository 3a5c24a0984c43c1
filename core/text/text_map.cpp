#include "core/text/text_map.h"

#include <algorithm>
#include <utility>

namespace inkling {
namespace {

bool is_of_kind(const Run* run, Run::Kind kind) {
  return run != nullptr && run->kind == kind;
}

// Kept runs that touch are one, so that a map does not depend on the edits that made it.
void append_run(std::vector<Run>& runs, Run run) {
  if (run.host == 0) return;
  if (run.kind != Run::Kind::kKept || runs.empty() || runs.back().kind != Run::Kind::kKept) {
    return runs.push_back(run);
  }
  runs.back().inner = runs.back().host += run.host;
}

Run shortened(Run run, Offset size) {
  return size == run.host ? run : Run{Run::Kind::kKept, size, size};
}

}  // namespace

std::string inner_text_of(std::span<const Run> runs, const Text& host, Offset start) {
  std::string text;
  for (const Run& run : runs) {
    start += run.host;
    if (run.kind == Run::Kind::kHole) {
      text.append(run.inner, ' ');
    } else if (run.meant != 0) {
      text += run.meant;
    } else {
      text += host.slice({start - run.inner, start});
    }
  }
  return text;
}

Range TextMap::Part::to_host(Range range) const {
  if (host.size() != inner.size()) return host;
  const Offset shift = host.start - inner.start;
  return {std::max(range.start, inner.start) + shift, std::min(range.end, inner.end) + shift};
}

TextMap::Entry TextMap::at_host(Offset host) const {
  return runs_.find([host](const Run::Sum& sum) { return sum.host > host; });
}

TextMap::Entry TextMap::at_inner(Offset inner) const {
  return runs_.find([inner](const Run::Sum& sum) { return sum.inner > inner; });
}

std::vector<Run> TextMap::runs() const {
  std::vector<Run> all;
  all.reserve(runs_.size());
  for (std::size_t at = 0; at < runs_.size(); ++at) all.push_back(*runs_.at(at).item);
  return all;
}

Range TextMap::replace(Range host, const std::vector<Run>& runs) {
  const Range old{to_inner(host.start), to_inner(host.end)};
  const Entry first = host.start == 0 ? Entry{} : at_host(host.start - 1);
  const Entry last = at_host(host.end);
  std::vector<Run> joined;
  if (first.item != nullptr) {
    append_run(joined, shortened(*first.item, host.start - first.before.host));
  }
  for (const Run run : runs) append_run(joined, run);
  if (last.item != nullptr) {
    append_run(joined, shortened(*last.item, last.before.host + last.item->host - host.end));
  }
  runs_.replace(first.index, last.index + (last.item != nullptr ? 1 : 0), std::move(joined));
  return old;
}

Offset TextMap::to_inner(Offset host) const {
  const auto [run, index, before] = at_host(host);
  return before.inner + (is_of_kind(run, Run::Kind::kKept) ? host - before.host : 0);
}

Offset TextMap::to_host(Offset inner) const {
  Offset host = 0;
  if (inner > 0) {
    const auto [run, index, before] = at_inner(inner - 1);
    const bool is_kept = is_of_kind(run, Run::Kind::kKept);
    host = before.host + (is_kept ? inner - before.inner : run != nullptr ? run->host : 0);
    if (is_of_kind(run, Run::Kind::kHole) && index + 1 == runs_.size()) return before.host;
  }
  const auto [next, index, before] = at_host(host);
  const bool is_passed = is_of_kind(next, Run::Kind::kMargin) ||
                         (inner == 0 && is_of_kind(next, Run::Kind::kHole) && next->inner == 0);
  return is_passed ? before.host + next->host : host;
}

Range TextMap::to_host(Range inner) const {
  const Entry first = at_inner(inner.start);
  if (inner.empty() || first.item == nullptr) return {to_host(inner.start), to_host(inner.start)};
  const Entry last = at_inner(std::min(inner.end, inner_size()) - 1);
  const auto host_of = [&](const Entry& entry) {
    const auto [run, index, before] = entry;
    if (run->kind == Run::Kind::kHole) return Range{before.host, before.host};
    return Part{{before.host, before.host + run->host}, {before.inner, before.inner + run->inner}}
        .to_host(inner);
  };
  return {host_of(first).start, host_of(last).end};
}

bool TextMap::is_open_at(Offset host) const {
  const auto [run, index, before] = at_host(host);
  if (run == nullptr || run->kind == Run::Kind::kKept) return true;
  return host == before.host && run->kind != Run::Kind::kMargin;
}

std::vector<TextMap::Part> TextMap::parts_in(Range host) const {
  std::vector<Part> parts;
  for (Entry at = at_host(host.start); at.item != nullptr && at.before.host < host.end;) {
    const Run::Sum through = at.before + at.item->sum();
    if (at.item->kind == Run::Kind::kKept || at.item->kind == Run::Kind::kEscape) {
      parts.push_back({{at.before.host, through.host}, {at.before.inner, through.inner}});
    }
    if (through.host >= host.end) break;
    at = runs_.at(at.index + 1);
  }
  return parts;
}

Range TextMap::with_holes(Range host) const {
  const Entry before = host.start == 0 ? Entry{} : at_host(host.start - 1);
  const Entry after = at_host(host.end);
  if (is_of_kind(before.item, Run::Kind::kHole)) host.start = before.before.host;
  if (is_of_kind(after.item, Run::Kind::kHole)) host.end = after.before.host + after.item->host;
  return host;
}

bool TextMap::has_hole_in(Range inner) const {
  const std::uint32_t before = inner.start == 0 ? 0 : at_inner(inner.start - 1).before.holes;
  const Entry last = at_inner(inner.end);
  return last.before.holes > before || is_of_kind(last.item, Run::Kind::kHole);
}

}  // namespace inkling
