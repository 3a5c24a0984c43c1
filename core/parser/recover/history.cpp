#include "core/parser/recover/history.h"

#include <algorithm>
#include <utility>

namespace inkling {

History::History(const SyntaxTables& tables, const ParseMachine& machine, EarlierSpans earlier)
    : tables_(tables),
      earlier_(std::move(earlier)),
      under_way_(machine.span_so_far()),
      start_(machine.position()),
      stack_(machine.stack().begin(), machine.stack().end()) {
  take(&under_way_);
}

bool History::take(const Span* span) {
  if (span == nullptr) return false;
  spans_.push_back(span);
  start_ -= span->totals.tokens;
  stack_.erase(stack_.end() - span->totals.pushes, stack_.end());
  stack_.insert(stack_.end(), span->popped().begin(), span->popped().end());
  return true;
}

std::uint32_t History::reach_back(std::uint32_t token) {
  while (start_ > token && take(earlier_())) {
  }
  return std::max(start_, token);
}

std::uint32_t History::start_of_node(std::size_t height, std::uint32_t bound) {
  const auto earliest_opened_it = [&] {
    return stack_.size() - spans_.back()->totals.pops < height;
  };
  while (!earliest_opened_it()) {
    if (start_ <= bound || !take(earlier_())) return bound;
  }
  SpanPlayer opener = player();
  TreeVisitor deaf;
  opener.play(*spans_.back(), deaf);
  return std::max(bound, opener.open_nodes()[height - 1].start);
}

}  // namespace inkling
