#include "core/parser/tree/tree_walk.h"

namespace inkling {

TreeWalk::TreeWalk(const SyntaxTables& tables, const SpanList& spans, std::size_t index)
    : SpanPlayer(tables, spans.frames_before(index, spans.at(index).before.pushes),
                 spans.at(index).before.tokens),
      spans_(spans),
      index_(index) {}

// Plays each span that opened some of the nodes, from the innermost out.
void TreeWalk::find_starts() {
  std::size_t unknown = open_.size();
  TreeVisitor deaf;
  const auto play_pusher = [&](const SpanList::Entry& pusher, std::uint32_t left) {
    const Span& span = *pusher.item;
    // The root stands for all the nodes that the span leaves alone.
    std::vector<SyntaxStateId> stack = {tables_.state(tables_.root()).next};
    stack.insert(stack.end(), span.popped().begin(), span.popped().end());
    SpanPlayer earlier(tables_, stack, position_ - pusher.before.tokens - span.totals.tokens);
    earlier.play(span, deaf);
    for (; left > 0; --left) open_[--unknown].start = earlier.open_nodes()[left].start;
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
