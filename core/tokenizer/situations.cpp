#include "core/tokenizer/situations.h"

#include <algorithm>
#include <span>
#include <unordered_map>
#include <utility>

namespace inkling {
namespace {

// Pairs past this many share a bit. That only blurs which opener a misplaced closer belongs to.
constexpr std::size_t kPairBits = 64;

// By kind, a class. Two kinds share one if each set holds both or neither. It adds a member of each
// new class to `examples`.
std::vector<std::uint16_t> classes_by_membership(std::size_t kind_count,
                                                 std::span<const std::vector<KindId>* const> sets,
                                                 std::vector<KindId>& examples) {
  std::vector<std::size_t> groups(kind_count);
  std::size_t group_count = 1;
  for (const std::vector<KindId>* set : sets) {
    std::unordered_map<std::size_t, std::size_t> split_off;
    for (const KindId kind : *set) {
      groups[kind] = split_off.try_emplace(groups[kind], group_count++).first->second;
    }
  }
  std::unordered_map<std::size_t, std::uint16_t> class_of_group = {{0, 0}};
  std::vector<std::uint16_t> classes;
  for (std::size_t kind = 0; kind < kind_count; ++kind) {
    const auto [found, is_new] = class_of_group.try_emplace(groups[kind], examples.size());
    if (is_new) examples.push_back(static_cast<KindId>(kind));
    classes.push_back(found->second);
  }
  return classes;
}

}  // namespace

Situations::Situations(const Grammar& grammar) {
  std::vector<const std::vector<KindId>*> after_sets;
  std::vector<const std::vector<KindId>*> inside_sets;
  for (const TokenRule& rule : grammar.tokens) {
    for (const TokenCondition& condition : rule.conditions) {
      const bool is_after = condition.op == TokenCondition::Op::kAfter;
      (is_after ? after_sets : inside_sets).push_back(&condition.kinds);
    }
  }
  if (after_sets.empty() && inside_sets.empty()) return;
  for (const std::uint16_t after :
       classes_by_membership(grammar.tokens.size(), after_sets, last_tokens_)) {
    effects_.push_back({.after = after});
  }
  // Where brackets hide line ends, they also decide what the last token is.
  if (!inside_sets.empty() || grammar.layout != Layout::kFree) {
    classify_openers(grammar, std::move(inside_sets));
  }
}

void Situations::classify_openers(const Grammar& grammar,
                                  std::vector<const std::vector<KindId>*> sets) {
  std::vector<KindId> hiders;
  for (std::size_t index = 0; index < grammar.brackets.size(); ++index) {
    const BracketPair& pair = grammar.brackets[index];
    const std::uint64_t bit = std::uint64_t{1} << std::min(index, kPairBits - 1);
    for (const KindId kind : pair.close_kinds) effects_[kind].closes |= bit;
    for (const KindId kind : pair.open_kinds) {
      const bool is_new = std::exchange(effects_[kind].opens, bit) == 0;
      if (is_new && grammar.layout != Layout::kFree && !pair.keeps_newlines) hiders.push_back(kind);
    }
  }
  sets.push_back(&hiders);
  const std::vector<std::uint16_t> classes = classes_by_membership(effects_.size(), sets, openers_);
  for (std::size_t kind = 0; kind < effects_.size(); ++kind) {
    Effect& effect = effects_[kind];
    effect.inside = classes[kind];
    // A token that both opens and closes, such as a quote, says nothing about nesting.
    if (effect.opens != 0 && effect.closes != 0) effect.opens = effect.closes = 0;
  }
  hides_line_ends_.resize(openers_.size());
  for (const KindId kind : hiders) hides_line_ends_[classes[kind]] = true;
}

bool Situations::allows(const TokenRule& rule, Situation situation) const {
  return std::ranges::all_of(rule.conditions, [&](const TokenCondition& condition) {
    const bool is_after = condition.op == TokenCondition::Op::kAfter;
    return condition.holds_for(is_after ? last_tokens_[situation.after]
                                        : openers_[situation.inside]);
  });
}

Situation Situations::after(KindId kind, Situation before) const {
  if (!is_seen(kind, before)) return before;
  const Effect effect = effect_of(kind);
  if (effect.closes != 0) return {effect.after, 0};
  return {effect.after, effect.opens != 0 ? effect.inside : before.inside};
}

}  // namespace inkling
