#include "core/typing/constructs.h"

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>

namespace inkling {
namespace {

constexpr std::size_t kMostConstructs = 8;
// How many rules a construct may go on past the end of.
constexpr int kMostClimbs = 2;

bool is_repeat_or_option(const Expr& expr) {
  return expr.op == Expr::Op::kOptional || expr.op == Expr::Op::kStar || expr.op == Expr::Op::kPlus;
}

}  // namespace

Constructs::Constructs(const SyntaxTables& tables, const Samples& samples)
    : tables_(tables), samples_(samples), rules_(tables.grammar().rules.size()) {
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    for (const Alternative& alternative : tables.grammar().rules[rule].alternatives) {
      add_sites({.expr = &alternative.body, .rule = static_cast<RuleId>(rule)});
    }
  }
  find_ways_in();
}

bool Constructs::can_be_empty(const Expr& expr) const {
  const auto is_empty = [this](const Expr& part) { return can_be_empty(part); };
  switch (expr.op) {
    case Expr::Op::kSequence:
    case Expr::Op::kPlus:
      return std::ranges::all_of(expr.parts, is_empty);
    case Expr::Op::kChoice:
      return std::ranges::any_of(expr.parts, is_empty);
    case Expr::Op::kRule:
      return tables_.state(tables_.rules()[expr.rule].entry).nullable;
    default:
      return is_repeat_or_option(expr);
  }
}

void Constructs::add_sites(const Site& site) {
  const auto id = static_cast<SiteId>(sites_.size());
  sites_.push_back(site);
  const Expr& expr = *site.expr;
  if (expr.stands_for_name) return;
  if (expr.op == Expr::Op::kToken && site.leads) {
    for (const KindId kind : expr.kinds) keyword_sites_[kind].push_back(id);
  }
  if (expr.op == Expr::Op::kRule) {
    rules_[site.rule].calls_made.push_back(id);
    const bool leads = site.leads && !site.is_operand;
    if (leads) rules_[expr.rule].leading_calls.push_back(id);
    // Before an operator, a rule is whole already.
    const bool is_whole = (leads && !site.is_followed) || expr.rule == site.rule;
    if (is_whole) rules_[expr.rule].is_always_followed = false;
  }

  Site inner = site;
  inner.parent = id;
  if (expr.op != Expr::Op::kSequence) {
    if (is_repeat_or_option(expr) || !site.leads) inner.is_followed = false;
    inner.is_operand = expr.op == Expr::Op::kChoice && (site.is_operand || !site.leads);
    inner.leads = true;
    for (const Expr& part : expr.parts) {
      inner.expr = &part;
      add_sites(inner);
    }
    return;
  }
  std::uint32_t total = 0;
  const Expr* last_needed = expr.parts.data();
  for (const Expr& part : expr.parts) {
    total += samples_.cost(part);
    if (!can_be_empty(part)) last_needed = &part;
  }
  for (const Expr& part : expr.parts) {
    inner.expr = &part;
    inner.surroundings = site.surroundings + total - samples_.cost(part);
    inner.is_followed = site.is_followed || &part < last_needed;
    add_sites(inner);
    inner.leads = inner.leads && can_be_empty(part);
  }
}

// Dijkstra's search, from the start rule along calls.
void Constructs::find_ways_in() {
  std::vector<std::uint32_t> costs(rules_.size(), Samples::kNoSample);
  costs[tables_.grammar().start_rule] = 0;
  std::set<std::pair<std::uint32_t, RuleId>> queue = {{0, tables_.grammar().start_rule}};
  while (!queue.empty()) {
    const auto [cost, rule] = queue.extract(queue.begin()).value();
    if (cost > costs[rule]) continue;
    for (const SiteId call : rules_[rule].calls_made) {
      const RuleId callee = sites_[call].expr->rule;
      const std::uint32_t further = cost + sites_[call].surroundings + 1;
      if (further >= costs[callee]) continue;
      costs[callee] = further;
      rules_[callee].way_in = call;
      queue.emplace(further, callee);
    }
  }
}

std::vector<Construct> Constructs::starting_with(KindId keyword) const {
  std::vector<Construct> found;
  const auto sites = keyword_sites_.find(keyword);
  if (sites == keyword_sites_.end()) return found;
  for (const SiteId site : sites->second) {
    climb(site, {.rule = sites_[site].rule}, true, kMostClimbs, found);
  }
  return found;
}

// Goes outwards to the start rule. What follows is a part of the construct while that `is_open`.
void Constructs::climb(SiteId from, Construct construct, bool is_open, int forks_left,
                       std::vector<Construct>& found) const {
  while (from != kNoSite && found.size() < kMostConstructs) {
    const Site& site = sites_[from];
    if (site.parent != kNoSite) {
      const Expr& parent = *sites_[site.parent].expr;
      is_open = is_open && site.leads && !is_repeat_or_option(parent);
      if (!is_open && construct.parts.empty()) return;
      if (parent.op == Expr::Op::kSequence) {
        std::vector<const Expr*> earlier;
        for (const Expr& part : parent.parts) {
          if (&part < site.expr) earlier.push_back(&part);
          if (&part > site.expr) (is_open ? construct.parts : construct.after).push_back(&part);
        }
        construct.before.insert(construct.before.begin(), earlier.begin(), earlier.end());
      }
      from = site.parent;
      continue;
    }
    if (site.rule == tables_.grammar().start_rule) {
      if (!construct.parts.empty()) found.push_back(std::move(construct));
      return;
    }
    const RuleUses& uses = rules_[site.rule];
    if (is_open && forks_left > 0 && uses.is_always_followed && !uses.leading_calls.empty()) {
      for (const SiteId call : uses.leading_calls) {
        climb(call, construct, true, forks_left - 1, found);
      }
      return;
    }
    is_open = false;
    from = uses.way_in;
  }
}

}  // namespace inkling
