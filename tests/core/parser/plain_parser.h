// The meaning of syntax rules, written the obvious way: try every alternative in order, and keep
// the first tree for each place that it can end. It reads the grammar, not the parser's tables.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/parser/tree/syntax_tree.h"
#include "tests/core/parser/parsed.h"

namespace inkling {

class PlainParser {
 public:
  // The token `imagined`, which is the last or the end of input, is not in the text as yet.
  PlainParser(const Grammar& grammar, const KindList& input, std::uint32_t imagined = UINT32_MAX)
      : grammar_(grammar),
        kinds_(input.kinds),
        spacings_(input.spacings),
        imagined_(imagined),
        expected_(kinds_.size() + 1) {
    const Matches matches = parse_rule(grammar.start_rule, 0, 0);
    for (const Match& match : matches) {
      expected_[match.end].insert(kEndOfInputKind);
      furthest_ = std::max(furthest_, match.end);
    }
    for (const Match& match : matches) {
      const bool may_end = match.end == kinds_.size() || !grammar.start_covers_input;
      if (match.end == furthest_ && may_end) root_ = match.trees.front();
    }
    roles.resize(kinds_.size());
    if (root_) flatten(*root_, 0, 0, std::nullopt);
  }

  bool is_valid() const { return root_.has_value(); }
  // The first token that fits no reading.
  std::uint32_t furthest() const { return furthest_; }
  std::vector<KindId> expected_at(std::uint32_t token) const {
    return {expected_[token].begin(), expected_[token].end()};
  }

  std::vector<SyntaxNode> nodes;
  std::vector<Role> roles;
  std::vector<Definition> definitions;
  std::map<Severity, std::vector<RemarkedNode>> remarks;
  // The body of a loop can be empty. Which empty nodes the tree then has is not specified.
  bool met_empty_loop = false;

 private:
  struct Tree {
    // None for a token.
    std::optional<RuleId> rule;
    SyntaxRange tokens;
    Role role;
    std::vector<Tree> children;
    // Then it is neither a node nor a token.
    std::optional<std::uint32_t> remark;
  };
  struct Match {
    std::uint32_t end = 0;
    std::vector<Tree> trees;
  };
  // In order of preference, and no two with one end.
  using Matches = std::vector<Match>;

  static void add(Matches& matches, const Matches& more) {
    for (const Match& match : more) {
      if (std::ranges::count(matches, match.end, &Match::end) == 0) matches.push_back(match);
    }
  }

  // Where a part of a guard can end.
  std::set<std::uint32_t> ends_of(const Expr& expr, std::uint32_t at) const {
    using Ends = std::set<std::uint32_t>;
    if (expr.point == Expr::Point::kGuard) return holds(expr, at) ? Ends{at} : Ends{};
    if (expr.op == Expr::Op::kToken) {
      const KindId kind = at < kinds_.size() ? kinds_[at] : kEndOfInputKind;
      const std::optional<Special>& special = grammar_.tokens[kind].special;
      const bool fits = std::ranges::any_of(expr.kinds, [&](KindId listed) {
        return listed == kind || (special && special->soft_as == listed);
      });
      return fits ? Ends{at + (at < kinds_.size() ? 1 : 0)} : Ends{};
    }
    Ends ends = expr.op == Expr::Op::kChoice ? Ends{} : Ends{at};
    for (const Expr& part : expr.parts) {
      const Ends starts = expr.op == Expr::Op::kSequence ? std::exchange(ends, {}) : Ends{at};
      for (const std::uint32_t start : starts) ends.merge(ends_of(part, start));
    }
    return ends;
  }

  bool holds(const Expr& point, std::uint32_t at) const {
    const Guard& guard = grammar_.guards[point.index];
    const Spacing spacing = at < kinds_.size() ? spacings_[at] : kLineBreak;
    return (guard.spacing & spacing) != 0 && ends_of(guard.ahead, at).empty() == guard.negated;
  }

  // Any token may follow an imagined one.
  bool may_hold(const Expr& point, std::uint32_t at) {
    bool does = holds(point, at);
    for (std::size_t kind = kFirstDeclaredKind;
         imagined_ < kinds_.size() && kind < grammar_.tokens.size(); ++kind) {
      for (const Spacing spacing : {kTouching, kSpaced, kLineBreak}) {
        kinds_.push_back(static_cast<KindId>(kind));
        spacings_.push_back(spacing);
        does |= holds(point, at);
        kinds_.pop_back();
        spacings_.pop_back();
      }
    }
    return does;
  }

  Matches pass_point(const Expr& point, Match so_far) {
    const SyntaxRange node{so_far.trees.empty() ? so_far.end : so_far.trees.front().tokens.start,
                           so_far.end};
    if (point.point == Expr::Point::kRemark) {
      so_far.trees.push_back({.tokens = node, .remark = point.index});
    } else if (point.point == Expr::Point::kNodeEnd) {
      so_far.trees = {Tree{point.rule, node, {point.role}, so_far.trees}};
    } else if (!may_hold(point, so_far.end)) {
      return {};
    }
    return {so_far};
  }

  bool is_error(const Expr& body) const {
    return std::ranges::any_of(body.parts, [this](const Expr& part) {
      return part.point == Expr::Point::kRemark &&
             grammar_.remarks[part.index].severity == Severity::kError;
    });
  }

  Matches match_token(const Expr& expr, Match so_far) {
    const std::uint32_t at = so_far.end;
    const auto listed = [&](KindId kind) { return std::ranges::count(expr.kinds, kind) > 0; };
    const bool negated = expr.op == Expr::Op::kNotToken;
    for (KindId kind = kFirstDeclaredKind; kind < static_cast<KindId>(grammar_.tokens.size());
         ++kind) {
      if (listed(kind) != negated) expected_[at].insert(kind);
    }
    if (at == kinds_.size())
      return !negated && listed(kEndOfInputKind) ? Matches{so_far} : Matches{};
    const std::optional<Special>& special = grammar_.tokens[kinds_[at]].special;
    const bool fits = listed(kinds_[at]) != negated;
    const bool as_name =
        !fits && !negated && special && special->soft_as && listed(*special->soft_as);
    if (!fits && !as_name) return {};
    so_far.trees.push_back({.tokens = {at, ++so_far.end}, .role = {expr.role, as_name}});
    furthest_ = std::max(furthest_, so_far.end);
    return {so_far};
  }

  Matches call(const Expr& expr, const Match& so_far, std::size_t precedence) {
    Matches matches = parse_rule(expr.rule, so_far.end, precedence);
    for (Match& match : matches) {
      match.trees.front().role.token_class = expr.role;
      match.trees.insert(match.trees.begin(), so_far.trees.begin(), so_far.trees.end());
    }
    return matches;
  }

  Matches sequence(std::span<const Expr> parts, const Match& so_far) {
    Matches matches = {so_far};
    for (const Expr& part : parts) {
      Matches longer;
      for (const Match& match : matches) add(longer, parse(part, match));
      matches = std::move(longer);
    }
    return matches;
  }

  Matches repeat(const Expr& expr, const Match& so_far) {
    Matches matches;
    if (expr.lazy) matches.push_back(so_far);
    for (const Match& once : parse(expr.parts.front(), so_far)) {
      if (expr.op == Expr::Op::kOptional) {
        add(matches, {once});
      } else if (once.end > so_far.end) {
        add(matches, repeat(expr, once));
      } else {
        met_empty_loop = true;
      }
    }
    add(matches, {so_far});
    return matches;
  }

  Matches parse(const Expr& expr, const Match& so_far) {
    if (expr.point != Expr::Point::kNone) return pass_point(expr, so_far);
    Matches matches;
    switch (expr.op) {
      case Expr::Op::kSequence:
        return so_far.end == imagined_ && is_error(expr) ? matches : sequence(expr.parts, so_far);
      case Expr::Op::kChoice:
        for (const Expr& part : expr.parts) add(matches, parse(part, so_far));
        return matches;
      case Expr::Op::kPlus:
        for (const Match& once : parse(expr.parts.front(), so_far))
          add(matches, repeat(expr, once));
        return matches;
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return match_token(expr, so_far);
      case Expr::Op::kRule:
        return call(expr, so_far, 0);
      default:
        return repeat(expr, so_far);
    }
  }

  struct Shape {
    bool has_left;
    bool has_right;
  };

  static Shape shape_of(const Alternative& alternative, RuleId rule) {
    const std::span<const Expr> parts = alternative.matching_parts();
    const auto is_self = [rule](const Expr& e) {
      return e.op == Expr::Op::kRule && e.rule == rule;
    };
    return {!parts.empty() && is_self(parts.front()), parts.size() > 1 && is_self(parts.back())};
  }

  // Finishes a node from one alternative, and then any operators that follow it.
  Matches parse_alternative(RuleId rule, std::size_t index, std::uint32_t start, const Match& left,
                            std::size_t least) {
    const std::vector<Alternative>& alternatives = grammar_.rules[rule].alternatives;
    const bool has_operators =
        std::ranges::any_of(alternatives, [&](auto& a) { return shape_of(a, rule).has_left; });
    const Shape shape = shape_of(alternatives[index], rule);
    if (left.end == imagined_ && is_error(alternatives[index].body)) return {};
    const std::span<const Expr> parts = alternatives[index].matching_parts();
    const auto points = std::span(alternatives[index].body.parts).subspan(parts.size());
    const bool has_operand = has_operators && shape.has_right;
    const bool binds_left = shape.has_left && !alternatives[index].right_associative;
    Matches bodies;
    for (const Match& match :
         sequence(parts.first(parts.size() - has_operand).subspan(shape.has_left), left)) {
      add(bodies, has_operand ? call(parts.back(), match, alternatives.size() - index + binds_left)
                              : Matches{match});
    }
    Matches matches;
    for (const Match& body : bodies) {
      if (shape.has_left && body.end == left.end) {
        met_empty_loop = true;
        continue;
      }
      const Tree node{.rule = rule,
                      .tokens = {start, body.end},
                      .children = sequence(points, body).front().trees};
      add(matches, parse_operators(rule, {body.end, {node}}, least));
    }
    return matches;
  }

  Matches parse_operators(RuleId rule, const Match& operand, std::size_t least) {
    const std::vector<Alternative>& alternatives = grammar_.rules[rule].alternatives;
    Matches matches;
    for (const bool binary : {true, false}) {
      for (std::size_t i = 0; i < alternatives.size() && alternatives.size() - i >= least; ++i) {
        const Shape shape = shape_of(alternatives[i], rule);
        if (!shape.has_left || shape.has_right != binary) continue;
        Match left = operand;
        left.trees.front().role.token_class = alternatives[i].body.parts.front().role;
        add(matches, parse_alternative(rule, i, left.trees.front().tokens.start, left, least));
      }
    }
    add(matches, {operand});
    return matches;
  }

  Matches parse_rule(RuleId rule, std::uint32_t start, std::size_t least) {
    const auto [known, is_new] = memo_.try_emplace({rule, start, least});
    if (!is_new) return known->second;
    Matches matches;
    for (std::size_t i = 0; i < grammar_.rules[rule].alternatives.size(); ++i) {
      if (shape_of(grammar_.rules[rule].alternatives[i], rule).has_left) continue;
      add(matches, parse_alternative(rule, i, start, {start}, least));
    }
    return known->second = matches;
  }

  void flatten(const Tree& tree, std::uint32_t depth, std::uint32_t definition_depth,
               std::optional<TokenClass> outer) {
    if (tree.remark) {
      remarks[grammar_.remarks[*tree.remark].severity].push_back({*tree.remark, tree.tokens});
      return;
    }
    if (!outer) outer = tree.role.token_class;
    if (!tree.rule) {
      roles[tree.tokens.start] = {outer, tree.role.as_name};
      return;
    }
    nodes.push_back({*tree.rule, depth, tree.tokens});
    Definition definition{.tokens = tree.tokens, .depth = definition_depth};
    for (const Tree& child : tree.children) {
      const std::optional<TokenClass> role = child.role.token_class;
      if (!role || (role->modifiers & kDefinitionModifier) == 0 || child.tokens.empty()) continue;
      if (definition.labels.empty()) definition.token_class = *role;
      definition.labels.push_back(child.tokens);
    }
    if (!definition.labels.empty()) {
      definitions.push_back(definition);
      ++definition_depth;
    }
    for (const Tree& child : tree.children) flatten(child, depth + 1, definition_depth, outer);
  }

  const Grammar& grammar_;
  std::vector<KindId> kinds_;
  std::vector<Spacing> spacings_;
  std::uint32_t imagined_;
  std::vector<std::set<KindId>> expected_;
  std::map<std::tuple<RuleId, std::uint32_t, std::size_t>, Matches> memo_;
  std::uint32_t furthest_ = 0;
  std::optional<Tree> root_;
};

}  // namespace inkling
