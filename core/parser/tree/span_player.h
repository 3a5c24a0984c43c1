// Gets the nodes of one span back, by running the grammar with the choices that it recorded. With
//
//   list: item*
//   item: "stop" | NAME "=" NAME
//
// the text `stop a = b` is stored as "again, first, again, second, leave". Playing that tells a
// visitor: open list, open item, token, close item, open item, three tokens, close item, close
// list.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/parser/tables/syntax_tables.h"
#include "core/parser/tree/span.h"
#include "core/parser/tree/trace.h"

namespace inkling {

struct OpenNode {
  // The kResume of the call that opened it, or the kWrap that closes it.
  const SyntaxState* call = nullptr;
  std::uint32_t start = 0;
  // The outermost class around it, its own included.
  std::optional<TokenClass> role;

  bool operator==(const OpenNode&) const = default;
};

// What a walk tells. A visitor derives from this, and hides what it wants to hear.
struct TreeVisitor {
  // The parse is at this state of the innermost open node. It may be told of one twice.
  void reach(const SyntaxState& /*state*/) {}
  void open() {}
  // With `wrap`, the node becomes the left operand of a new one, which takes its place.
  void close(const OpenNode& /*node*/, std::uint32_t /*end*/, const SyntaxState* /*wrap*/) {}
  void token(const OpenNode& /*node*/, std::uint32_t /*token*/, const SyntaxState& /*match*/,
             bool /*as_name*/) {}
  // The node so far gets one of the grammar's remarks.
  void remark(const OpenNode& /*node*/, std::uint32_t /*end*/, std::uint32_t /*remark*/) {}
  // The parser matched a token that a repair had inserted.
  void missing(const OpenNode& /*node*/, const SyntaxState& /*match*/) {}
  // A repair skipped these.
  void skip(Range /*tokens*/) {}
};

class SpanPlayer {
 public:
  // The nodes of `stack` are open, and count as starting at 0.
  SpanPlayer(const SyntaxTables& tables, std::span<const SyntaxStateId> stack,
             std::uint32_t position)
      : tables_(tables), position_(position) {
    for (const SyntaxStateId resume : stack) push(resume, 0);
  }

  const std::vector<OpenNode>& open_nodes() const { return open_; }
  std::uint32_t position() const { return position_; }

  template <typename Visitor>
  void play(const Span& span, Visitor& visitor) {
    const Repair* repair = span.repair.get();
    const std::uint32_t skipped = repair != nullptr ? repair->skipped : 0;
    const std::uint32_t real_end = position_ + span.totals.tokens - skipped;
    const std::size_t height = open_.size() - span.totals.pops + span.totals.pushes;
    std::size_t matches = real_end - position_ + (repair != nullptr ? repair->inserted.size() : 0);
    TraceReader trace(span.trace());
    SyntaxStateId id = span.entry;
    while (matches > 0 || (span.accepts && id != tables_.accept())) {
      const SyntaxState& state = tables_.state(id);
      id = state.next;
      visitor.reach(state);
      switch (state.op) {
        case SyntaxState::Op::kMatch: {
          const KindSet& set = tables_.set(state);
          if (set.holds_end() && trace.read(1) != 0) break;
          const bool as_name = !set.as_names.empty() && trace.read(1) != 0;
          if (position_ < real_end) {
            visitor.token(open_.back(), position_++, state, as_name);
          } else {
            visitor.missing(open_.back(), state);
          }
          --matches;
          break;
        }
        case SyntaxState::Op::kCall:
          push(state.next, position_);
          visitor.open();
          id = state.entry;
          break;
        case SyntaxState::Op::kChoice:
        case SyntaxState::Op::kOperators:
          id = tables_.branches(state)[trace.read(state.choice_bits())].target;
          break;
        case SyntaxState::Op::kWrap:
          visitor.close({&state, open_.back().start, open_.back().role}, position_, &state);
          break;
        case SyntaxState::Op::kRemark:
          visitor.remark(open_.back(), position_, state.index);
          break;
        case SyntaxState::Op::kReturn:
          id = pop(visitor);
          break;
        default:
          break;
      }
    }
    // The step of the last token may have finished some nodes.
    assert(position_ == real_end);
    while (open_.size() > height + (repair != nullptr ? repair->abandoned : 0)) {
      id = pop(visitor);
    }
    visitor.reach(tables_.state(id));
    if (skipped > 0) visitor.skip({position_, position_ + skipped});
    position_ += skipped;
    while (open_.size() > height) pop(visitor);
    visitor.reach(tables_.state(span.exit));
  }

 protected:
  void push(SyntaxStateId resume, std::uint32_t start) {
    const SyntaxState& call = tables_.state(resume);
    open_.push_back(
        {&call, start, !open_.empty() && open_.back().role ? open_.back().role : call.role});
  }

  const SyntaxTables& tables_;
  std::uint32_t position_;
  std::vector<OpenNode> open_;

 private:
  template <typename Visitor>
  SyntaxStateId pop(Visitor& visitor) {
    const OpenNode node = open_.back();
    open_.pop_back();
    visitor.close(node, position_, nullptr);
    return node.call->next;
  }
};

}  // namespace inkling
