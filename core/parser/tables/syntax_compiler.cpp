// Turns syntax rules into the graph of `SyntaxTables`.

#include <algorithm>
#include <map>
#include <ranges>
#include <set>
#include <utility>

#include "core/parser/tables/syntax_tables.h"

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
    link_calls();
  }

 private:
  using Op = SyntaxState::Op;

  SyntaxStateId add(SyntaxState state) {
    state.rule = rule_;
    tables_.has_roles_ |= state.role.has_value() || !soft_kinds_.empty();
    tables_.has_definitions_ |= state.defines();
    tables_.states_.push_back(state);
    return static_cast<SyntaxStateId>(tables_.states_.size() - 1);
  }

  void set_branches(SyntaxStateId choice, const std::vector<SyntaxBranch>& branches) {
    tables_.states_[choice].first_branch = static_cast<std::uint32_t>(tables_.branches_.size());
    tables_.states_[choice].branch_count = static_cast<std::uint32_t>(branches.size());
    tables_.branches_.insert(tables_.branches_.end(), branches.begin(), branches.end());
  }

  SyntaxStateId add_choice(const std::vector<SyntaxBranch>& branches, RegionId region,
                           const Expr* part = nullptr) {
    if (branches.size() == 1) return branches.front().target;
    const SyntaxStateId choice = add({.op = Op::kChoice, .region = region, .part = part});
    set_branches(choice, branches);
    return choice;
  }

  SyntaxStateId add_match(const Expr& token, SyntaxStateId next, const Expr* part) {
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
    return add({.op = Op::kMatch,
                .stands_for_name = token.stands_for_name,
                .role = token.role,
                .next = next,
                .set = entry->second,
                .region = token.region,
                .part = part});
  }

  SyntaxStateId add_call(const Expr& call, SyntaxStateId next, std::uint32_t precedence = 0) {
    SyntaxState state{.op = Op::kResume,
                      .is_operand = precedence > 0,
                      .stands_for_name = call.stands_for_name,
                      .callee = call.rule,
                      .role = call.role,
                      .next = next,
                      .precedence = precedence,
                      .region = call.region,
                      .part = rule_ < grammar_.rules.size() ? &call : nullptr};
    state.next = add(state);
    state.op = Op::kCall;
    state.role.reset();
    tables_.rules_[rule_].resumes.push_back(state.next);
    return add(state);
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
  SyntaxStateId add_alternatives(const std::vector<const Expr*>& alternatives, SyntaxStateId next,
                                 RegionId region, const Expr* part = nullptr) {
    std::vector<SyntaxBranch> branches;
    for (std::size_t i = 0; i < alternatives.size();) {
      const Expr* token = soft_kinds_.empty() ? as_lone_token(alternatives[i]) : nullptr;
      if (token == nullptr) {
        branches.push_back({add_expr(*alternatives[i++], next)});
        continue;
      }
      const Expr* const first = token;
      Expr merged{.op = Expr::Op::kToken,
                  .role = token->role,
                  .region = token->region,
                  .stands_for_name = token->stands_for_name};
      while (token != nullptr && token->role == merged.role && token->region == merged.region &&
             token->stands_for_name == merged.stands_for_name) {
        merged.kinds.insert(merged.kinds.end(), token->kinds.begin(), token->kinds.end());
        token = ++i < alternatives.size() ? as_lone_token(alternatives[i]) : nullptr;
      }
      branches.push_back({add_match(merged, next, first)});
    }
    return add_choice(branches, region, part);
  }

  SyntaxStateId add_repeat(const Expr& repeat, SyntaxStateId next) {
    const bool loops = repeat.op != Expr::Op::kOptional;
    const SyntaxStateId choice = add({.op = Op::kChoice, .region = repeat.region, .part = &repeat});
    const SyntaxStateId body = add_expr(repeat.parts.front(), loops ? choice : next);
    std::vector<SyntaxBranch> branches = {{body, loops}, {.target = next, .skips = true}};
    if (repeat.lazy) std::swap(branches[0], branches[1]);
    set_branches(choice, branches);
    return repeat.op == Expr::Op::kPlus ? body : choice;
  }

  SyntaxStateId add_wrap(const Expr& operand, RegionId region, SyntaxStateId next) {
    if (operand.role) tables_.has_left_roles_ = tables_.rules_[rule_].has_left_role = true;
    return add({.op = Op::kWrap,
                .callee = operand.rule,
                .role = operand.role,
                .next = next,
                .region = region,
                .part = &operand});
  }

  SyntaxStateId add_point(const Expr& point, SyntaxStateId next) {
    if (point.point == Expr::Point::kNodeEnd) return add_wrap(point, point.region, next);
    const Op op = point.point == Expr::Point::kGuard ? Op::kGuard : Op::kRemark;
    return add(
        {.op = op, .next = next, .index = point.index, .region = point.region, .part = &point});
  }

  SyntaxStateId guard_if_error(const Expr& body, SyntaxStateId first) {
    const bool is_error = std::ranges::any_of(body.parts, [this](const Expr& part) {
      return part.point == Expr::Point::kRemark &&
             grammar_.remarks[part.index].severity == Severity::kError;
    });
    if (!is_error) return first;
    return add({.op = Op::kGuard,
                .next = first,
                .index = tables_.written_guard(),
                .region = body.region,
                .part = &body});
  }

  SyntaxStateId add_expr(const Expr& expr, SyntaxStateId next) {
    if (expr.point != Expr::Point::kNone) return add_point(expr, next);
    switch (expr.op) {
      case Expr::Op::kSequence:
        return guard_if_error(expr, add_sequence(expr.parts, next));
      case Expr::Op::kChoice: {
        std::vector<const Expr*> alternatives;
        alternatives.reserve(expr.parts.size());
        for (const Expr& part : expr.parts) alternatives.push_back(&part);
        return add_alternatives(alternatives, next, expr.region, &expr);
      }
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return add_match(expr, next, &expr);
      case Expr::Op::kRule:
        return add_call(expr, next);
      default:
        return add_repeat(expr, next);
    }
  }

  bool is_self_call(const Expr& expr) const {
    return expr.op == Expr::Op::kRule && expr.rule == rule_;
  }

  void compile_rule(const SyntaxRule& rule) {
    const SyntaxStateId exit = add({.op = Op::kReturn, .region = rule.region});
    tables_.rules_[rule_].exit = exit;
    if (std::ranges::any_of(rule.alternatives, [&](auto& a) { return a.starts_with(rule_); })) {
      compile_operators(rule, exit);
      return;
    }
    std::vector<const Expr*> bodies;
    bodies.reserve(rule.alternatives.size());
    for (const Alternative& alternative : rule.alternatives) bodies.push_back(&alternative.body);
    tables_.rules_[rule_].entry = add_alternatives(bodies, exit, rule.region);
  }

  void compile_operators(const SyntaxRule& rule, SyntaxStateId exit) {
    const SyntaxStateId loop = add({.op = Op::kOperators, .region = rule.region});
    std::vector<SyntaxBranch> operands;
    std::vector<SyntaxBranch> binaries;
    std::vector<SyntaxBranch> suffixes;
    auto precedence = static_cast<std::uint32_t>(rule.alternatives.size());
    for (const Alternative& alternative : rule.alternatives) {
      std::span<const Expr> parts = alternative.matching_parts();
      const bool has_left = alternative.starts_with(rule_);
      const bool has_right = parts.size() > 1 && is_self_call(parts.back());
      SyntaxStateId next =
          add_sequence(std::span(alternative.body.parts).subspan(parts.size()), loop);
      if (has_right) {
        const bool binds_left = has_left && !alternative.right_associative;
        next = add_call(parts.back(), next, precedence + (binds_left ? 1 : 0));
        parts = parts.first(parts.size() - 1);
      }
      next = guard_if_error(alternative.body, add_sequence(parts.subspan(has_left ? 1 : 0), next));
      if (has_left) {
        next = add_wrap(parts.front(), rule.region, next);
        (has_right ? binaries : suffixes).push_back({next, true, precedence});
      } else {
        operands.push_back({next});
      }
      --precedence;
    }
    // Where both fit, ANTLR prefers a binary operator to a suffix, whatever their order.
    binaries.insert(binaries.end(), suffixes.begin(), suffixes.end());
    binaries.push_back({.target = exit, .skips = true});
    set_branches(loop, binaries);
    tables_.rules_[rule_].operators = loop;
    tables_.rules_[rule_].entry = add_choice(operands, rule.region);
  }

  // Gives each call its entry, and for a left-recursive rule a copy of the loop that knows the
  // call's precedence.
  void link_calls() {
    std::map<std::pair<RuleId, std::uint32_t>, SyntaxStateId> loops;
    const std::size_t count = tables_.states_.size();
    for (SyntaxStateId id = 0; id < count; ++id) {
      const SyntaxState call = tables_.states_[id];
      if (call.op != Op::kCall) continue;
      const SyntaxTables::Rule& callee = tables_.rules_[call.callee];
      tables_.states_[id].entry = callee.entry;
      if (callee.operators == kNoSyntaxState) continue;
      const auto [loop, is_new] = loops.try_emplace({call.callee, call.precedence});
      if (is_new) {
        SyntaxState copy = tables_.states_[callee.operators];
        copy.op = Op::kChoice;
        copy.precedence = call.precedence;
        copy.loop = callee.operators;
        rule_ = call.callee;
        loop->second = add(copy);
      }
      tables_.states_[call.next].loop = loop->second;
    }
  }

  SyntaxTables& tables_;
  const Grammar& grammar_;
  RuleId rule_ = 0;
  std::vector<KindId> soft_kinds_;
  std::map<std::pair<bool, std::vector<KindId>>, std::uint32_t> set_ids_;
};

// A loop such as `(a? | b)*` could go round for ever without a token. Its body is replaced by a
// copy that lacks the empty paths, and that joins the original at the first token.
class EmptyLoopRemover {
 public:
  explicit EmptyLoopRemover(SyntaxTables& tables) : tables_(tables), states_(tables.states_) {}

  bool remove() {
    std::vector<std::pair<std::uint32_t, SyntaxStateId>> new_targets;
    const std::size_t count = states_.size();
    for (SyntaxStateId head = 0; head < count; ++head) {
      if (states_[head].loop != kNoSyntaxState) continue;
      const std::uint32_t first = states_[head].first_branch;
      for (std::uint32_t i = first; i < first + states_[head].branch_count; ++i) {
        const SyntaxBranch branch = tables_.branches_[i];
        if (!branch.repeats || !reaches_without_token(branch.target, head)) continue;
        new_targets.emplace_back(i, copy_of(branch.target, head));
      }
    }
    while (!unfilled_.empty()) {
      const Copy copy = unfilled_.back();
      unfilled_.pop_back();
      fill(copy);
    }
    for (const auto& [branch, target] : new_targets) tables_.branches_[branch].target = target;
    return !new_targets.empty();
  }

 private:
  using Op = SyntaxState::Op;

  // As a `head`, it asks for just the paths that take no token.
  static constexpr SyntaxStateId kEmptyPaths = kNoSyntaxState - 1;

  // The copy stands for the paths from `original` that take a token before `head` or a return.
  struct Copy {
    SyntaxStateId id;
    SyntaxStateId original;
    SyntaxStateId head;
  };

  bool needs_token(const SyntaxState& state) const {
    return state.op == Op::kMatch || (state.op == Op::kCall && !states_[state.entry].nullable);
  }

  bool reaches_without_token(SyntaxStateId from, SyntaxStateId head) const {
    std::set<SyntaxStateId> seen;
    for (std::vector<SyntaxStateId> pending = {from}; !pending.empty();) {
      const SyntaxStateId id = pending.back();
      pending.pop_back();
      if (id == head) return true;
      const SyntaxState& state = states_[id];
      if (needs_token(state) || !seen.insert(id).second) continue;
      if (state.next != kNoSyntaxState) pending.push_back(state.next);
      for (const SyntaxBranch& branch : tables_.branches(state)) pending.push_back(branch.target);
    }
    return false;
  }

  SyntaxStateId add(const SyntaxState& state) {
    states_.push_back(state);
    return static_cast<SyntaxStateId>(states_.size() - 1);
  }

  SyntaxStateId copy_of(SyntaxStateId original, SyntaxStateId head) {
    const bool is_kept =
        head == kEmptyPaths ? states_[original].op == Op::kReturn : needs_token(states_[original]);
    if (is_kept) return original;
    const auto [copy, is_new] = copies_.try_emplace({original, head});
    if (!is_new) return copy->second;
    // Until it is filled, it is a choice with no branches: a dead end.
    copy->second = add({.op = Op::kChoice,
                        .rule = states_[original].rule,
                        .region = states_[original].region,
                        .part = states_[original].part});
    const bool is_dead = original == head || needs_token(states_[original]);
    if (!is_dead) unfilled_.push_back({copy->second, original, head});
    return copy->second;
  }

  // Goes past a call with no token. Unless guards have a say, the call can be left out.
  SyntaxStateId pass_call(SyntaxState call, SyntaxStateId head) {
    SyntaxState resume = states_[call.next];
    resume.next = copy_of(resume.next, head);
    if (states_[call.entry].always_nullable) return resume.next;
    resume.is_operand = call.is_operand = false;
    call.entry = copy_of(call.entry, kEmptyPaths);
    call.next = add(resume);
    tables_.rules_[call.rule].resumes.push_back(call.next);
    return add(call);
  }

  void fill(const Copy& copy) {
    SyntaxState state = states_[copy.original];
    std::vector<SyntaxBranch> branches;
    if (state.op == Op::kWrap || state.op == Op::kGuard || state.op == Op::kRemark) {
      state.next = copy_of(state.next, copy.head);
      states_[copy.id] = state;
      return;
    }
    if (state.op == Op::kCall) {
      const SyntaxStateId passing = pass_call(state, copy.head);
      if (copy.head != kEmptyPaths) {
        state.entry = copy_of(state.entry, kNoSyntaxState);
        branches.push_back({add(state)});
      }
      branches.push_back({passing});
    }
    for (const SyntaxBranch& branch : tables_.branches(state)) {
      if (branch.repeats && copy.head == kEmptyPaths) continue;
      branches.push_back({copy_of(branch.target, branch.repeats ? copy.original : copy.head)});
    }
    states_[copy.id].first_branch = static_cast<std::uint32_t>(tables_.branches_.size());
    states_[copy.id].branch_count = static_cast<std::uint32_t>(branches.size());
    tables_.branches_.insert(tables_.branches_.end(), branches.begin(), branches.end());
  }

  SyntaxTables& tables_;
  std::vector<SyntaxState>& states_;
  std::map<std::pair<SyntaxStateId, SyntaxStateId>, SyntaxStateId> copies_;
  std::vector<Copy> unfilled_;
};

void SyntaxTables::compile_rules() {
  SyntaxCompiler(*this).compile();
}

bool SyntaxTables::remove_empty_loops() {
  return EmptyLoopRemover(*this).remove();
}

}  // namespace inkling
