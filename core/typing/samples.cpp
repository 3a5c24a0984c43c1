#include "core/typing/samples.h"

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "core/text/utf8.h"
#include "core/tokenizer/token.h"

namespace inkling {
namespace {

// A name is the plainest thing to stand for an expression, and a guard may not hold.
constexpr std::uint32_t kNameSampleCost = 10;
constexpr std::uint32_t kOtherSampleCost = 14;
constexpr std::uint32_t kGuardSampleCost = 20;
// Rules that take longer than this to settle keep a sample that is not the shortest, or none.
constexpr int kMostCostPasses = 32;
constexpr int kMostSampleSteps = 200;

bool spell_character(const CharSet& characters, std::string& text) {
  for (const char plain : std::string_view("qQ1\"")) {
    if (!characters.contains(static_cast<char32_t>(plain))) continue;
    text += plain;
    return true;
  }
  const CharSet visible = characters & CharSet(U'!', U'\uD7FF');
  if (!visible.empty()) append_utf8(text, visible.ranges().front().first);
  return !visible.empty();
}

bool spell_pattern(const Grammar& grammar, const Pattern& pattern, std::string& text,
                   int& steps_left) {
  if (--steps_left < 0) return false;
  const auto spell_part = [&](const Pattern& part) {
    const std::size_t size = text.size();
    if (spell_pattern(grammar, part, text, steps_left)) return true;
    text.resize(size);
    return false;
  };
  switch (pattern.op) {
    case Pattern::Op::kSequence:
    case Pattern::Op::kCapture:
      return std::ranges::all_of(pattern.parts, spell_part);
    case Pattern::Op::kChoice:
      return std::ranges::any_of(pattern.parts, spell_part);
    case Pattern::Op::kChars:
      return spell_character(pattern.chars, text);
    case Pattern::Op::kRepeat:
      for (std::uint32_t count = 0; count < pattern.min; ++count) {
        if (!spell_part(pattern.parts[0])) return false;
      }
      return true;
    case Pattern::Op::kReference:
      return spell_part(grammar.tokens[pattern.target].pattern);
    default:
      return true;
  }
}

std::string spell_token(const Grammar& grammar, const TokenRule& rule) {
  if (rule.channel != Channel::kSyntax || !rule.error.empty()) return {};
  if (rule.special) return rule.special->text;
  std::string text;
  int steps_left = kMostSampleSteps;
  const bool is_spelled =
      spell_pattern(grammar, rule.pattern, text, steps_left) &&
      (!rule.enclosure || spell_pattern(grammar, rule.enclosure->close, text, steps_left));
  return is_spelled ? text : std::string();
}

}  // namespace

Samples::Samples(const Grammar& grammar)
    : grammar_(grammar), texts_(kFirstDeclaredKind), rule_costs_(grammar.rules.size(), kNoSample) {
  while (texts_.size() < grammar.tokens.size()) {
    texts_.push_back(spell_token(grammar, grammar.tokens[texts_.size()]));
  }
  // Most grammars are written from the top down, and some the other way.
  bool has_changed = true;
  for (int pass = 0; has_changed && pass < kMostCostPasses; ++pass) {
    has_changed = false;
    for (std::size_t step = 0; step < rule_costs_.size(); ++step) {
      const std::size_t rule = pass % 4 == 3 ? step : rule_costs_.size() - 1 - step;
      for (const Alternative& alternative : grammar.rules[rule].alternatives) {
        // Each call costs something, so following the cheapest choice comes to an end.
        const std::uint32_t found = cost(alternative.body) + 1;
        if (found >= rule_costs_[rule]) continue;
        rule_costs_[rule] = found;
        has_changed = true;
      }
    }
  }
}

std::uint32_t Samples::cost_of_kind(KindId kind) const {
  if (kind == kEndOfInputKind || is_layout_kind(kind)) return 1;
  if (texts_[kind].empty()) return kNoSample;
  const TokenRule& rule = grammar_.tokens[kind];
  const bool is_name = !rule.special && rule.token_class.type == ClassType::kVariable;
  return is_name ? kNameSampleCost : kOtherSampleCost;
}

KindId Samples::cheapest_kind(const Expr& token) const {
  if (token.kinds.empty()) return kInvalidKind;
  return std::ranges::min(token.kinds, {}, [this](KindId kind) { return cost_of_kind(kind); });
}

std::vector<const Expr*> Samples::choices_of(const Expr& expr) const {
  std::vector<const Expr*> choices;
  choices.reserve(expr.parts.size());
  for (const Expr& part : expr.parts) choices.push_back(&part);
  if (expr.op != Expr::Op::kRule) return choices;
  for (const Alternative& alternative : grammar_.rules[expr.rule].alternatives) {
    choices.push_back(&alternative.body);
  }
  return choices;
}

std::uint32_t Samples::cost(const Expr& expr) const {
  if (expr.point == Expr::Point::kGuard) return kGuardSampleCost;
  if (expr.point == Expr::Point::kRemark) return kNoSample;
  std::uint32_t total = expr.op == Expr::Op::kChoice ? kNoSample : 0;
  switch (expr.op) {
    case Expr::Op::kSequence:
    case Expr::Op::kPlus:
      for (const Expr& part : expr.parts) total = std::min(kNoSample, total + cost(part));
      return total;
    case Expr::Op::kChoice:
      for (const Expr& part : expr.parts) total = std::min(total, cost(part));
      return total;
    case Expr::Op::kToken:
      return cost_of_kind(cheapest_kind(expr));
    case Expr::Op::kNotToken:
      return kNoSample;
    case Expr::Op::kRule:
      return rule_costs_[expr.rule];
    default:
      return 0;
  }
}

bool Samples::add_shortest(const Expr& expr, std::vector<KindId>& kinds) const {
  if (cost(expr) >= kNoSample) return false;
  if (expr.op == Expr::Op::kToken) {
    if (const KindId kind = cheapest_kind(expr); kind != kEndOfInputKind) kinds.push_back(kind);
  } else if (expr.op == Expr::Op::kChoice || expr.op == Expr::Op::kRule) {
    const auto cost_at = [this](const Expr* choice) { return cost(*choice); };
    add_shortest(*std::ranges::min(choices_of(expr), {}, cost_at), kinds);
  } else if (expr.op == Expr::Op::kSequence || expr.op == Expr::Op::kPlus) {
    for (const Expr& part : expr.parts) add_shortest(part, kinds);
  }
  return true;
}

bool Samples::add_visible(const Expr& expr, std::vector<KindId>& kinds) const {
  int steps_left = kMostSampleSteps;
  return add_visible(expr, kinds, steps_left);
}

bool Samples::add_visible(const Expr& expr, std::vector<KindId>& kinds, int& steps_left) const {
  const std::size_t size = kinds.size();
  if (--steps_left < 0 || !add_shortest(expr, kinds)) return false;
  if (!std::all_of(kinds.begin() + static_cast<std::ptrdiff_t>(size), kinds.end(),
                   is_layout_kind)) {
    return true;
  }
  // Then one of its parts must be more than the least that it can be.
  const std::vector<const Expr*> parts = choices_of(expr);
  for (const Expr* grown : parts) {
    kinds.resize(size);
    const auto add = [&](const Expr* part) {
      if (part == grown) return add_visible(*part, kinds, steps_left);
      return expr.op != Expr::Op::kSequence || add_shortest(*part, kinds);
    };
    if (std::ranges::all_of(parts, add)) return true;
    if (steps_left < 0) break;
  }
  kinds.resize(size);
  return false;
}

}  // namespace inkling
