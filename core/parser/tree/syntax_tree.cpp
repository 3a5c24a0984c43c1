#include "core/parser/tree/syntax_tree.h"

#include <algorithm>
#include <utility>

#include "core/parser/tree/definitions.h"
#include "core/parser/tree/span.h"
#include "core/parser/tree/tree_walk.h"

namespace inkling {
namespace {

// Reorders nodes that were listed children first, and sets their depths. `first_inside[i]` is the
// first node of node `i`'s subtree.
std::vector<SyntaxNode> to_pre_order(std::vector<SyntaxNode> items,
                                     const std::vector<std::size_t>& first_inside) {
  std::vector<SyntaxNode> ordered(items.size());
  std::vector<std::size_t> around;
  for (std::size_t i = items.size(); i-- > 0;) {
    while (!around.empty() && around.back() > i) around.pop_back();
    items[i].depth = static_cast<std::uint32_t>(around.size());
    ordered[first_inside[i] + around.size()] = items[i];
    around.push_back(first_inside[i]);
  }
  return ordered;
}

struct NodeLister : TreeVisitor {
  void open() { firsts.push_back(nodes.size()); }
  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
    nodes.push_back({.rule = node.call->callee, .tokens = {node.start, end}});
    first_inside.push_back(firsts.back());
    if (wrap == nullptr) firsts.pop_back();
  }

  std::vector<SyntaxNode> nodes;
  std::vector<std::size_t> first_inside;
  std::vector<std::size_t> firsts;
};

struct PathFinder : TreeVisitor {
  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* /*wrap*/) {
    const SyntaxRange tokens{node.start, end};
    if (tokens.contains(wanted)) outward.push_back({.rule = node.call->callee, .tokens = tokens});
  }

  std::uint32_t wanted = 0;
  std::vector<SyntaxNode> outward;
};

struct RoleFinder : TreeVisitor {
  void token(const OpenNode& node, std::uint32_t token, const SyntaxState& match, bool as_name) {
    if (wanted.contains(token)) {
      roles[token - wanted.start] = {node.role ? node.role : match.role, as_name};
    }
  }
  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
    if (wrap == nullptr || !wrap->role || node.role || node.start >= wanted.end) return;
    while (!operands.empty() && operands.back().first.start >= node.start) operands.pop_back();
    operands.emplace_back(SyntaxRange{node.start, end}, *wrap->role);
  }

  SyntaxRange wanted;
  std::vector<Role> roles;
  // Left operands that have a class, which is known only after them. None holds another.
  std::vector<std::pair<SyntaxRange, TokenClass>> operands;
};

struct MendedNodeFinder : TreeVisitor {
  void missing(const OpenNode& node, const SyntaxState& /*match*/) { starts.push_back(node.start); }

  std::vector<std::uint32_t> starts;
};

struct UnfinishedNodeFinder : TreeVisitor {
  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match, bool) {
    if (token != wanted) return;
    SyntaxStateId rest = match.next;
    for (auto node = walk.open_nodes().rbegin(); node != walk.open_nodes().rend() && !start;
         ++node) {
      if (!tables.state(rest).nullable) start = node->start;
      rest = node->call->next;
    }
  }

  const SyntaxTables& tables;
  const TreeWalk& walk;
  std::uint32_t wanted = 0;
  std::optional<std::uint32_t> start;
};

struct RemarkFinder : TreeVisitor {
  void remark(const OpenNode& node, std::uint32_t end, std::uint32_t remark) {
    if (remarks[remark].severity == severity) found.push_back({remark, {node.start, end}});
  }

  const std::vector<Remark>& remarks;
  Severity severity;
  std::vector<RemarkedNode> found;
};

// Plays on until no open node is one that `matters`, skipping what lies inside those.
template <typename Visitor, typename Predicate>
void finish_open_nodes(TreeWalk& walk, Visitor& visitor, Predicate matters) {
  for (std::size_t count = walk.open_nodes().size(); !walk.is_done(); walk.play_span(visitor)) {
    count = std::min(count, walk.open_nodes().size());
    while (count > 0 && !matters(walk.open_nodes()[count - 1])) --count;
    if (count == 0) return;
    walk.skip_inside(count - 1);
  }
}

}  // namespace

std::uint64_t SyntaxTree::node_count() const {
  return spans_.total().nodes;
}

std::vector<SyntaxNode> SyntaxTree::nodes() const {
  NodeLister lister;
  lister.nodes.reserve(node_count());
  lister.first_inside.reserve(node_count());
  TreeWalk(tables_, spans_, 0).play_until(Deadline::never(), lister);
  return to_pre_order(std::move(lister.nodes), lister.first_inside);
}

std::vector<SyntaxNode> SyntaxTree::path_at(std::uint32_t token) const {
  const SpanList::Entry span = spans_.holding(token);
  if (span.item == nullptr) return {};
  TreeWalk walk(tables_, spans_, span.index);
  walk.find_starts();
  PathFinder finder{.wanted = token};
  walk.play_span(finder);
  finish_open_nodes(walk, finder, [token](const OpenNode& node) { return node.start <= token; });
  std::vector<SyntaxNode> path(finder.outward.rbegin(), finder.outward.rend());
  for (std::uint32_t depth = 0; depth < path.size(); ++depth) path[depth].depth = depth;
  return path;
}

std::vector<Role> SyntaxTree::roles(SyntaxRange tokens) const {
  RoleFinder finder{.wanted = tokens, .roles = std::vector<Role>(tokens.size())};
  if (!tables_.has_roles() || tokens.empty()) return std::move(finder.roles);
  TreeWalk walk(tables_, spans_, spans_.holding(tokens.start).index);
  while (!walk.is_done() && walk.position() < tokens.end) walk.play_span(finder);
  if (tables_.has_left_roles()) {
    finish_open_nodes(walk, finder, [&](const OpenNode& node) {
      return node.start < tokens.end && tables_.rules()[node.call->callee].has_left_role;
    });
  }
  for (const auto& [operand, token_class] : finder.operands) {
    const std::uint32_t end = std::min(operand.end, tokens.end);
    for (std::uint32_t token = std::max(operand.start, tokens.start); token < end; ++token) {
      finder.roles[token - tokens.start].token_class = token_class;
    }
  }
  return std::move(finder.roles);
}

std::vector<Definition> SyntaxTree::definitions() const {
  LabelFinder finder;
  TreeWalk(tables_, spans_, 0).play_until(Deadline::never(), finder);
  return gather_definitions(finder.finds, SIZE_MAX);
}

SyntaxErrors SyntaxTree::errors(std::size_t limit) const {
  SyntaxErrors errors;
  spans_.collect_errors(0, spans_.size(), 0, limit, errors);
  return errors;
}

std::vector<RemarkedNode> SyntaxTree::remarks(Severity severity, std::size_t limit) const {
  RemarkFinder finder{.remarks = tables_.grammar().remarks, .severity = severity};
  limit = std::min<std::size_t>(limit, remark_count(severity));
  const auto has_one = [severity](const SpanSum& sum) { return sum.remarks.of(severity) > 0; };
  for (std::size_t next = 0; finder.found.size() < limit; ++next) {
    next = spans_.find_from(next, has_one).index;
    TreeWalk walk(tables_, spans_, next);
    walk.find_starts();
    walk.play_span(finder);
  }
  finder.found.resize(limit);
  return std::move(finder.found);
}

std::uint32_t SyntaxTree::remark_count(Severity severity) const {
  return spans_.total().remarks.of(severity);
}

std::vector<std::uint32_t> SyntaxTree::starts_of_mended_nodes(std::uint32_t token,
                                                              const Mend& mend) const {
  // A repair ends its span, and several spans can end at one token.
  const std::uint32_t end = token - mend.lead + mend.removed;
  for (SpanList::Entry span = end == 0 ? spans_.at(0) : spans_.holding(end - 1);
       span.item != nullptr && span.before.tokens + span.item->totals.tokens == end;
       span = spans_.at(span.index + 1)) {
    if (!span.item->repair || span.item->repair->error.mend != mend) continue;
    TreeWalk walk(tables_, spans_, span.index);
    walk.find_starts();
    MendedNodeFinder finder;
    walk.play_span(finder);
    return std::move(finder.starts);
  }
  return {};
}

std::optional<std::uint32_t> SyntaxTree::start_of_node_unfinished_after(std::uint32_t token) const {
  const SpanList::Entry span = spans_.holding(token);
  if (span.item == nullptr) return std::nullopt;
  TreeWalk walk(tables_, spans_, span.index);
  walk.find_starts();
  UnfinishedNodeFinder finder{.tables = tables_, .walk = walk, .wanted = token};
  walk.play_span(finder);
  return finder.start;
}

std::optional<std::uint32_t> SyntaxTree::first_unread() const {
  const SpanList::Entry last = spans_.last_repair(spans_.size());
  if (last.item == nullptr || !last.item->repair->stops) return std::nullopt;
  return spans_.at(last.index).before.tokens + last.item->repair->error.token;
}

}  // namespace inkling
