#include "core/parser/predict/stack_sets.h"

#include <algorithm>

namespace inkling {
namespace {

// Below this depth a union keeps two edges for one frame, which bounds its recursion.
constexpr int kMaxUnionDepth = 100;
// A search for a cover gives up after this many steps. That only makes the lookahead longer.
constexpr int kCoverSteps = 600;

class CoverSearch {
 public:
  CoverSearch(const SyntaxTables& tables, const StackSets& sets, CallStackLog& calls)
      : tables_(tables), sets_(sets), calls_(calls) {}

  bool covers(StackSetId strong, StackSetId weak) {
    if (strong == weak) return true;
    return std::ranges::all_of(sets_.edges(weak), [&](StackEdge edge) {
      steps_left_ = kCoverSteps;
      return set_covers(strong, edge);
    });
  }

 private:
  bool set_covers(StackSetId strong, StackEdge weak) {
    const std::span<const StackEdge> edges = sets_.edges(strong);
    return std::ranges::binary_search(edges, weak) ||
           std::ranges::any_of(edges, [&](StackEdge edge) { return edge_covers(edge, weak); });
  }

  bool edge_covers(StackEdge strong, StackEdge weak) {
    if (strong == weak) return true;
    if (--steps_left_ < 0) return false;
    calls_.work().spend(WorkBudget::kVisit);
    const bool strong_is_real = strong.frame == StackEdge::kReal;
    const bool weak_is_real = weak.frame == StackEdge::kReal;
    if (strong_is_real && weak_is_real) return real_covers(strong.rest, weak.rest);

    const SyntaxStateId strong_top = top(strong);
    const auto rest_covers = [&](StackEdge edge) {
      return strong_is_real ? edge_covers({StackEdge::kReal, strong.rest + 1}, edge)
                            : set_covers(strong.rest, edge);
    };
    if (tables_.state(strong_top).always_nullable && rest_covers(weak)) return true;
    const SyntaxStateId weak_top = top(weak);
    if (strong_top != weak_top) return false;
    // Nothing lies below the root's frame.
    if (weak_top == tables_.accept()) return true;
    const auto holds_below_weak = [&](const auto& test) {
      return weak_is_real ? test({StackEdge::kReal, weak.rest + 1})
                          : std::ranges::all_of(sets_.edges(weak.rest), test);
    };
    if (!is_last_loop(weak_top)) return holds_below_weak(rest_covers);
    return holds_below_weak([&](StackEdge edge) { return edge_covers(strong, edge); });
  }

  // Two such frames in a row take no more than one does: `a* a*` is `a*`.
  bool is_last_loop(SyntaxStateId frame) const {
    const std::span<const SyntaxBranch> branches = tables_.branches(tables_.state(frame));
    const auto ends_rule = [this](const SyntaxBranch& branch) {
      return tables_.state(branch.target).op == SyntaxState::Op::kReturn;
    };
    return tables_.state(frame).always_nullable && !branches.empty() &&
           std::ranges::all_of(branches, [&](const SyntaxBranch& branch) {
             return branch.repeats || (branch.skips && ends_rule(branch));
           });
  }

  bool real_covers(std::uint32_t strong, std::uint32_t weak) {
    for (; strong < weak; ++strong) {
      calls_.work().spend(1);
      if (!tables_.state(calls_.frame(strong)).always_nullable) return false;
    }
    for (; weak < strong; ++weak) {
      calls_.work().spend(1);
      const SyntaxStateId frame = calls_.frame(weak);
      if (frame != calls_.frame(strong) || !is_last_loop(frame)) return false;
    }
    return true;
  }

  SyntaxStateId top(StackEdge edge) {
    return edge.is_bottom() ? calls_.frame(edge.rest) : edge.frame;
  }

  const SyntaxTables& tables_;
  const StackSets& sets_;
  CallStackLog& calls_;
  int steps_left_ = 0;
};

}  // namespace

void CallStackLog::start(CallStack& calls) {
  calls_ = &calls;
  for (const std::uint32_t depth : depths_) is_listed_[depth] = false;
  depths_.clear();
}

SyntaxStateId CallStackLog::frame(std::uint32_t depth) {
  if (depth >= is_listed_.size()) is_listed_.resize(2 * std::size_t{depth} + 1);
  if (!is_listed_[depth]) depths_.push_back(depth);
  is_listed_[depth] = true;
  return calls_->frame(depth);
}

StackSets::StackSets(const SyntaxTables& tables) : tables_(tables) {
  intern({});
}

StackSetId StackSets::intern(std::span<const StackEdge> edges) {
  const StackSetId set = pool_.intern(edges);
  if (set == drains_.size()) {
    drains_.push_back(std::ranges::any_of(edges, [this](StackEdge edge) {
      if (edge.is_bottom()) return edge.frame == StackEdge::kOuter;
      return tables_.state(edge.frame).nullable && drains(edge.rest);
    }));
  }
  return set;
}

StackSetId StackSets::unite(StackSetId a, StackSetId b, WorkBudget& work, int depth) {
  if (a > b) std::swap(a, b);
  if (a == kNoStacks || a == b) return b;
  const std::uint64_t key = pair_key(a, b);
  if (const StackSetId* known = unions_.find(key)) return *known;

  std::vector<StackEdge> merged(edges(a).size() + edges(b).size());
  merged.erase(std::ranges::set_union(edges(a), edges(b), merged.begin()).out, merged.end());
  work.spend((merged.size() + 4) * WorkBudget::kVisit);
  if (depth < kMaxUnionDepth) {
    std::size_t kept = 0;
    for (const StackEdge edge : merged) {
      if (kept > 0 && !edge.is_bottom() && merged[kept - 1].frame == edge.frame) {
        merged[kept - 1].rest = unite(merged[kept - 1].rest, edge.rest, work, depth + 1);
      } else {
        merged[kept++] = edge;
      }
    }
    merged.resize(kept);
  }
  return unions_.insert(key, intern(merged));
}

StackSetId StackSets::graft(StackSetId set, StackSetId below, WorkBudget& work) {
  std::vector<StackEdge> pushed;
  for (std::vector<StackSetId> pending = {set}; !pending.empty();) {
    const StackSetId top = pending.back();
    if (grafts_.find(pair_key(top, below)) != nullptr) {
      pending.pop_back();
      continue;
    }
    work.spend((edges(top).size() + 2) * WorkBudget::kVisit);
    pushed.clear();
    for (const StackEdge edge : edges(top)) {
      if (edge.is_bottom()) continue;
      if (const StackSetId* rest = grafts_.find(pair_key(edge.rest, below))) {
        pushed.push_back({edge.frame, *rest});
      } else {
        pending.push_back(edge.rest);
      }
    }
    if (pending.back() != top) continue;
    const bool reaches_outer = edges(top).back().is_bottom();
    std::ranges::sort(pushed);
    grafts_.insert(pair_key(top, below),
                   unite(intern(pushed), reaches_outer ? below : kNoStacks, work));
  }
  return *grafts_.find(pair_key(set, below));
}

bool StackSets::covers(StackSetId strong, StackSetId weak, CallStackLog& calls) const {
  return CoverSearch(tables_, *this, calls).covers(strong, weak);
}

}  // namespace inkling
