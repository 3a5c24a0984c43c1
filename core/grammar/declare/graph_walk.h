// A depth-first walk over rules that name one another. It keeps its own stack, so a chain of any
// length is safe, and it costs the number of edges.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/source.h"

namespace inkling {

struct GraphEdge {
  std::uint32_t target = 0;
  Place place;
};

// The edges that leave each node.
using RuleGraph = std::vector<std::vector<GraphEdge>>;
// `cycle` runs from the edge's target to the node that the edge leaves.
using CycleHandler = std::function<void(std::span<const std::uint32_t> cycle, const GraphEdge&)>;

// All nodes, each after those that it reaches, but for the edges given to `on_cycle`.
std::vector<std::uint32_t> targets_first(const RuleGraph& graph, const CycleHandler& on_cycle);

std::vector<bool> reachable_from(const RuleGraph& graph, std::vector<std::uint32_t> starts);

// For each node a number, less than their count, that it shares with just those that it reaches and
// that reach it.
std::vector<std::uint32_t> strong_components(const RuleGraph& graph);

// "a -> b -> a", cut if long.
std::string describe_cycle(std::span<const std::uint32_t> cycle,
                           const std::function<std::string_view(std::uint32_t)>& name_of);

}  // namespace inkling
