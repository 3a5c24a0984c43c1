#include "core/grammar/declare/graph_walk.h"

#include <algorithm>
#include <cstddef>

#include "core/text/quote.h"

namespace inkling {

std::vector<std::uint32_t> targets_first(const RuleGraph& graph, const CycleHandler& on_cycle) {
  constexpr std::size_t kUnseen = SIZE_MAX;
  constexpr std::size_t kFinished = SIZE_MAX - 1;
  std::vector<std::size_t> index_in_path(graph.size(), kUnseen);
  std::vector<std::size_t> edges_taken(graph.size());
  std::vector<std::uint32_t> path;
  std::vector<std::uint32_t> order;
  const auto enter = [&](std::uint32_t node) {
    if (index_in_path[node] != kUnseen) return;
    index_in_path[node] = path.size();
    path.push_back(node);
  };
  for (std::uint32_t root = 0; root < graph.size(); ++root) {
    enter(root);
    while (!path.empty()) {
      const std::uint32_t node = path.back();
      if (edges_taken[node] == graph[node].size()) {
        index_in_path[node] = kFinished;
        order.push_back(node);
        path.pop_back();
        continue;
      }
      const GraphEdge& edge = graph[node][edges_taken[node]++];
      if (index_in_path[edge.target] < kFinished) {
        on_cycle(std::span(path).subspan(index_in_path[edge.target]), edge);
      }
      enter(edge.target);
    }
  }
  return order;
}

std::vector<bool> reachable_from(const RuleGraph& graph, std::vector<std::uint32_t> starts) {
  std::vector<bool> reached(graph.size());
  while (!starts.empty()) {
    const std::uint32_t node = starts.back();
    starts.pop_back();
    if (reached[node]) continue;
    reached[node] = true;
    for (const GraphEdge& edge : graph[node]) starts.push_back(edge.target);
  }
  return reached;
}

std::vector<std::uint32_t> strong_components(const RuleGraph& graph) {
  constexpr std::uint32_t kNoComponent = UINT32_MAX;
  std::vector<std::vector<std::uint32_t>> sources(graph.size());
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    for (const GraphEdge& edge : graph[node]) sources[edge.target].push_back(node);
  }
  std::vector<std::uint32_t> component(graph.size(), kNoComponent);
  std::vector<std::uint32_t> order = targets_first(graph, [](auto /*cycle*/, auto /*edge*/) {});
  for (; !order.empty(); order.pop_back()) {
    for (std::vector<std::uint32_t> pending = {order.back()}; !pending.empty();) {
      const std::uint32_t node = pending.back();
      pending.pop_back();
      if (component[node] != kNoComponent) continue;
      component[node] = order.back();
      pending.insert(pending.end(), sources[node].begin(), sources[node].end());
    }
  }
  return component;
}

std::string describe_cycle(std::span<const std::uint32_t> cycle,
                           const std::function<std::string_view(std::uint32_t)>& name_of) {
  constexpr std::size_t kMostShown = 8;
  std::string text;
  for (const std::uint32_t node : cycle.first(std::min(cycle.size(), kMostShown))) {
    text += in_quotes(name_of(node)) + " -> ";
  }
  if (cycle.size() > kMostShown) text += "… -> ";
  return text + in_quotes(name_of(cycle.front()));
}

}  // namespace inkling
