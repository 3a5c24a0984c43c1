#include "core/analysis/closer_demand.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace inkling {
namespace {

constexpr int kMaxDemandRounds = 64;

// Follows two states through the rules: an opener is waiting for its closer, or none is.
class CloserDemand {
 public:
  CloserDemand(const Grammar& grammar, KindId opener, std::span<const KindId> closers)
      : grammar_(grammar), opener_(opener), closers_(closers), rules_(grammar.rules.size()) {}

  bool holds() {
    for (int round = 0; round < kMaxDemandRounds; ++round) {
      if (!learn()) return sees_opener_ && rules_[grammar_.start_rule].from_closed == kClosed;
    }
    return false;
  }

 private:
  // A set of states.
  using States = std::uint8_t;
  static constexpr States kClosed = 1;
  static constexpr States kOpen = 2;

  // The states that a rule can end in.
  struct Effect {
    States from_closed = 0;
    States from_open = 0;

    bool operator==(const Effect&) const = default;
  };

  // False if nothing new was learnt. Rules mostly call later ones, so it goes backwards.
  bool learn() {
    bool has_changed = false;
    for (std::size_t rule = rules_.size(); rule-- > 0;) {
      Effect effect;
      for (const Alternative& alternative : grammar_.rules[rule].alternatives) {
        effect.from_closed |= after(alternative.body, kClosed);
        effect.from_open |= after(alternative.body, kOpen);
      }
      has_changed |= std::exchange(rules_[rule], effect) != effect;
    }
    return has_changed;
  }

  States after(const Expr& expr, States before) {
    States states = 0;
    switch (expr.op) {
      case Expr::Op::kSequence:
        for (const Expr& part : expr.parts) before = after(part, before);
        return before;
      case Expr::Op::kChoice:
        for (const Expr& part : expr.parts) states |= after(part, before);
        return states;
      case Expr::Op::kToken:
        return apply(effect_of_token(expr), before);
      case Expr::Op::kNotToken:
        return apply({kClosed | kOpen, kClosed | kOpen}, before);
      case Expr::Op::kRule:
        return apply(rules_[expr.rule], before);
      default:
        // There are only two states, so a second time round adds none.
        return before | after(expr.parts.front(), before);
    }
  }

  Effect effect_of_token(const Expr& token) {
    const bool opens = std::ranges::count(token.kinds, opener_) > 0;
    const bool closes = std::ranges::find_first_of(token.kinds, closers_) != token.kinds.end();
    sees_opener_ |= opens;
    // A quote does both, in turn.
    return {opens ? kOpen : kClosed, closes ? kClosed : kOpen};
  }

  static States apply(Effect effect, States before) {
    return ((before & kClosed) != 0 ? effect.from_closed : 0) |
           ((before & kOpen) != 0 ? effect.from_open : 0);
  }

  const Grammar& grammar_;
  KindId opener_;
  std::span<const KindId> closers_;
  std::vector<Effect> rules_;
  bool sees_opener_ = false;
};

}  // namespace

bool demands_closer(const Grammar& grammar, KindId opener, std::span<const KindId> closers) {
  return !grammar.rules.empty() && CloserDemand(grammar, opener, closers).holds();
}

}  // namespace inkling
