#include "core/grammar/guards.h"

#include <algorithm>
#include <bit>
#include <cstddef>

namespace inkling {
namespace {

// It recurses as deep as a guard nests, which the reader has checked.
class GuardJudge {
 public:
  GuardJudge(const Grammar& grammar, std::span<const TokenAhead> known)
      : grammar_(grammar), known_(known) {}

  GuardVerdict judge(const Guard& guard, std::size_t at) const {
    const Spacing spacing = at < known_.size() ? known_[at].spacing : kAnySpacing;
    if ((spacing & guard.spacing) == 0) return GuardVerdict::kFails;
    const Ends ends = match(guard.ahead, {1U << at, 1U << at});
    if (guard.negated ? ends.sure != 0 : ends.possible == 0) return GuardVerdict::kFails;
    const bool is_sure = guard.negated ? ends.possible == 0 : ends.sure != 0;
    return is_sure && (spacing & ~guard.spacing) == 0 ? GuardVerdict::kHolds : GuardVerdict::kOpen;
  }

 private:
  // Where a match can end, with a bit for each count of tokens.
  struct Ends {
    std::uint32_t possible = 0;
    std::uint32_t sure = 0;

    void add(Ends more) {
      possible |= more.possible;
      sure |= more.sure;
    }
  };

  Ends match(const Expr& expr, Ends from) const {
    if (from.possible == 0) return from;
    if (expr.point == Expr::Point::kGuard || expr.op == Expr::Op::kToken ||
        expr.op == Expr::Op::kNotToken) {
      return match_at_each(expr, from);
    }
    if (expr.op == Expr::Op::kSequence) {
      for (const Expr& part : expr.parts) from = match(part, from);
      return from;
    }
    Ends ends = expr.op == Expr::Op::kOptional ? from : Ends{};
    for (const Expr& part : expr.parts) ends.add(match(part, from));
    if (expr.op != Expr::Op::kRule) return ends;
    for (const Alternative& alternative : grammar_.rules[expr.rule].alternatives) {
      ends.add(match(alternative.body, from));
    }
    return ends;
  }

  Ends match_at_each(const Expr& expr, Ends from) const {
    Ends ends;
    for (std::uint32_t left = from.possible; left != 0; left &= left - 1) {
      const auto at = static_cast<std::size_t>(std::countr_zero(left));
      Ends more = match_at(expr, at);
      if ((from.sure >> at & 1) == 0) more.sure = 0;
      ends.add(more);
    }
    return ends;
  }

  Ends match_at(const Expr& expr, std::size_t at) const {
    const std::uint32_t here = 1U << at;
    if (expr.point == Expr::Point::kGuard) {
      const GuardVerdict verdict = judge(grammar_.guards[expr.index], at);
      return {verdict == GuardVerdict::kFails ? 0 : here,
              verdict == GuardVerdict::kHolds ? here : 0};
    }
    if (at >= known_.size()) return {here << 1, 0};
    if (!matches_kind(grammar_, expr, known_[at].kind)) return {};
    const std::uint32_t end = known_[at].kind == kEndOfInputKind ? here : here << 1;
    return {end, end};
  }

  const Grammar& grammar_;
  std::span<const TokenAhead> known_;
};

}  // namespace

GuardVerdict judge_guard(const Grammar& grammar, const Guard& guard,
                         std::span<const TokenAhead> known) {
  return GuardJudge(grammar, known).judge(guard, 0);
}

bool matches_kind(const Grammar& grammar, const Expr& token, KindId kind) {
  const auto is_listed = [&](KindId one) {
    return std::ranges::find(token.kinds, one) != token.kinds.end();
  };
  if (token.op == Expr::Op::kNotToken) return kind != kEndOfInputKind && !is_listed(kind);
  const std::optional<Special>& special = grammar.tokens[kind].special;
  return is_listed(kind) || (special && special->soft_as && is_listed(*special->soft_as));
}

}  // namespace inkling
