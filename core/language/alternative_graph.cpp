#include "core/language/alternative_graph.h"

#include <cstddef>
#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

namespace inkling {

AlternativeGraph::AlternativeGraph(const Grammar& grammar)
    : grammar_(grammar),
      kind_count_(static_cast<std::uint32_t>(grammar.tokens.size())),
      is_rewritten_(grammar.rules.size()),
      is_copied_(grammar.rules.size()),
      started_by_(grammar.tokens.size() + grammar.rules.size()) {
  for (const SyntaxRule& rule : grammar.rules) {
    add_rule(rule);
    ++rule_;
  }
  find_shortest_ways();
  find_first_symbols();
}

AlternativeGraph::NodeId AlternativeGraph::add(Node node) {
  nodes_.push_back(std::move(node));
  return static_cast<NodeId>(nodes_.size() - 1);
}

AlternativeGraph::NodeId AlternativeGraph::add_choice(Choice choice) {
  Node fork;
  for (const Branch& branch : choice.branches) fork.next.push_back(branch.start);
  if (choice.branches.size() > 1) choices_.push_back(std::move(choice));
  return add(std::move(fork));
}

// It recurses as deep as the grammar nests, which is capped.
AlternativeGraph::NodeId AlternativeGraph::add_expr(const Expr& expr, NodeId next) {
  if (expr.point == Expr::Point::kGuard) return add({.next = {next}, .is_guard = true});
  if (expr.point == Expr::Point::kNodeEnd) is_rewritten_[rule_] = is_copied_[expr.rule] = true;
  switch (expr.op) {
    case Expr::Op::kToken:
    case Expr::Op::kNotToken:
      return add({Node::Op::kToken, {next}, &expr});
    case Expr::Op::kRule:
      return add({Node::Op::kCall, {next}, &expr});
    case Expr::Op::kSequence:
      for (std::size_t i = expr.parts.size(); i-- > 0;) next = add_expr(expr.parts[i], next);
      return next;
    case Expr::Op::kChoice: {
      Choice choice{.rule = rule_, .end = add({.next = {next}})};
      for (const Expr& part : expr.parts) {
        choice.branches.push_back({add_expr(part, choice.end), part.place});
      }
      return add_choice(std::move(choice));
    }
    default: {
      const NodeId fork = add({});
      const NodeId body = add_expr(expr.parts[0], expr.op == Expr::Op::kOptional ? next : fork);
      nodes_[fork].next = {body, next};
      return expr.op == Expr::Op::kPlus ? body : fork;
    }
  }
}

void AlternativeGraph::add_rule(const SyntaxRule& rule) {
  const NodeId exit = add({Node::Op::kReturn});
  const NodeId loop = add({.next = {exit}});
  Choice operands{.rule = rule_, .is_whole_rule = true, .end = add({.next = {loop}})};
  Choice operators = operands;
  for (const Alternative& alternative : rule.alternatives) {
    const Expr& body = alternative.body;
    if (!alternative.starts_with(rule_)) {
      operands.branches.push_back({add_expr(body, operands.end), body.place});
      continue;
    }
    NodeId start = operators.end;
    for (std::size_t i = body.parts.size(); i-- > 1;) start = add_expr(body.parts[i], start);
    const Expr& last = alternative.matching_parts().back();
    const bool is_binary = last.op == Expr::Op::kRule && last.rule == rule_;
    operators.branches.push_back({start, body.place, !is_binary});
  }
  if (!operators.branches.empty()) {
    const NodeId fork = add_choice(std::move(operators));
    nodes_[loop].next.push_back(fork);
  }
  entries_.push_back(add_choice(std::move(operands)));
}

// Dijkstra's search, from the ends of the rules backwards. A call waits for its rule too.
void AlternativeGraph::find_shortest_ways() {
  std::vector<std::vector<NodeId>> waiters(nodes_.size());
  // A length, a node, and the next one on its way.
  using Offer = std::tuple<std::uint32_t, NodeId, NodeId>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    const Node& node = nodes_[id];
    for (const NodeId next : node.next) waiters[next].push_back(id);
    if (node.op == Node::Op::kCall) waiters[entries_[node.symbol->rule]].push_back(id);
    if (node.op == Node::Op::kReturn) offers.emplace(0, id, id);
  }
  while (!offers.empty()) {
    const auto [length, id, next] = offers.top();
    offers.pop();
    if (nodes_[id].shortest != kNone) continue;
    nodes_[id].shortest = length;
    nodes_[id].shortest_next = next;
    for (const NodeId waiter : waiters[id]) {
      const Node& node = nodes_[waiter];
      const NodeId after = node.op == Node::Op::kFork ? id : node.next[0];
      std::uint64_t total = nodes_[after].shortest;
      if (node.op == Node::Op::kCall) total += nodes_[entries_[node.symbol->rule]].shortest;
      if (node.op == Node::Op::kToken) ++total;
      if (total < kNone) offers.emplace(static_cast<std::uint32_t>(total), waiter, after);
    }
  }
}

void AlternativeGraph::find_first_symbols() {
  std::vector<bool> is_seen(nodes_.size());
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    const auto rule = static_cast<RuleId>(index);
    for (std::vector<NodeId> pending = {entries_[rule]}; !pending.empty();) {
      const NodeId id = pending.back();
      pending.pop_back();
      if (is_seen[id]) continue;
      is_seen[id] = true;
      const Node& node = nodes_[id];
      if (node.op == Node::Op::kToken) {
        if (node.symbol->op == Expr::Op::kNotToken) started_by_any_.push_back(rule);
        for (const KindId kind : node.symbol->kinds) started_by_[kind].push_back(rule);
        continue;
      }
      if (node.op == Node::Op::kCall) {
        started_by_[symbol_of(node.symbol->rule)].push_back(rule);
        if (nodes_[entries_[node.symbol->rule]].shortest > 0) continue;
      }
      pending.insert(pending.end(), node.next.begin(), node.next.end());
    }
  }
}

std::vector<bool> AlternativeGraph::rules_starting_with(std::uint32_t symbol,
                                                        std::uint64_t& work) const {
  std::vector<RuleId> pending;
  const auto add_rules = [&](const std::vector<RuleId>& rules) {
    pending.insert(pending.end(), rules.begin(), rules.end());
    work += rules.size();
  };
  add_rules(started_by_[symbol]);
  if (is_kind(symbol)) {
    add_rules(started_by_any_);
    const std::optional<Special>& special = grammar_.tokens[symbol].special;
    if (special && special->soft_as) add_rules(started_by_[*special->soft_as]);
  }
  std::vector<bool> starts(entries_.size());
  work += starts.size() / 8;
  while (!pending.empty()) {
    const RuleId rule = pending.back();
    pending.pop_back();
    if (starts[rule]) continue;
    starts[rule] = true;
    add_rules(started_by_[symbol_of(rule)]);
  }
  return starts;
}

}  // namespace inkling
