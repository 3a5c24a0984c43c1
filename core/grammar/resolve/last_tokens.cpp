#include "core/grammar/resolve/last_tokens.h"

#include <algorithm>
#include <optional>

#include "core/grammar/resolve/check_syntax.h"

namespace inkling {

LastTokens::LastTokens(const Grammar& grammar)
    : grammar_(grammar), may_be_empty_(rules_that_may_be_empty(grammar.rules)) {}

LastTokens::Ending LastTokens::of(const Expr& expr) {
  is_last_.assign(grammar_.tokens.size(), false);
  is_reached_.assign(grammar_.rules.size(), false);
  steps_ += is_last_.size();
  Ending ending{.may_be_empty = collect(expr)};
  while (!pending_.empty()) {
    const SyntaxRule& rule = grammar_.rules[pending_.back()];
    pending_.pop_back();
    for (const Alternative& alternative : rule.alternatives) collect(alternative.body);
  }
  for (std::size_t kind = 0; kind < is_last_.size(); ++kind) {
    const std::optional<Special>& special = grammar_.tokens[kind].special;
    if (is_last_[kind] || (special && special->soft_as && is_last_[*special->soft_as])) {
      ending.kinds.push_back(static_cast<KindId>(kind));
    }
  }
  return ending;
}

// True if `expr` may match no token, so that what comes before it can be last too.
bool LastTokens::collect(const Expr& expr) {
  steps_ += 1 + expr.kinds.size();
  bool may_be_empty = false;
  switch (expr.op) {
    case Expr::Op::kSequence:
      return std::all_of(expr.parts.rbegin(), expr.parts.rend(),
                         [&](const Expr& part) { return collect(part); });
    case Expr::Op::kChoice:
      for (const Expr& part : expr.parts) may_be_empty |= collect(part);
      break;
    case Expr::Op::kOptional:
    case Expr::Op::kStar:
    case Expr::Op::kPlus:
      return collect(expr.parts[0]) || expr.op != Expr::Op::kPlus;
    case Expr::Op::kToken:
      for (const KindId kind : expr.kinds) is_last_[kind] = true;
      break;
    case Expr::Op::kNotToken:
      steps_ += is_last_.size() * (1 + expr.kinds.size());
      for (std::size_t kind = kNewlineKind; kind < is_last_.size(); ++kind) {
        if (std::ranges::count(expr.kinds, kind) == 0) is_last_[kind] = true;
      }
      break;
    case Expr::Op::kRule:
      if (!is_reached_[expr.rule]) pending_.push_back(expr.rule);
      is_reached_[expr.rule] = true;
      return may_be_empty_[expr.rule];
  }
  return may_be_empty;
}

}  // namespace inkling
