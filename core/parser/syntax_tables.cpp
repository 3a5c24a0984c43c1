#include "core/parser/syntax_tables.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <ranges>
#include <utility>

namespace inkling {

// Builds states back to front: each piece is given the state that follows it and returns its own
// first state, so the graph has no jumps. It recurses as deep as the grammar nests, which is
// capped.
class SyntaxCompiler {
 public:
  explicit SyntaxCompiler(SyntaxTables& tables) : tables_(tables), grammar_(tables.grammar()) {
    for (std::size_t kind = 0; kind < grammar_.tokens.size(); ++kind) {
      const std::optional<Special>& special = grammar_.tokens[kind].special;
      if (special && special->soft_as) soft_kinds_.push_back(static_cast<KindId>(kind));
    }
  }

  void compile() {
    tables_.rules_.resize(grammar_.rules.size() + 1);
    for (const SyntaxRule& rule : grammar_.rules) {
      compile_rule(rule);
      ++rule_;
    }
    SyntaxTables::Rule& root = tables_.rules_.back();
    root.exit = add({.op = Op::kAccept});
    root.entry = add_call({.op = Expr::Op::kRule, .rule = grammar_.start_rule}, root.exit);
    link_operator_loops();
  }

 private:
  using Op = SyntaxState::Op;

  SyntaxStateId add(SyntaxState state) {
    state.rule = rule_;
    tables_.states_.push_back(state);
    return static_cast<SyntaxStateId>(tables_.states_.size() - 1);
  }

  void set_branches(SyntaxStateId choice, const std::vector<SyntaxBranch>& branches) {
    tables_.states_[choice].first_branch = static_cast<std::uint32_t>(tables_.branches_.size());
    tables_.states_[choice].branch_count = static_cast<std::uint32_t>(branches.size());
    tables_.branches_.insert(tables_.branches_.end(), branches.begin(), branches.end());
  }

  SyntaxStateId add_choice(const std::vector<SyntaxBranch>& branches) {
    if (branches.size() == 1) return branches.front().target;
    const SyntaxStateId choice = add({.op = Op::kChoice});
    set_branches(choice, branches);
    return choice;
  }

  SyntaxStateId add_match(const Expr& token, SyntaxStateId next) {
    KindSet set{.kinds = token.kinds, .negated = token.op == Expr::Op::kNotToken};
    std::ranges::sort(set.kinds);
    set.kinds.erase(std::ranges::unique(set.kinds).begin(), set.kinds.end());
    const auto [entry, is_new] = set_ids_.try_emplace(
        {set.negated, set.kinds}, static_cast<std::uint32_t>(tables_.sets_.size()));
    if (is_new) {
      for (const KindId soft : soft_kinds_) {
        if (!set.negated && !std::ranges::binary_search(set.kinds, soft) &&
            std::ranges::binary_search(set.kinds, *grammar_.tokens[soft].special->soft_as)) {
          set.as_names.push_back(soft);
        }
      }
      tables_.sets_.push_back(std::move(set));
    }
    return add({.op = Op::kMatch, .role = token.role, .next = next, .set = entry->second});
  }

  SyntaxStateId add_call(const Expr& call, SyntaxStateId next, std::uint32_t precedence = 0) {
    SyntaxState state{.op = Op::kResume,
                      .is_operand = precedence > 0,
                      .callee = call.rule,
                      .role = call.role,
                      .next = next,
                      .precedence = precedence};
    state.next = add(state);
    state.op = Op::kCall;
    state.role.reset();
    const SyntaxStateId id = add(state);
    tables_.rules_[call.rule].callers.push_back(id);
    return id;
  }

  SyntaxStateId add_sequence(std::span<const Expr> parts, SyntaxStateId next) {
    for (std::size_t i = parts.size(); i-- > 0;) next = add_expr(parts[i], next);
    return next;
  }

  static const Expr* as_lone_token(const Expr* expr) {
    while (expr->op == Expr::Op::kSequence && expr->parts.size() == 1) expr = &expr->parts.front();
    return expr->op == Expr::Op::kToken ? expr : nullptr;
  }

  // Neighbouring alternatives of one token become one set, as keyword lists run to thousands.
  // With %soft they stay apart, since their order says which reading wins.
  SyntaxStateId add_alternatives(const std::vector<const Expr*>& alternatives, SyntaxStateId next) {
    std::vector<SyntaxBranch> branches;
    for (std::size_t i = 0; i < alternatives.size();) {
      const Expr* token = soft_kinds_.empty() ? as_lone_token(alternatives[i]) : nullptr;
      if (token == nullptr) {
        branches.push_back({add_expr(*alternatives[i++], next)});
        continue;
      }
      Expr merged{.op = Expr::Op::kToken, .role = token->role};
      while (token != nullptr && token->role == merged.role) {
        merged.kinds.insert(merged.kinds.end(), token->kinds.begin(), token->kinds.end());
        token = ++i < alternatives.size() ? as_lone_token(alternatives[i]) : nullptr;
      }
      branches.push_back({add_match(merged, next)});
    }
    return add_choice(branches);
  }

  SyntaxStateId add_repeat(const Expr& repeat, SyntaxStateId next) {
    const bool loops = repeat.op != Expr::Op::kOptional;
    const SyntaxStateId choice = add({.op = Op::kChoice});
    const SyntaxStateId body = add_expr(repeat.parts.front(), loops ? choice : next);
    std::vector<SyntaxBranch> branches = {{body, loops}, {next}};
    if (repeat.lazy) std::swap(branches[0], branches[1]);
    set_branches(choice, branches);
    return repeat.op == Expr::Op::kPlus ? body : choice;
  }

  SyntaxStateId add_expr(const Expr& expr, SyntaxStateId next) {
    switch (expr.op) {
      case Expr::Op::kSequence:
        return add_sequence(expr.parts, next);
      case Expr::Op::kChoice: {
        std::vector<const Expr*> alternatives;
        alternatives.reserve(expr.parts.size());
        for (const Expr& part : expr.parts) alternatives.push_back(&part);
        return add_alternatives(alternatives, next);
      }
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return add_match(expr, next);
      case Expr::Op::kRule:
        return add_call(expr, next);
      default:
        return add_repeat(expr, next);
    }
  }

  bool is_self_call(const Expr& expr) const {
    return expr.op == Expr::Op::kRule && expr.rule == rule_;
  }

  bool is_left_recursive(const Alternative& alternative) const {
    return !alternative.body.parts.empty() && is_self_call(alternative.body.parts.front());
  }

  void compile_rule(const SyntaxRule& rule) {
    const SyntaxStateId exit = add({.op = Op::kReturn});
    tables_.rules_[rule_].exit = exit;
    if (std::ranges::any_of(rule.alternatives, [&](auto& a) { return is_left_recursive(a); })) {
      compile_operators(rule, exit);
      return;
    }
    std::vector<const Expr*> bodies;
    bodies.reserve(rule.alternatives.size());
    for (const Alternative& alternative : rule.alternatives) bodies.push_back(&alternative.body);
    tables_.rules_[rule_].entry = add_alternatives(bodies, exit);
  }

  void compile_operators(const SyntaxRule& rule, SyntaxStateId exit) {
    const SyntaxStateId loop = add({.op = Op::kOperators});
    std::vector<SyntaxBranch> operands;
    std::vector<SyntaxBranch> binaries;
    std::vector<SyntaxBranch> suffixes;
    auto precedence = static_cast<std::uint32_t>(rule.alternatives.size());
    for (const Alternative& alternative : rule.alternatives) {
      std::span<const Expr> parts = alternative.body.parts;
      const bool has_left = is_left_recursive(alternative);
      const bool has_right = parts.size() > 1 && is_self_call(parts.back());
      SyntaxStateId next = loop;
      if (has_right) {
        const bool binds_left = has_left && !alternative.right_associative;
        next = add_call(parts.back(), loop, precedence + (binds_left ? 1 : 0));
        parts = parts.first(parts.size() - 1);
      }
      next = add_sequence(parts.subspan(has_left ? 1 : 0), next);
      if (has_left) {
        next = add({.op = Op::kWrap, .role = parts.front().role, .next = next});
        if (parts.front().role)
          tables_.has_left_roles_ = tables_.rules_[rule_].has_left_role = true;
        (has_right ? binaries : suffixes).push_back({next, true, precedence});
      } else {
        operands.push_back({next});
      }
      --precedence;
    }
    // Where both fit, ANTLR prefers a binary operator to a suffix, whatever their order.
    binaries.insert(binaries.end(), suffixes.begin(), suffixes.end());
    binaries.push_back({exit});
    set_branches(loop, binaries);
    tables_.rules_[rule_].operators = loop;
    tables_.rules_[rule_].entry = add_choice(operands);
  }

  // Gives each call of a left-recursive rule a copy of the loop that knows its precedence.
  void link_operator_loops() {
    for (const SyntaxTables::Rule& rule : tables_.rules_) {
      if (rule.operators == kNoSyntaxState) continue;
      std::map<std::uint32_t, SyntaxStateId> copies;
      for (const SyntaxStateId call : rule.callers) {
        const SyntaxStateId resume = tables_.states_[call].next;
        SyntaxState copy = tables_.states_[rule.operators];
        copy.op = Op::kChoice;
        copy.precedence = tables_.states_[resume].precedence;
        copy.loop = rule.operators;
        rule_ = copy.rule;
        if (!copies.contains(copy.precedence)) copies[copy.precedence] = add(copy);
        tables_.states_[resume].loop = copies[copy.precedence];
      }
    }
  }

  SyntaxTables& tables_;
  const Grammar& grammar_;
  RuleId rule_ = 0;
  std::vector<KindId> soft_kinds_;
  std::map<std::pair<bool, std::vector<KindId>>, std::uint32_t> set_ids_;
};

SyntaxTables::SyntaxTables(std::shared_ptr<const Grammar> grammar) : grammar_(std::move(grammar)) {
  SyntaxCompiler(*this).compile();
  link_predecessors();
  mark_nullable();
  index_matchers();
}

void SyntaxTables::link_predecessors() {
  const auto for_each_edge = [this](auto visit) {
    for (SyntaxStateId id = 0; id < states_.size(); ++id) {
      if (states_[id].next != kNoSyntaxState) visit(id, states_[id].next);
      // The copies of an operator loop are entered only through their kOperators.
      if (states_[id].loop != kNoSyntaxState) continue;
      for (const SyntaxBranch& branch : branches(states_[id])) visit(id, branch.target);
    }
  };
  first_predecessor_.assign(states_.size() + 1, 0);
  for_each_edge([this](SyntaxStateId, SyntaxStateId to) { ++first_predecessor_[to]; });
  std::partial_sum(first_predecessor_.begin(), first_predecessor_.end(),
                   first_predecessor_.begin());
  predecessors_.resize(first_predecessor_.back());
  for_each_edge([this](SyntaxStateId from, SyntaxStateId to) {
    predecessors_[--first_predecessor_[to]] = from;
  });
}

void SyntaxTables::mark_nullable() {
  std::vector<SyntaxStateId> pending;
  const auto consider = [&](SyntaxStateId id) {
    SyntaxState& state = states_[id];
    if (state.nullable || state.op == SyntaxState::Op::kMatch) return;
    if (state.op == SyntaxState::Op::kCall &&
        !(is_nullable(state.callee) && states_[state.next].nullable)) {
      return;
    }
    state.nullable = true;
    pending.push_back(id);
  };
  for (const Rule& rule : rules_) consider(rule.exit);
  while (!pending.empty()) {
    const SyntaxStateId id = pending.back();
    pending.pop_back();
    std::ranges::for_each(predecessors(id), consider);
    const Rule& rule = rules_[states_[id].rule];
    if (rule.entry == id) std::ranges::for_each(rule.callers, consider);
  }
}

void SyntaxTables::index_matchers() {
  matchers_.resize(std::size_t{stop_kind()} + 1);
  for (SyntaxStateId id = 0; id < states_.size(); ++id) {
    if (states_[id].op != SyntaxState::Op::kMatch) continue;
    const KindSet& kinds = set(states_[id]);
    if (kinds.negated) {
      negated_matchers_.push_back(id);
      continue;
    }
    for (const KindId kind : kinds.kinds) matchers_[kind].push_back(id);
    for (const KindId kind : kinds.as_names) matchers_[kind].push_back(id);
  }
}

bool SyntaxTables::matches(const SyntaxState& match, KindId kind) const {
  const KindSet& kinds = set(match);
  const bool listed = std::ranges::binary_search(kinds.kinds, kind);
  if (kinds.negated) return !listed && kind != kEndOfInputKind && kind != stop_kind();
  return listed || std::ranges::binary_search(kinds.as_names, kind);
}

std::vector<SyntaxStateId> SyntaxTables::matchers(KindId kind) const {
  std::vector<SyntaxStateId> result = matchers_[kind];
  for (const SyntaxStateId id : negated_matchers_) {
    if (matches(states_[id], kind)) result.push_back(id);
  }
  return result;
}

}  // namespace inkling
