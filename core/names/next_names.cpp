#include "core/names/next_names.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "core/names/event_reader.h"

namespace inkling {
namespace {

// The most open nodes that may end before the name.
constexpr std::size_t kMostNodesLeft = 256;

// Notes where the parse stood just after one token.
struct StackAfterToken : TreeVisitor {
  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match,
             bool /*as_name*/) {
    if (token != wanted) return;
    for (const OpenNode& node : walk->open_nodes()) states.push_back(node.call);
    states.push_back(&match);
  }

  const TreeWalk* walk = nullptr;
  std::uint32_t wanted = 0;
  // For each open node, the last state that it passed.
  std::vector<const SyntaxState*> states;
};

class NextNameFinder {
 public:
  explicit NextNameFinder(const SyntaxTables& tables)
      : tables_(tables), regions_(tables.grammar().regions) {}

  std::vector<NextName> from_start() && {
    explore({.state = tables_.root()});
    return std::move(found_);
  }

  std::vector<NextName> after(const std::vector<const SyntaxState*>& stack) && {
    std::vector<RegionId> inherited = {kNoRegion};
    for (const SyntaxState* state : stack) {
      const RegionId own = innermost(state->region, kNoRegion, kNamingMarks);
      inherited.push_back(own != kNoRegion ? own : inherited.back());
    }
    std::uint32_t closed = 0;
    for (std::size_t at = stack.size();
         at-- > stack.size() - std::min(stack.size(), kMostNodesLeft);) {
      if (!explore({stack[at]->next, stack[at]->region, {inherited[at], kNoRegion, closed}})) break;
      closed += count_recorded(stack[at]->region, kNoRegion);
    }
    std::ranges::sort(found_, {}, [](const NextName& name) {
      return std::tie(name.closed, name.naming, name.within);
    });
    return std::move(found_);
  }

 private:
  struct Visit {
    SyntaxStateId state = 0;
    // The innermost region of this node that was open at the start, and still is.
    RegionId kept = kNoRegion;
    // What the nodes around this one say.
    NextName around;
    bool is_new_node = false;
  };

  RegionId innermost(RegionId region, RegionId bound, MarkSet marks) const {
    while (region != bound && !regions_[region].marks.has_any(marks)) {
      region = regions_[region].parent;
    }
    return region != bound ? region : kNoRegion;
  }

  std::uint32_t count_recorded(RegionId region, RegionId bound) const {
    std::uint32_t count = 0;
    for (; region != bound; region = regions_[region].parent) {
      count += regions_[region].marks.has_any(kRecordedMarks) ? 1 : 0;
    }
    return count;
  }

  RegionId common_region(RegionId one, RegionId other) const {
    while (one != other) {
      RegionId& later = one > other ? one : other;
      later = regions_[later].parent;
    }
    return one;
  }

  bool matches_a_name(const SyntaxState& match) const {
    const KindSet& set = tables_.set(match);
    return set.negated || std::ranges::any_of(set.kinds, [&](KindId kind) {
             return tables_.grammar().names.tokens[kind].is_name;
           });
  }

  // Whether the node can end with no token.
  bool explore(Visit first) {
    bool can_end = false;
    for (std::vector<Visit> pending = {first}; !pending.empty();) {
      Visit visit = pending.back();
      pending.pop_back();
      const SyntaxState& state = tables_.state(visit.state);
      const RegionId kept = common_region(visit.kept, state.region);
      visit.around.closed += count_recorded(std::exchange(visit.kept, kept), kept);
      NextName here = visit.around;
      if (const RegionId own = innermost(state.region, kNoRegion, kNamingMarks)) here.naming = own;
      if (const RegionId own = innermost(state.region, kept, {MarkId::kWithin})) here.within = own;
      if (state.op == SyntaxState::Op::kReturn) {
        can_end |= !visit.is_new_node;
      } else if (!seen_
                      .emplace(visit.state, here.naming, here.within, visit.is_new_node,
                               visit.is_new_node ? 0 : here.closed)
                      .second) {
        can_end |= !visit.is_new_node && state.nullable;
      } else if (state.op == SyntaxState::Op::kMatch) {
        if (matches_a_name(state)) found_.push_back(here);
      } else {
        go_on(visit, here, pending);
      }
    }
    return can_end;
  }

  void go_on(Visit visit, NextName here, std::vector<Visit>& pending) const {
    const SyntaxState& state = tables_.state(visit.state);
    const auto go_to = [&](SyntaxStateId next) {
      visit.state = next;
      pending.push_back(visit);
    };
    if (state.op == SyntaxState::Op::kCall) {
      pending.push_back({state.entry, kNoRegion, here, true});
      if (!tables_.state(state.entry).nullable) return;
    }
    if (state.next != kNoSyntaxState) go_to(state.next);
    for (const SyntaxBranch& branch : tables_.branches(state)) go_to(branch.target);
  }

  const SyntaxTables& tables_;
  const std::vector<Region>& regions_;
  std::set<std::tuple<SyntaxStateId, RegionId, RegionId, bool, std::uint32_t>> seen_;
  std::vector<NextName> found_;
};

}  // namespace

std::optional<std::vector<NextName>> find_next_names(const SyntaxTree& tree, std::uint32_t token) {
  if (token == 0) return NextNameFinder(tree.tables()).from_start();
  TreeWalk walk(tree.tables(), tree.spans(), tree.spans().holding(token - 1).index);
  StackAfterToken stack{.walk = &walk, .wanted = token - 1};
  walk.play_span(stack);
  if (stack.states.empty()) return std::nullopt;
  return NextNameFinder(tree.tables()).after(stack.states);
}

}  // namespace inkling
