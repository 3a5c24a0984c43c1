// The syntax rules as a graph that keeps each written alternative apart, which the parser's tables
// do not. A left-recursive rule is `operand operator*`: precedence shapes the tree, and has no say
// in which texts match.
#pragma once

#include <cstdint>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class AlternativeGraph {
 public:
  using NodeId = std::uint32_t;
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Node {
    enum class Op : std::uint8_t { kFork, kToken, kCall, kReturn };

    Op op = Op::kFork;
    // Only a fork has other than one.
    std::vector<NodeId> next;
    // kToken, kCall
    const Expr* symbol = nullptr;
    bool is_guard = false;
    // The fewest tokens from here to the rule's end, or `kNone`; and the way that takes no more.
    std::uint32_t shortest = kNone;
    NodeId shortest_next = 0;
  };

  struct Branch {
    NodeId start = 0;
    Place place;
    // An operator with no right operand. It loses to a later one that has one.
    bool is_suffix = false;
  };

  struct Choice {
    RuleId rule = 0;
    bool is_whole_rule = false;
    // Where all its branches meet.
    NodeId end = 0;
    std::vector<Branch> branches;
  };

  explicit AlternativeGraph(const Grammar& grammar);

  const Node& node(NodeId id) const { return nodes_[id]; }
  NodeId entry_of(RuleId rule) const { return entries_[rule]; }
  const std::vector<Choice>& choices() const { return choices_; }
  // Indirect left recursion was spelled out in it, so its alternatives are not those written.
  bool is_rewritten(RuleId rule) const { return is_rewritten_[rule]; }
  // Its alternatives were copied into such a rule.
  bool is_copied(RuleId rule) const { return is_copied_[rule]; }

  // A symbol is a kind of token, or a whole rule.
  std::uint32_t symbol_of(RuleId rule) const { return kind_count_ + rule; }
  bool is_kind(std::uint32_t symbol) const { return symbol < kind_count_; }
  // By rule, whether it can start with the symbol. It adds the steps that it takes to `work`.
  std::vector<bool> rules_starting_with(std::uint32_t symbol, std::uint64_t& work) const;

 private:
  NodeId add(Node node);
  NodeId add_expr(const Expr& expr, NodeId next);
  NodeId add_choice(Choice choice);
  void add_rule(const SyntaxRule& rule);
  void find_shortest_ways();
  void find_first_symbols();

  const Grammar& grammar_;
  std::uint32_t kind_count_;
  RuleId rule_ = 0;
  std::vector<Node> nodes_;
  std::vector<NodeId> entries_;
  std::vector<Choice> choices_;
  std::vector<bool> is_rewritten_;
  std::vector<bool> is_copied_;
  // By symbol, the rules in whose own alternatives it can come first.
  std::vector<std::vector<RuleId>> started_by_;
  // Those in which `.` or `~` can.
  std::vector<RuleId> started_by_any_;
};

}  // namespace inkling
