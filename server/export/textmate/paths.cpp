#include "server/export/textmate/paths.h"

#include <algorithm>
#include <set>

#include "core/text/utf8.h"

namespace inkling::textmate {
namespace {

constexpr std::size_t kLongestRegex = 100'000;
// Bytes of regular expressions that one graph may make on the way.
constexpr std::size_t kMostWritten = 50'000'000;
constexpr std::uint32_t kNoBlock = UINT32_MAX;

// For each node, a number that it shares with those that have the same paths to a goal. `kNoBlock`
// if it has none. This is Moore's algorithm.
std::vector<std::uint32_t> find_blocks(const Graph& graph,
                                       const std::vector<std::uint32_t>& goals) {
  std::vector<std::vector<std::uint32_t>> sources(graph.size());
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    for (const auto& [letter, target] : graph[node]) sources[target].push_back(node);
  }
  std::vector<std::uint32_t> blocks(graph.size(), kNoBlock);
  std::vector<std::uint32_t> useful = goals;
  for (const std::uint32_t goal : goals) blocks[goal] = 1;
  for (std::size_t i = 0; i < useful.size(); ++i) {
    for (const std::uint32_t source : sources[useful[i]]) {
      if (blocks[source] != kNoBlock) continue;
      blocks[source] = 0;
      useful.push_back(source);
    }
  }
  for (std::size_t count = 0;;) {
    std::map<std::vector<std::uint32_t>, std::uint32_t> numbers;
    std::vector<std::uint32_t> finer = blocks;
    for (const std::uint32_t node : useful) {
      std::vector<std::uint32_t> key = {blocks[node]};
      for (const auto& [letter, target] : graph[node]) {
        if (blocks[target] != kNoBlock) key.insert(key.end(), {letter, blocks[target]});
      }
      finer[node] = numbers.try_emplace(std::move(key), numbers.size()).first->second;
    }
    blocks = std::move(finer);
    if (std::exchange(count, numbers.size()) == numbers.size()) return blocks;
  }
}

// Takes nodes out one by one, the cheapest first, and puts what led through each on the edges.
class Elimination {
 public:
  explicit Elimination(std::uint32_t count) : entry(count), exit(count + 1), nodes_(count + 2) {}

  void connect(std::uint32_t from, std::uint32_t to, const Regex& regex) {
    Regex& edge = from == to ? nodes_[from].loop : nodes_[from].out[to];
    edge |= regex;
    written_ += regex.size();
    if (edge.size() > kLongestRegex || written_ > kMostWritten) throw TooIntricate();
    if (from != to) nodes_[to].in.insert(from);
  }

  Regex run() {
    std::set<std::pair<std::size_t, std::uint32_t>> queue;
    for (std::uint32_t node = 0; node < entry; ++node) queue.emplace(cost_of(node), node);
    while (!queue.empty()) {
      const auto [cost, node] = *queue.begin();
      queue.erase(queue.begin());
      if (const std::size_t now = cost_of(node); now > cost) {
        queue.emplace(now, node);
      } else {
        remove(node);
      }
    }
    return nodes_[entry].out[exit];
  }

  const std::uint32_t entry;
  const std::uint32_t exit;

 private:
  struct Node {
    std::set<std::uint32_t> in;
    std::map<std::uint32_t, Regex> out;
    Regex loop;
  };

  // The text that would be written twice. Several ways out can share one group.
  std::size_t cost_of(std::uint32_t id) const {
    const Node& node = nodes_[id];
    std::size_t cost = node.loop.size() * (node.in.size() * node.out.size() - 1);
    for (const std::uint32_t from : node.in) {
      cost += nodes_[from].out.at(id).size() * (node.out.size() - 1);
    }
    for (const auto& [to, regex] : node.out) cost += regex.size() * (node.in.size() - 1);
    return cost;
  }

  void remove(std::uint32_t id) {
    const Node node = std::move(nodes_[id]);
    for (const auto& [to, regex] : node.out) nodes_[to].in.erase(id);
    for (const std::uint32_t from : node.in) {
      Regex way_in = std::move(nodes_[from].out.extract(id).mapped());
      if (!node.loop.is_impossible()) way_in = way_in.then(node.loop.repeated("*"));
      for (const auto& [to, way_out] : node.out) connect(from, to, way_in.then(way_out));
    }
  }

  std::vector<Node> nodes_;
  std::size_t written_ = 0;
};

}  // namespace

PathWriter::PathWriter(const Alphabet& alphabet, std::span<const CharSet> sets)
    : ranges_(alphabet.size()) {
  std::set<char32_t> cuts = {0, '\n', '\n' + 1, '\r', '\r' + 1, kLastCodePoint + 1};
  for (const CharSet& set : sets) {
    for (const CharRange range : set.ranges()) cuts.insert({range.first, range.last + 1});
  }
  char32_t first = 0;
  for (const char32_t cut : cuts) {
    if (cut > 0) ranges_[alphabet.letter_of(first)].push_back({first, cut - 1});
    first = cut;
  }
}

const Regex& PathWriter::one_of(const std::vector<Letter>& letters) {
  const auto [found, is_new] = written_.try_emplace(letters);
  if (!is_new) return found->second;
  std::vector<CharRange> ranges;
  for (const Letter letter : letters) {
    ranges.insert(ranges.end(), ranges_[letter].begin(), ranges_[letter].end());
  }
  return found->second = Regex::of(CharSet(std::move(ranges)));
}

Regex PathWriter::paths_to(const Graph& graph, const std::vector<std::uint32_t>& goals) {
  const std::vector<std::uint32_t> blocks = find_blocks(graph, goals);
  if (blocks[0] == kNoBlock) return {};
  std::map<std::uint32_t, std::uint32_t> examples;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    if (blocks[node] != kNoBlock) examples.try_emplace(blocks[node], node);
  }
  Elimination elimination(static_cast<std::uint32_t>(examples.size()));
  elimination.connect(elimination.entry, blocks[0], Regex::empty_text());
  for (const std::uint32_t goal : goals) {
    elimination.connect(blocks[goal], elimination.exit, Regex::empty_text());
  }
  for (const auto& [block, node] : examples) {
    std::map<std::uint32_t, std::vector<Letter>> letters;
    for (const auto& [letter, target] : graph[node]) {
      if (blocks[target] != kNoBlock) letters[blocks[target]].push_back(letter);
    }
    for (const auto& [to, some] : letters) elimination.connect(block, to, one_of(some));
  }
  return elimination.run();
}

}  // namespace inkling::textmate
