// Finds a tree's definitions. In
//
//   function: "fn" NAME@function.definition "(" parameters ")" block
//
// the name is a *label*, and the node around it is its definition.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/parser/tree/span_player.h"
#include "core/parser/tree/syntax_tree.h"

namespace inkling {

struct DefinitionLabel {
  SyntaxRange tokens;
  TokenClass token_class;
  // These two are known once its node has ended.
  bool is_first = false;
  SyntaxRange definition;

  bool operator==(const DefinitionLabel&) const = default;
};

struct LabelFinder : TreeVisitor {
  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match,
             bool /*as_name*/) {
    if (match.defines()) waiting.push_back({{token, token + 1}, *match.role});
  }
  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
    const SyntaxRange tokens{node.start, end};
    if (!waiting.empty() && waiting.back().tokens.start >= node.start) end_definition(tokens);
    const SyntaxState& use = wrap != nullptr ? *wrap : *node.call;
    if (use.defines() && !tokens.empty()) waiting.push_back({tokens, *use.role});
  }
  void end_definition(SyntaxRange tokens);

  // Those of the open nodes, and those of the nodes that have ended.
  std::vector<DefinitionLabel> waiting;
  std::vector<DefinitionLabel> finds;
};

// One of several ranges, and how many of them are around it.
struct Nested {
  std::size_t index = 0;
  std::uint32_t depth = 0;
};

// Puts ranges that were listed children first into pre-order. For the limit, see `keep_shallowest`.
std::vector<Nested> nest_ranges(std::span<const SyntaxRange> ranges, std::size_t limit);

// In pre-order, from all the finds of a `LabelFinder`.
std::vector<Definition> gather_definitions(std::span<const DefinitionLabel> labels,
                                           std::size_t limit);

// Of items with a `depth`, in the order of their starts within each level, at most `limit` stay.
// The deepest levels go first. If the top level alone is too long, its end goes.
template <typename Item>
void keep_shallowest(std::vector<Item>& items, std::size_t limit) {
  if (items.size() <= limit) return;
  std::vector<std::size_t> counts;
  for (const Item& item : items) {
    if (item.depth >= counts.size()) counts.resize(item.depth + 1);
    ++counts[item.depth];
  }
  std::uint32_t deepest = 0;
  // All the levels together are too many, so this ends before they do.
  for (std::size_t kept = counts[0]; kept <= limit && kept + counts[deepest + 1] <= limit;) {
    kept += counts[++deepest];
  }
  std::erase_if(items, [deepest](const Item& item) { return item.depth > deepest; });
  if (items.size() > limit) items.resize(limit);
}

}  // namespace inkling
