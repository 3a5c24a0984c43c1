// Sets of call stacks, for following all readings of the input at once. A set is a list of top
// frames, each with the set of stacks below it. Equal sets share one id, so that ambiguity costs a
// graph and not a tree.
//
// A frame here is the state that a call goes on at. A stack ends in a reference to the parser's
// real stack, which is looked at only on demand, through a `CallStack`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/predict/call_stack.h"
#include "core/parser/predict/flat_map.h"
#include "core/parser/predict/work_budget.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

// Lists the depths that one computation looks at, so that it can be cached for all stacks that
// agree there.
class CallStackLog {
 public:
  void start(CallStack& calls);
  WorkBudget& work() const { return calls_->work(); }
  SyntaxStateId frame(std::uint32_t depth);
  // Each once, in order of first use.
  const std::vector<std::uint32_t>& depths() const { return depths_; }

 private:
  CallStack* calls_ = nullptr;
  std::vector<std::uint32_t> depths_;
  std::vector<bool> is_listed_;
};

using StackSetId = std::uint32_t;
inline constexpr StackSetId kNoStacks = 0;

struct StackEdge {
  // The real stack from depth `rest` down.
  static constexpr SyntaxStateId kReal = UINT32_MAX - 1;
  // Whatever stacks were set aside when the lookahead entered a nested construct.
  static constexpr SyntaxStateId kOuter = UINT32_MAX;

  SyntaxStateId frame = 0;
  StackSetId rest = kNoStacks;

  bool is_bottom() const { return frame >= kReal; }
  std::uint64_t hash() const { return pair_key(frame, rest); }
  auto operator<=>(const StackEdge&) const = default;
};

class StackSets {
 public:
  explicit StackSets(const SyntaxTables& tables);

  // Sorted, so the bottoms come last. Valid until the next set is made.
  std::span<const StackEdge> edges(StackSetId set) const { return pool_[set]; }
  std::uint32_t size() const { return pool_.size(); }
  std::size_t bytes() const { return pool_.bytes() + unions_.bytes() + grafts_.bytes(); }

  StackSetId single(StackEdge edge) { return intern({&edge, 1}); }
  StackSetId real(std::uint32_t depth) { return single({StackEdge::kReal, depth}); }
  StackSetId outer() { return single({StackEdge::kOuter}); }
  StackSetId unite(StackSetId a, StackSetId b, WorkBudget& work) { return unite(a, b, work, 0); }
  // `set`, with `below` in the place of its kOuter.
  StackSetId graft(StackSetId set, StackSetId below, WorkBudget& work);

  // One of its stacks can be popped down to kOuter without a token.
  bool drains(StackSetId set) const { return drains_[set]; }
  // If true, whatever input can follow with a stack of `weak` can follow with one of `strong`: that
  // is the same stack, with more frames that need no token, or fewer of one loop in a row. This
  // settles a dangling else, or an operator after `return a`, on its first token.
  bool covers(StackSetId strong, StackSetId weak, CallStackLog& calls) const;

 private:
  StackSetId intern(std::span<const StackEdge> edges);
  StackSetId unite(StackSetId a, StackSetId b, WorkBudget& work, int depth);

  const SyntaxTables& tables_;
  ListPool<StackEdge> pool_;
  FlatMap<StackSetId> unions_;
  FlatMap<StackSetId> grafts_;
  std::vector<bool> drains_;
};

}  // namespace inkling
