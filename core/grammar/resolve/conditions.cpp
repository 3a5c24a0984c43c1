// Turns the symbols of `after` and `inside` into kinds, and reports the conditions that cannot mean
// what their author wants.
#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/grammar/resolve/draft.h"
#include "core/grammar/resolve/last_tokens.h"

namespace inkling {
namespace {

// Past this, the search for tokens that never match ends with no warning.
constexpr std::size_t kMaxStepsForUnmatchedTokens = 5'000'000;

using ConditionOp = TokenCondition::Op;

bool all_hold_for(const TokenRule& rule, ConditionOp op, KindId kind) {
  return std::ranges::all_of(rule.conditions, [&](const TokenCondition& condition) {
    return condition.op != op || condition.holds_for(kind);
  });
}

class ConditionResolver {
 public:
  explicit ConditionResolver(Draft& draft)
      : reading_(draft.reading),
        grammar_(draft.grammar),
        tokens_(draft.tokens),
        last_tokens_(draft.grammar),
        can_be_last_(tokens_.size()),
        is_opener_(tokens_.size()) {
    for (std::size_t id = 0; id < grammar_.rules.size(); ++id) {
      rule_ids_.emplace(grammar_.rules[id].name, id);
    }
    can_be_last_[kNewlineKind] = grammar_.layout != Layout::kFree;
    for (const Mode& mode : grammar_.modes) {
      for (const KindId kind : mode.rules) {
        can_be_last_[kind] = grammar_.tokens[kind].channel == Channel::kSyntax;
      }
      if (mode.text) can_be_last_[*mode.text] = true;
    }
    for (const BracketPair& pair : grammar_.brackets) {
      for (const KindId kind : pair.open_kinds) is_opener_[kind] = can_be_last_[kind];
    }
    for (const BracketPair& pair : grammar_.brackets) {
      for (const KindId kind : pair.close_kinds) is_opener_[kind] = false;
    }
  }

  void run() && {
    for (std::size_t kind = 0; kind < tokens_.size(); ++kind) {
      for (const ConditionDeclaration& written : tokens_.origin(kind).conditions) {
        if (reading_.is_exhausted()) return;
        tokens_.rule(kind).conditions.push_back(resolve(written));
      }
    }
    // After a mistake, the lists of kinds are too short to judge by.
    if (reading_.sources.has_errors()) return;
    for (std::size_t kind = 0; kind < tokens_.size(); ++kind) {
      refuse_if_impossible(static_cast<KindId>(kind), ConditionOp::kAfter);
      refuse_if_impossible(static_cast<KindId>(kind), ConditionOp::kInside);
    }
    if (reading_.sources.has_errors()) return;
    steps_before_warnings_ = last_tokens_.steps();
    for (const SyntaxRule& rule : grammar_.rules) {
      for (const Alternative& alternative : rule.alternatives) warn_of_unmatched(alternative.body);
    }
  }

 private:
  TokenCondition resolve(const ConditionDeclaration& written) {
    TokenCondition condition{written.op, written.negated};
    for (const Term& symbol : written.symbols) {
      const std::size_t steps = last_tokens_.steps();
      const std::vector<KindId> kinds =
          written.op == ConditionOp::kAfter ? last_kinds_of(symbol) : openers_of(symbol);
      // The walk is charged too, so that thousands of them cannot take minutes.
      const std::size_t cost = kinds.size() * sizeof(KindId) + last_tokens_.steps() - steps;
      if (!reading_.afford(cost, symbol.place)) break;
      condition.kinds.insert(condition.kinds.end(), kinds.begin(), kinds.end());
    }
    std::ranges::sort(condition.kinds);
    condition.kinds.erase(std::ranges::unique(condition.kinds).begin(), condition.kinds.end());
    return condition;
  }

  void refuse(const Term& symbol, const std::string& why, std::optional<std::string> fix = {}) {
    if (!reading_.has_every_rule()) return;
    reading_.error(symbol.place, in_quotes(symbol.text) + " " + why, std::move(fix));
  }

  std::vector<KindId> kinds_of_token(const Term& symbol) {
    if (symbol.op == Term::Op::kToken) return tokens_.resolve_token({symbol.text, symbol.place});
    return tokens_.resolve_literal({symbol.text, symbol.ignore_case, symbol.place});
  }

  std::vector<KindId> last_kinds_of(const Term& symbol) {
    Expr expr{.op = Expr::Op::kToken};
    if (symbol.op == Term::Op::kRule) {
      // An unknown one was reported with the syntax rules.
      const auto found = rule_ids_.find(symbol.text);
      if (found == rule_ids_.end()) return {};
      expr = {.op = Expr::Op::kRule, .rule = found->second};
    } else if (expr.kinds = kinds_of_token(symbol); expr.kinds.empty()) {
      if (symbol.op == Term::Op::kLiteral) {
        refuse(symbol, "is no token of this grammar; list it in %specials, or name its token rule");
      }
      return {};
    }
    std::vector<KindId> kinds = last_tokens_.of(expr).kinds;
    std::erase_if(kinds, [&](KindId kind) { return !can_be_last_[kind]; });
    if (kinds.empty()) explain_never_last(symbol, expr);
    return kinds;
  }

  void explain_never_last(const Term& symbol, const Expr& expr) {
    if (expr.op == Expr::Op::kRule) return refuse(symbol, "has no token that can end it");
    const KindId kind = expr.kinds.front();
    if (kind == kIndentKind || kind == kDedentKind) {
      refuse(symbol, "is not known yet when a line's first token is read; write NEWLINE",
             "NEWLINE");
    } else if (kind == kEndOfInputKind) {
      refuse(symbol, "is never the last token: nothing comes after it");
    } else if (grammar_.tokens[kind].channel != Channel::kSyntax) {
      refuse(symbol, "is never the last token: it is skipped, and conditions look past it");
    } else {
      refuse(symbol, "is never the last token: no syntax rule uses it, or no text matches it");
    }
  }

  std::vector<KindId> openers_of(const Term& symbol) {
    std::vector<KindId> kinds;
    if (symbol.op != Term::Op::kRule) kinds = kinds_of_token(symbol);
    if (kinds.empty() && symbol.op == Term::Op::kToken) return {};
    std::erase_if(kinds, [&](KindId kind) { return !is_opener_[kind]; });
    if (kinds.empty()) refuse(symbol, "is not an opener in %brackets");
    return kinds;
  }

  // Only a condition that is not negated can be impossible, as the start of input passes the
  // others.
  void refuse_if_impossible(KindId kind, ConditionOp op) {
    const TokenRule& rule = grammar_.tokens[kind];
    const auto demand = std::ranges::find_if(rule.conditions, [&](const TokenCondition& condition) {
      return condition.op == op && !condition.negated;
    });
    if (demand == rule.conditions.end()) return;
    const Place place = tokens_.origin(kind).conditions[demand - rule.conditions.begin()].place;
    if (!reading_.afford(demand->kinds.size() * rule.conditions.size(), place)) return;
    std::vector<KindId> passing;
    std::ranges::copy_if(demand->kinds, std::back_inserter(passing),
                         [&](KindId other) { return all_hold_for(rule, op, other); });
    const std::string never = "this can never hold: ";
    if (passing.empty()) {
      reading_.error(place, never + "the rule's other conditions leave none of its tokens");
    } else if (passing == std::vector{kind}) {
      reading_.error(place, never + "the first " + in_quotes(rule.name) + " has none before it");
    } else if (starts_with_input_start(rule.pattern)) {
      reading_.error(place, never + "no token comes before \\A");
    }
  }

  static bool starts_with_input_start(const Pattern& pattern) {
    return pattern.op == Pattern::Op::kInputStart ||
           (pattern.op == Pattern::Op::kSequence && !pattern.parts.empty() &&
            starts_with_input_start(pattern.parts.front()));
  }

  // Beside `TAG: "<" -> not_after(expr)` alone, `expr "<" expr` never matches.
  void warn_of_unmatched(const Expr& expr) {
    for (const Expr& part : expr.parts) warn_of_unmatched(part);
    for (std::size_t i = 1; expr.op == Expr::Op::kSequence && i < expr.parts.size(); ++i) {
      warn_if_never_after(expr.parts[i - 1], expr.parts[i]);
    }
  }

  void warn_if_never_after(const Expr& before, const Expr& next) {
    if (next.op != Expr::Op::kToken) {
      // Any other part starts with its first, or with one of its choices.
      for (const Expr& part : next.parts) {
        warn_if_never_after(before, part);
        if (next.op == Expr::Op::kSequence) break;
      }
      return;
    }
    const auto is_free = [&](KindId kind) { return grammar_.tokens[kind].conditions.empty(); };
    if (next.kinds.empty() || std::ranges::any_of(next.kinds, is_free) ||
        !reading_.warns_of_unused(next.place) ||
        last_tokens_.steps() - steps_before_warnings_ > kMaxStepsForUnmatchedTokens) {
      return;
    }
    const LastTokens::Ending ending = last_tokens_.of(before);
    if (ending.may_be_empty || ending.kinds.empty()) return;
    for (KindId last : ending.kinds) {
      if (last == kIndentKind || last == kDedentKind) last = kNewlineKind;
      for (const KindId kind : next.kinds) {
        if (all_hold_for(grammar_.tokens[kind], ConditionOp::kAfter, last)) return;
      }
    }
    reading_.warning(next.place, in_quotes(grammar_.tokens[next.kinds.front()].name) +
                                     " never matches here: its condition fails after " +
                                     in_quotes(reading_.text_at(before.place)) +
                                     ". Change that, or add a token rule for this place");
  }

  Reading& reading_;
  const Grammar& grammar_;
  TokenTable& tokens_;
  LastTokens last_tokens_;
  std::size_t steps_before_warnings_ = 0;
  std::unordered_map<std::string_view, RuleId> rule_ids_;
  // By kind.
  std::vector<bool> can_be_last_;
  std::vector<bool> is_opener_;
};

}  // namespace

void resolve_conditions(Draft& draft) {
  for (std::size_t kind = 0; kind < draft.tokens.size(); ++kind) {
    if (!draft.tokens.origin(kind).conditions.empty()) return ConditionResolver(draft).run();
  }
}

}  // namespace inkling
