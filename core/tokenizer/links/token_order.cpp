#include "core/tokenizer/links/token_order.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

namespace inkling {
namespace {

// Kinds times the size of the rules. A larger grammar would be slow to load, so it goes without.
constexpr std::size_t kMaxTokenOrderWork = 20'000'000;

// The syntax rules as one graph, in which a rule returns to all of its callers. It has a path for
// every valid document, and for some others.
class FollowGraph {
 public:
  using Node = std::uint32_t;
  // An edge that takes a token.
  struct Take {
    const Expr* token = nullptr;
    Node next = 0;
  };

  explicit FollowGraph(const Grammar& grammar) : nodes_(2 * grammar.rules.size()) {
    for (std::size_t rule = 0; rule < grammar.rules.size(); ++rule) {
      for (const Alternative& alternative : grammar.rules[rule].alternatives) {
        const Node first = add(alternative.body, exit_of(rule));
        nodes_[entry_of(rule)].jumps.push_back(first);
      }
    }
  }

  static Node entry_of(std::size_t rule) { return static_cast<Node>(2 * rule); }
  static Node exit_of(std::size_t rule) { return entry_of(rule) + 1; }
  std::size_t size() const { return nodes_.size(); }
  // Its token is null if the node has only jumps.
  const Take& take_at(Node node) const { return nodes_[node].take; }

  // The nodes that jumps lead to from `pending`, and the takes that `passes` allows.
  template <typename Passes>
  std::vector<Node> reach(std::vector<Node> pending, Passes passes) const {
    std::vector<bool> seen(size());
    std::vector<Node> reached;
    while (!pending.empty()) {
      const Node node = pending.back();
      pending.pop_back();
      if (seen[node]) continue;
      seen[node] = true;
      reached.push_back(node);
      const auto& [jumps, take] = nodes_[node];
      pending.insert(pending.end(), jumps.begin(), jumps.end());
      if (take.token != nullptr && passes(*take.token)) pending.push_back(take.next);
    }
    return reached;
  }
  std::vector<Node> reach(std::vector<Node> from) const {
    return reach(std::move(from), [](const Expr&) { return false; });
  }

 private:
  struct Edges {
    std::vector<Node> jumps;
    Take take;
  };

  Node add(Edges edges) {
    nodes_.push_back(std::move(edges));
    return static_cast<Node>(size() - 1);
  }

  // Returns the node at which `expr` starts, given the one that comes after it.
  Node add(const Expr& expr, Node next) {
    switch (expr.op) {
      case Expr::Op::kSequence:
        for (std::size_t i = expr.parts.size(); i-- > 0;) next = add(expr.parts[i], next);
        return next;
      case Expr::Op::kChoice: {
        Edges choice;
        for (const Expr& part : expr.parts) choice.jumps.push_back(add(part, next));
        return add(std::move(choice));
      }
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return add({.take = {&expr, next}});
      case Expr::Op::kRule:
        nodes_[exit_of(expr.rule)].jumps.push_back(next);
        return entry_of(expr.rule);
      default:
        return add_repeat(expr, next);
    }
  }

  Node add_repeat(const Expr& repeat, Node next) {
    const Node choice = add({.jumps = {next}});
    const Node body = add(repeat.parts.front(), repeat.op == Expr::Op::kOptional ? next : choice);
    nodes_[choice].jumps.push_back(body);
    return repeat.op == Expr::Op::kPlus ? body : choice;
  }

  std::vector<Edges> nodes_;
};

bool is_only(const Expr& token, KindId kind) {
  return token.op == Expr::Op::kToken && token.kinds.size() == 1 && token.kinds.front() == kind;
}

}  // namespace

std::vector<KindId> kinds_matched_by(const Expr& token, const Grammar& grammar) {
  std::vector<bool> matches(grammar.tokens.size(), token.op == Expr::Op::kNotToken);
  for (const KindId kind : token.kinds) matches[kind] = token.op == Expr::Op::kToken;
  std::vector<KindId> kinds;
  for (std::size_t kind = 0; kind < matches.size(); ++kind) {
    const std::optional<Special>& special = grammar.tokens[kind].special;
    if (matches[kind] || (special && special->soft_as && matches[*special->soft_as])) {
      kinds.push_back(static_cast<KindId>(kind));
    }
  }
  return kinds;
}

bool may_leave_text_unread(const Grammar& grammar) {
  if (grammar.rules.empty() || grammar.start_covers_input) return false;
  const std::vector<FollowGraph::Node> before_end = FollowGraph(grammar).reach(
      {FollowGraph::entry_of(grammar.start_rule)},
      [](const Expr& token) { return !is_only(token, kEndOfInputKind); });
  return std::ranges::count(before_end, FollowGraph::exit_of(grammar.start_rule)) > 0;
}

TokenOrder::TokenOrder(const Grammar& grammar) {
  const FollowGraph graph(grammar);
  const std::size_t count = grammar.tokens.size();
  if (grammar.rules.empty() || count * (count + graph.size()) > kMaxTokenOrderWork ||
      may_leave_text_unread(grammar)) {
    return;
  }

  std::vector<std::vector<KindId>> kinds_at(graph.size());
  std::vector<std::vector<FollowGraph::Node>> nodes_after(count);
  std::size_t work = 0;
  for (FollowGraph::Node node = 0; node < graph.size(); ++node) {
    const auto [token, next] = graph.take_at(node);
    if (token != nullptr) kinds_at[node] = kinds_matched_by(*token, grammar);
    for (const KindId kind : kinds_at[node]) nodes_after[kind].push_back(next);
    work += count * kinds_at[node].size();
    if (work > kMaxTokenOrderWork) return;
  }

  kind_count_ = count;
  follows_.resize(count * count);
  opens_block_.resize(count);
  for (std::size_t before = 0; before < count; ++before) {
    std::vector<FollowGraph::Node> after_line_end;
    for (const FollowGraph::Node node : graph.reach(nodes_after[before])) {
      for (const KindId after : kinds_at[node]) {
        follows_[before * count + after] = true;
        if (after == kNewlineKind) after_line_end.push_back(graph.take_at(node).next);
      }
    }
    opens_block_[before] = std::ranges::any_of(graph.reach(after_line_end), [&](auto node) {
      return std::ranges::binary_search(kinds_at[node], kIndentKind);
    });
  }
}

}  // namespace inkling
