// Measures how far each guard looks, and reports those that look too far or can never hold.
#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/grammar/guards.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

// A guard is judged again and again while parsing, so it must stay small with its rules spelled
// out.
constexpr std::size_t kMaxGuardParts = 10'000;
// The search for guards that never hold gives up after this many steps.
constexpr std::size_t kMaxGuardSearchSteps = 2'000'000;

class GuardMeter {
 public:
  explicit GuardMeter(const Grammar& grammar) : grammar_(grammar) {}

  // The most tokens that can lie before the end of `expr`, given that for its start.
  std::uint32_t measure(const Expr& expr, std::uint32_t before, std::size_t depth) {
    if (++parts_ > kMaxGuardParts || depth > 2 * kMaxGrammarDepth) {
      complaint = "this guard is too large with its rules spelled out";
    }
    if (expr.op == Expr::Op::kStar || expr.op == Expr::Op::kPlus) complaint = kUnbounded;
    if (!complaint.empty()) return before;
    if (expr.op == Expr::Op::kRule) return measure_rule(expr.rule, before, depth);
    const bool is_token = expr.op == Expr::Op::kToken || expr.op == Expr::Op::kNotToken;
    if (is_token || expr.point == Expr::Point::kGuard) reach = std::max(reach, before + 1);
    if (expr.point == Expr::Point::kGuard) {
      measure(grammar_.guards[expr.index].ahead, before, depth + 1);
    }
    std::uint32_t after = before + (is_token ? 1 : 0);
    for (const Expr& part : expr.parts) {
      after = std::max(after,
                       measure(part, expr.op == Expr::Op::kSequence ? after : before, depth + 1));
    }
    return after;
  }

  std::uint32_t reach = 1;
  std::string complaint;

 private:
  static constexpr const char* kUnbounded =
      "a guard looks at a few tokens, so it cannot hold a repeat or a rule that calls itself; "
      "alternatives look as far as they need without one";

  std::uint32_t measure_rule(RuleId rule, std::uint32_t before, std::size_t depth) {
    if (!open_rules_.insert(rule).second) complaint = kUnbounded;
    std::uint32_t after = before;
    for (const Alternative& alternative : grammar_.rules[rule].alternatives) {
      after = std::max(after, measure(alternative.body, before, depth + 1));
    }
    open_rules_.erase(rule);
    return after;
  }

  const Grammar& grammar_;
  std::size_t parts_ = 0;
  std::set<RuleId> open_rules_;
};

// Looks for a token that lets some guards hold and that can start what follows them. In doubt,
// there is one.
class DeadGuardFinder {
 public:
  DeadGuardFinder(Reading& reading, const Grammar& grammar)
      : reading_(reading), grammar_(grammar) {}

  void check(const Expr& expr) {
    for (const Expr& part : expr.parts) check(part);
    const std::span<const Expr> parts = expr.parts;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      if (parts[at].point != Expr::Point::kGuard || !is_worth_a_warning(parts[at])) continue;
      if (!can_pass(parts.subspan(at, 1))) {
        reading_.warning(parts[at].place, "this guard can never hold");
      } else if (expr.op == Expr::Op::kSequence && !can_pass(parts.subspan(at)) &&
                 can_pass(parts.subspan(at + 1))) {
        reading_.warning(parts[at].place,
                         "this guard can never hold, given what must come after it");
      }
    }
  }

 private:
  // `!()` is how one says "never" on purpose.
  bool is_worth_a_warning(const Expr& point) const {
    const Guard& guard = grammar_.guards[point.index];
    const bool is_never = guard.negated && guard.ahead.op == Expr::Op::kSequence &&
                          guard.ahead.parts.empty() && guard.ahead.point == Expr::Point::kNone;
    return !is_never && reading_.conventions(point.place).warns_of_dead_parts;
  }

  bool can_pass(std::span<const Expr> parts) {
    for (std::size_t kind = 0; kind < grammar_.tokens.size(); ++kind) {
      if (kind == kInvalidKind) continue;
      for (const Spacing spacing : {kSpaced, kTouching, kLineBreak}) {
        if (kind == kEndOfInputKind && spacing != kLineBreak) continue;
        next_ = {static_cast<KindId>(kind), spacing};
        if (enter(parts, 0) != Entry::kBarred) return true;
      }
    }
    return false;
  }

  // What a part does with the next token. A later one is better.
  enum class Entry : std::uint8_t { kBarred, kPasses, kTakes };

  Entry enter(std::span<const Expr> parts, std::size_t depth) {
    for (const Expr& part : parts) {
      if (const Entry entry = enter(part, depth + 1); entry != Entry::kPasses) return entry;
    }
    return Entry::kPasses;
  }

  Entry enter(const Expr& expr, std::size_t depth) {
    if (++steps_ > kMaxGuardSearchSteps || depth > kMaxGrammarDepth) return Entry::kTakes;
    if (expr.point == Expr::Point::kGuard) {
      const GuardVerdict verdict = judge_guard(grammar_, grammar_.guards[expr.index], {&next_, 1});
      return verdict == GuardVerdict::kFails ? Entry::kBarred : Entry::kPasses;
    }
    switch (expr.op) {
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return matches_kind(grammar_, expr, next_.kind) ? Entry::kTakes : Entry::kBarred;
      case Expr::Op::kSequence:
        return enter(expr.parts, depth);
      case Expr::Op::kRule:
        return enter_rule(expr.rule, depth);
      default:
        break;
    }
    const bool is_optional = expr.op == Expr::Op::kOptional || expr.op == Expr::Op::kStar;
    Entry best = is_optional ? Entry::kPasses : Entry::kBarred;
    for (const Expr& part : expr.parts) best = std::max(best, enter(part, depth + 1));
    return best;
  }

  Entry enter_rule(RuleId rule, std::size_t depth) {
    Entry best = Entry::kBarred;
    bool has_operators = false;
    for (const Alternative& alternative : grammar_.rules[rule].alternatives) {
      if (alternative.starts_with(rule)) {
        has_operators = true;
      } else if (best != Entry::kTakes) {
        best = std::max(best, enter(alternative.body, depth + 1));
      }
    }
    return has_operators && best == Entry::kPasses ? Entry::kTakes : best;
  }

  Reading& reading_;
  const Grammar& grammar_;
  TokenAhead next_;
  std::size_t steps_ = 0;
};

}  // namespace

void check_guards(Draft& draft) {
  Grammar& grammar = draft.grammar;
  if (grammar.guards.empty() || grammar.rules.empty()) return;
  for (Guard& guard : grammar.guards) {
    if (draft.reading.has_too_many_problems()) return;
    GuardMeter meter(grammar);
    meter.measure(guard.ahead, 0, 0);
    if (meter.complaint.empty() && meter.reach > kMaxGuardReach) {
      meter.complaint = "this guard looks at " + std::to_string(meter.reach) +
                        " tokens: the limit is " + std::to_string(kMaxGuardReach);
    }
    if (!meter.complaint.empty()) draft.reading.error(guard.place, meter.complaint);
    guard.reach = meter.reach;
  }
  if (draft.reading.sources.has_errors()) return;
  DeadGuardFinder finder(draft.reading, grammar);
  for (const SyntaxRule& rule : grammar.rules) {
    for (const Alternative& alternative : rule.alternatives) finder.check(alternative.body);
  }
}

}  // namespace inkling
