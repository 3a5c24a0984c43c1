#include "core/parser/tree/tree_walk.h"

namespace inkling {

TreeWalk::TreeWalk(const SyntaxTables& tables, const SpanList& spans, std::size_t index)
    : tables_(tables), spans_(spans), index_(index) {
  const SpanSum before = spans.at(index).before;
  position_ = before.tokens;
  for (const SyntaxStateId resume : spans.frames_before(index, before.pushes)) push(resume, 0);
}

void TreeWalk::find_starts() {
  std::size_t unknown = open_.size();
  TreeWalk earlier(tables_, spans_, 0);
  TreeVisitor deaf;
  const auto play_pusher = [&](const SpanList::Entry& pusher, std::uint32_t left) {
    const Span& span = *pusher.item;
    // One more node stands for those that the span leaves alone.
    earlier.open_.assign(1, {});
    for (const SyntaxStateId resume : span.popped()) earlier.push(resume, 0);
    earlier.position_ = position_ - pusher.before.tokens - span.totals.tokens;
    earlier.play(span, deaf);
    for (; left > 0; --left) open_[--unknown].start = earlier.open_[left].start;
  };
  spans_.for_each_pusher(index_, static_cast<std::uint32_t>(open_.size()), play_pusher);
}

void TreeWalk::skip_inside(std::size_t depth) {
  const bool wraps = tables_.rules()[open_[depth].call->callee].operators != kNoSyntaxState;
  const std::size_t pops = open_.size() - depth - (wraps ? 1 : 0);
  if (pops == 0) return;
  const SpanList::Entry next =
      spans_.find_from(index_, [pops](const SpanSum& sum) { return sum.pops >= pops; });
  index_ = next.index;
  position_ += next.before.tokens;
  open_.resize(open_.size() - next.before.pops);
  for (const SyntaxStateId resume : spans_.frames_before(index_, next.before.pushes)) {
    push(resume, position_);
  }
}

}  // namespace inkling
