#include "core/grammar/resolve/check_syntax.h"

#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "core/grammar/declare/graph_walk.h"

namespace inkling {
namespace {

// The most that a match may hold.
enum class MatchHolds : std::uint8_t { kNothing, kGuards, kTokens };

// Finds the rules that can match with no more than that. Each part of a rule
// counts down the parts that it still waits for, so none is visited twice. In `a: b c?` with
// `b: "x"?`, the optional parts are ready at once. One completes `b`, and `b` and the other then
// `a`.
class RuleSolver {
 public:
  static std::vector<bool> solve(const std::vector<SyntaxRule>& rules, MatchHolds most) {
    RuleSolver solver(rules.size(), most);
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
      for (const Alternative& alternative : rules[rule].alternatives)
        solver.add(alternative.body, rule);
    }
    std::vector<bool> matches(rules.size());
    while (!solver.ready_.empty()) {
      const std::size_t index = solver.ready_.back();
      solver.ready_.pop_back();
      if (index < rules.size()) matches[index] = true;
      for (const std::size_t waiter : solver.nodes_[index].waiters) {
        if (--solver.nodes_[waiter].missing == 0) solver.ready_.push_back(waiter);
      }
    }
    return matches;
  }

 private:
  struct Node {
    std::ptrdiff_t missing = 1;
    std::vector<std::size_t> waiters;
  };

  RuleSolver(std::size_t rule_count, MatchHolds most) : nodes_(rule_count), most_(most) {}

  void add(const Expr& expr, std::size_t parent) {
    if (expr.op == Expr::Op::kRule) return nodes_[expr.rule].waiters.push_back(parent);
    const bool is_token = expr.op == Expr::Op::kToken || expr.op == Expr::Op::kNotToken;
    if (is_token && most_ < MatchHolds::kTokens) return;
    if (expr.point == Expr::Point::kGuard && most_ < MatchHolds::kGuards) return;
    const bool is_optional = expr.op == Expr::Op::kOptional || expr.op == Expr::Op::kStar;
    const std::size_t index = nodes_.size();
    nodes_.push_back({expr.op == Expr::Op::kChoice ? 1 : std::ssize(expr.parts), {parent}});
    if (is_optional || expr.parts.empty()) return ready_.push_back(index);
    for (const Expr& part : expr.parts) add(part, index);
  }

  // The rules come first.
  std::vector<Node> nodes_;
  std::vector<std::size_t> ready_;
  MatchHolds most_;
};

void collect_rule_calls(const Expr& expr, std::vector<GraphEdge>& calls) {
  if (expr.op == Expr::Op::kRule || expr.point == Expr::Point::kNodeEnd) {
    calls.push_back({expr.rule, expr.place});
  }
  for (const Expr& part : expr.parts) collect_rule_calls(part, calls);
}

RuleGraph call_graph(const std::vector<SyntaxRule>& rules) {
  RuleGraph calls(rules.size());
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    for (const Alternative& alternative : rules[rule].alternatives) {
      collect_rule_calls(alternative.body, calls[rule]);
    }
  }
  return calls;
}

class SyntaxChecker {
 public:
  SyntaxChecker(Reading& reading, const std::vector<SyntaxRule>& rules)
      : reading_(reading),
        rules_(rules),
        may_be_empty_(RuleSolver::solve(rules, MatchHolds::kGuards)),
        is_empty_unguarded_(RuleSolver::solve(rules, MatchHolds::kNothing)),
        left_calls_(rules.size()) {}

  void run() {
    const std::size_t problems_before = reading_.sources.problems.size();
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) check_rule(static_cast<RuleId>(rule));
    targets_first(left_calls_, [&](std::span<const std::uint32_t> cycle, const GraphEdge& edge) {
      report_cycle(cycle, edge.place);
    });
    if (reading_.has_every_rule() && reading_.sources.problems.size() == problems_before)
      warn_of_endless_rules();
  }

 private:
  // Adds the rules that can be called before a token is read. True if none need be.
  bool collect_left_calls(const Expr& expr, std::vector<GraphEdge>& calls) const {
    const auto visit = [&](const Expr& part) { return collect_left_calls(part, calls); };
    switch (expr.op) {
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return false;
      case Expr::Op::kRule:
        calls.push_back({expr.rule, expr.place});
        return may_be_empty_[expr.rule];
      case Expr::Op::kChoice:
        return std::ranges::count_if(expr.parts, visit) > 0;
      case Expr::Op::kOptional:
      case Expr::Op::kStar:
        visit(expr.parts[0]);
        return true;
      default:
        return std::ranges::all_of(expr.parts, visit);
    }
  }

  void check_rule(RuleId id) {
    const SyntaxRule& rule = rules_[id];
    const auto is_self = [&](const Expr& expr) {
      return expr.op == Expr::Op::kRule && expr.rule == id;
    };
    bool has_operand = false;
    for (const Alternative& alternative : rule.alternatives) {
      const Expr& body = alternative.body;
      const bool is_operator = alternative.starts_with(id);
      check_loops(body);
      if (is_operator) {
        check_operator(id, body);
      } else {
        has_operand = true;
        collect_left_calls(body, left_calls_[id]);
      }
      if (alternative.right_associative &&
          !(is_operator && is_self(alternative.matching_parts().back())) &&
          reading_.conventions(rule.place).warns_of_dead_parts) {
        reading_.warning(body.place,
                         "%right has no effect: this alternative does not start and end with " +
                             in_quotes(rule.name));
      }
    }
    if (!has_operand) {
      reading_.error(rule.place, in_quotes(rule.name) +
                                     " needs an alternative that does not start with itself");
    }
  }

  // The least that a match of `expr` can hold. It warns of each loop whose body needs just a guard.
  MatchHolds check_loops(const Expr& expr) {
    if (expr.point == Expr::Point::kGuard) return MatchHolds::kGuards;
    if (expr.op == Expr::Op::kToken || expr.op == Expr::Op::kNotToken) return MatchHolds::kTokens;
    if (expr.op == Expr::Op::kRule) {
      if (is_empty_unguarded_[expr.rule]) return MatchHolds::kNothing;
      return may_be_empty_[expr.rule] ? MatchHolds::kGuards : MatchHolds::kTokens;
    }
    const bool is_choice = expr.op == Expr::Op::kChoice;
    MatchHolds least = is_choice ? MatchHolds::kTokens : MatchHolds::kNothing;
    for (const Expr& part : expr.parts) {
      least = is_choice ? std::min(least, check_loops(part)) : std::max(least, check_loops(part));
    }
    if ((expr.op == Expr::Op::kStar || expr.op == Expr::Op::kPlus) &&
        least == MatchHolds::kGuards && reading_.conventions(expr.place).warns_of_dead_parts) {
      reading_.warning(expr.place,
                       "this loop could spin: its body can match with just a guard, which takes no "
                       "token; give each of its alternatives a token");
    }
    const bool is_optional = expr.op == Expr::Op::kOptional || expr.op == Expr::Op::kStar;
    return is_optional ? MatchHolds::kNothing : least;
  }

  void check_operator(RuleId id, const Expr& body) {
    std::vector<GraphEdge> calls;
    if (std::ranges::all_of(std::span(body.parts).subspan(1),
                            [&](const Expr& part) { return collect_left_calls(part, calls); })) {
      reading_.error(body.place, "this alternative could repeat for ever: it needs a token after " +
                                     in_quotes(rules_[id].name));
    } else if (may_be_empty_[id]) {
      left_calls_[id].insert(left_calls_[id].end(), calls.begin(), calls.end());
    }
  }

  void report_cycle(std::span<const std::uint32_t> cycle, Place place) {
    if (reading_.has_too_many_problems()) return;
    if (cycle.size() == 1) {
      reading_.error(place,
                     "hidden left recursion: " + in_quotes(rules_[cycle[0]].name) +
                         " may start with itself only as the plain first symbol of an alternative");
      return;
    }
    const auto name_of = [&](std::uint32_t rule) -> std::string_view { return rules_[rule].name; };
    reading_.error(
        place,
        "hidden left recursion: " + describe_cycle(cycle, name_of) +
            "; each may start with the next only as the plain first symbol of an alternative");
  }

  // Its callers cannot end either, so only a rule that closes a loop is named.
  void warn_of_endless_rules() {
    const std::vector<bool> can_end = RuleSolver::solve(rules_, MatchHolds::kTokens);
    RuleGraph endless = call_graph(rules_);
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      if (can_end[rule]) endless[rule].clear();
    }
    std::vector<bool> is_reported(rules_.size());
    targets_first(endless, [&](std::span<const std::uint32_t>, const GraphEdge& edge) {
      const SyntaxRule& rule = rules_[edge.target];
      if (is_reported[edge.target] || !reading_.conventions(rule.place).warns_of_dead_parts) return;
      is_reported[edge.target] = true;
      reading_.warning(rule.place,
                       in_quotes(rule.name) +
                           " can never end; it needs an alternative that does not lead back to it");
    });
  }

  Reading& reading_;
  const std::vector<SyntaxRule>& rules_;
  std::vector<bool> may_be_empty_;
  std::vector<bool> is_empty_unguarded_;
  RuleGraph left_calls_;
};

}  // namespace

void check_syntax(Reading& reading, const std::vector<SyntaxRule>& rules) {
  SyntaxChecker(reading, rules).run();
}

std::vector<bool> rules_that_may_be_empty(const std::vector<SyntaxRule>& rules) {
  return RuleSolver::solve(rules, MatchHolds::kGuards);
}

void warn_of_unreachable_rules(Reading& reading, const Grammar& grammar, RuleId start,
                               std::vector<std::uint32_t> also_used) {
  const std::vector<SyntaxRule>& rules = grammar.rules;
  std::vector<GraphEdge> looked_for;
  for (const Guard& guard : grammar.guards) collect_rule_calls(guard.ahead, looked_for);
  for (const GraphEdge& edge : looked_for) also_used.push_back(edge.target);
  also_used.push_back(start);
  const std::vector<bool> reached = reachable_from(call_graph(rules), std::move(also_used));
  // A rule with parameters is in use if one of its instances is. A mistake may have hidden a use.
  const bool has_errors = reading.sources.has_errors();
  std::set<std::string> used_sources;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (reached[rule] && rules[rule].is_instance) used_sources.insert(rules[rule].name);
  }
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (reached[rule] || !reading.warns_of_unused(rules[rule].place)) continue;
    if (rules[rule].is_instance && (has_errors || used_sources.contains(rules[rule].name)))
      continue;
    reading.warning(rules[rule].place, in_quotes(rules[rule].name) +
                                           " is unreachable from the start rule, " +
                                           in_quotes(rules[start].name));
  }
}

}  // namespace inkling
