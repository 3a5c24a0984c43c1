#include "core/format/rule_facts.h"

#include <algorithm>

#include "core/analysis/keyword_blocks.h"
#include "core/grammar/declare/graph_walk.h"

namespace inkling::formatting {
namespace {

// How many rules deep a single token is looked for, and at how many parts for a first one.
constexpr int kTokenRuleDepth = 4;
constexpr int kFirstKindSteps = 200;

void add_calls(const Expr& part, RuleGraph::value_type& calls) {
  if (part.op == Expr::Op::kRule) calls.push_back({part.rule});
  for (const Expr& inner : part.parts) add_calls(inner, calls);
}

}  // namespace

const Expr& unwrapped(const Expr& part) {
  const Expr* inner = &part;
  while (inner->op == Expr::Op::kSequence && inner->parts.size() == 1) inner = inner->parts.data();
  return *inner;
}

Parts parts_of(const Expr& sequence) {
  if (sequence.op != Expr::Op::kSequence) return {&sequence};
  Parts parts;
  for (const Expr& part : sequence.parts) {
    if (part.op != Expr::Op::kSequence || !part.parts.empty()) parts.push_back(&part);
  }
  return parts;
}

RuleFacts::RuleFacts(const Grammar& grammar)
    : grammar_(grammar), is_token_(grammar.rules.size()), is_recursive_(grammar.rules.size()) {
  for (std::size_t kind = 0; kind < grammar.tokens.size(); ++kind) {
    is_keyword_.push_back(inkling::is_keyword(grammar, static_cast<KindId>(kind)));
  }
  RuleGraph calls(grammar.rules.size());
  for (std::size_t rule = 0; rule < calls.size(); ++rule) {
    for (const Alternative& one : grammar.rules[rule].alternatives)
      add_calls(one.body, calls[rule]);
  }
  const std::vector<std::uint32_t> component = strong_components(calls);
  for (std::size_t rule = 0; rule < calls.size(); ++rule) {
    is_recursive_[rule] = std::ranges::any_of(
        calls[rule], [&](const auto& call) { return component[call.target] == component[rule]; });
  }
  for (int depth = 0; depth < kTokenRuleDepth; ++depth) {
    for (std::size_t rule = calls.size(); rule-- > 0;) {
      is_token_[rule] = std::ranges::all_of(grammar.rules[rule].alternatives,
                                            [this](const auto& one) { return is_token(one.body); });
    }
  }
}

std::string_view RuleFacts::spelling(KindId kind) const {
  const std::optional<Special>& special = grammar_.tokens[kind].special;
  return special ? std::string_view(special->text) : std::string_view();
}

bool RuleFacts::is_token(const Expr& part) const {
  const Expr& inner = unwrapped(part);
  if (inner.op == Expr::Op::kRule) return is_token_[inner.rule];
  if (inner.op != Expr::Op::kChoice) return inner.op == Expr::Op::kToken;
  return std::ranges::all_of(inner.parts, [this](const Expr& one) { return is_token(one); });
}

bool RuleFacts::is_keyword(const Expr& part) const {
  const std::optional<Kinds> kinds = is_token(part) ? first_kinds(part) : std::nullopt;
  return kinds && std::ranges::all_of(*kinds, [this](KindId kind) { return is_keyword(kind); });
}

bool RuleFacts::may_be(const Expr& part, std::span<const std::string_view> spellings) const {
  const std::optional<Kinds> kinds = is_token(part) ? first_kinds(part) : std::nullopt;
  return kinds && std::ranges::any_of(*kinds, [&](KindId kind) {
           return std::ranges::count(spellings, spelling(kind)) > 0;
         });
}

bool RuleFacts::is_only(const Expr& part, std::span<const std::string_view> spellings) const {
  const std::optional<Kinds> kinds = is_token(part) ? first_kinds(part) : std::nullopt;
  return kinds && std::ranges::all_of(*kinds, [&](KindId kind) {
           return std::ranges::count(spellings, spelling(kind)) > 0;
         });
}

bool RuleFacts::is_separator(const Expr& part) const {
  const Expr& inner = unwrapped(part);
  if (is_repeat(inner) || is_skippable(inner)) return is_separator(inner.parts.front());
  const std::optional<Kinds> kinds = is_token(part) ? first_kinds(part) : std::nullopt;
  return kinds && std::ranges::any_of(*kinds, [this](KindId kind) {
           return kind == kNewlineKind || spelling(kind) == "," || spelling(kind) == ";";
         });
}

std::optional<RuleId> RuleFacts::operand(const Expr& part) const {
  const Expr& inner = unwrapped(part);
  if (inner.op != Expr::Op::kRule || !is_recursive_[inner.rule]) return std::nullopt;
  return inner.rule;
}

std::optional<RuleFacts::Kinds> RuleFacts::first_kinds(const Expr& part) const {
  Kinds kinds;
  int steps_left = kFirstKindSteps;
  if (add_first_kinds(part, kinds, steps_left) == Start::kUnknown || kinds.empty()) {
    return std::nullopt;
  }
  std::ranges::sort(kinds);
  kinds.erase(std::ranges::unique(kinds).begin(), kinds.end());
  return kinds;
}

RuleFacts::Start RuleFacts::add_first_kinds(const Expr& part, Kinds& kinds, int& steps_left) const {
  if (--steps_left < 0 || part.op == Expr::Op::kNotToken) return Start::kUnknown;
  Start start = is_skippable(part) ? Start::kMayBeEmpty : Start::kFound;
  switch (part.op) {
    case Expr::Op::kToken:
      kinds.insert(kinds.end(), part.kinds.begin(), part.kinds.end());
      return start;
    case Expr::Op::kSequence:
      start = Start::kMayBeEmpty;
      for (const Expr& inner : part.parts) {
        if (start == Start::kMayBeEmpty) start = add_first_kinds(inner, kinds, steps_left);
      }
      return start;
    case Expr::Op::kRule:
      for (const Alternative& one : grammar_.rules[part.rule].alternatives) {
        if (start == Start::kUnknown || one.starts_with(part.rule)) continue;
        start = std::max(start, add_first_kinds(one.body, kinds, steps_left));
      }
      return start;
    default:
      for (const Expr& inner : part.parts) {
        if (start == Start::kUnknown) break;
        start = std::max(start, add_first_kinds(inner, kinds, steps_left));
      }
      return start;
  }
}

}  // namespace inkling::formatting
