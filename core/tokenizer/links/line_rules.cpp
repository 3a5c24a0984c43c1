#include "core/tokenizer/links/line_rules.h"

#include <algorithm>
#include <optional>

namespace inkling {
namespace {

// Checks that each syntax rule closes just the brackets that it opens.
class BalanceCheck {
 public:
  BalanceCheck(const Grammar& grammar, const LineRules& lines) : grammar_(grammar), lines_(lines) {}

  bool passes() const {
    return std::ranges::all_of(grammar_.rules, [&](const SyntaxRule& rule) {
      return std::ranges::all_of(rule.alternatives, [&](const Alternative& alternative) {
        return depth_after(alternative.body, 0) == 0;
      });
    });
  }

 private:
  // Nothing if it depends on the text, or if a closer can come with no bracket open.
  using Depth = std::optional<int>;

  Depth depth_after(const Expr& expr, Depth depth) const {
    if (!depth) return depth;
    switch (expr.op) {
      case Expr::Op::kSequence:
        for (const Expr& part : expr.parts) depth = depth_after(part, depth);
        return depth;
      case Expr::Op::kChoice:
        return agreed(expr.parts, [&](const Expr& part) { return depth_after(part, depth); });
      case Expr::Op::kToken:
      case Expr::Op::kNotToken:
        return agreed(kinds_matched_by(expr, grammar_), [&](KindId kind) {
          const int after = *depth + lines_.depth_change_of(kind);
          return after < 0 ? Depth() : after;
        });
      case Expr::Op::kRule:
        return depth;
      default:
        return depth_after(expr.parts.front(), depth) == depth ? depth : Depth();
    }
  }

  template <typename Ways, typename DepthOf>
  static Depth agreed(const Ways& ways, DepthOf depth_of) {
    const Depth first = ways.empty() ? Depth() : depth_of(ways.front());
    for (std::size_t i = 1; i < ways.size(); ++i) {
      if (depth_of(ways[i]) != first) return {};
    }
    return first;
  }

  const Grammar& grammar_;
  const LineRules& lines_;
};

}  // namespace

LineRules::LineRules(const Grammar& grammar)
    : indents_(grammar.layout == Layout::kIndent),
      steps_(grammar.tokens.size(), kPlain),
      order_(grammar) {
  for (const BracketPair& pair : grammar.brackets) {
    for (const KindId kind : pair.close_kinds) {
      steps_[kind] = kCloses;
      if (pair.keeps_newlines) line_closers_.push_back(kind);
    }
  }
  for (const BracketPair& pair : grammar.brackets) {
    for (const KindId kind : pair.open_kinds) {
      // A token that both opens and closes, such as a quote, says nothing about depth.
      const bool closes = steps_[kind] == kCloses;
      steps_[kind] = closes ? kPlain : pair.keeps_newlines ? kOpensLines : kOpens;
    }
  }
  for (std::size_t kind = 0; kind < steps_.size(); ++kind) {
    if (grammar.tokens[kind].channel != Channel::kSyntax) steps_[kind] = kPlain;
    if (grammar.tokens[kind].line_end_use == LineEndUse::kEnds) steps_[kind] = kMayEndLine;
  }
  steps_[kNewlineKind] = kEndsLine;
  closes_every_bracket_ = !may_leave_text_unread(grammar) && BalanceCheck(grammar, *this).passes();
}

int LineRules::depth_change_of(KindId kind) const {
  const Step step = step_of(kind);
  return step == kOpensLines ? 1 : step <= kOpens ? step : 0;
}

bool LineRules::closes_lines(KindId kind) const {
  return std::ranges::count(line_closers_, kind) > 0;
}

bool LineRules::may_start_statement(KindId kind) const {
  if (step_of(kind) == kCloses && !closes_lines(kind)) return false;
  return order_.may_follow(kNewlineKind, kind) || order_.may_follow(kIndentKind, kind) ||
         order_.may_follow(kDedentKind, kind);
}

}  // namespace inkling
