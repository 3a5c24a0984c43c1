#include "core/parser/predict/first_kinds.h"

#include <bit>

#include "core/tokenizer/token.h"

namespace inkling {

void KindBits::add(const KindBits& other) {
  for (std::size_t i = 0; i < words_.size(); ++i) words_[i] |= other.words_[i];
}

std::vector<KindId> KindBits::list() const {
  std::vector<KindId> kinds;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    for (std::uint64_t left = words_[i]; left != 0; left &= left - 1) {
      kinds.push_back(static_cast<KindId>(i * kWordBits + std::countr_zero(left)));
    }
  }
  return kinds;
}

KindBits FirstKinds::of(std::span<const SyntaxStateId> states, const Verdicts& verdicts,
                        WorkBudget& work) {
  KindBits kinds(tables_);
  for (const SyntaxStateId state : states) {
    auto known = by_state_.find({&verdicts, state});
    if (known == by_state_.end()) {
      known = by_state_.emplace(std::pair(&verdicts, state), find(state, verdicts, work)).first;
      bytes_ += sizeof(*known) + kinds.bytes();
    }
    kinds.add(known->second);
  }
  work.spend(states.size() * WorkBudget::kVisit);
  return kinds;
}

KindBits FirstKinds::find(SyntaxStateId from, const Verdicts& verdicts, WorkBudget& work) {
  KindBits kinds(tables_);
  visit_first(tables_, verdicts, from, work, FirstParts::kAll, [&](const SyntaxState& state) {
    if (state.stands_for_name || state.op != SyntaxState::Op::kMatch) return !state.stands_for_name;
    const auto [known, is_new] = by_set_.try_emplace(state.set, tables_);
    if (is_new) {
      for (const KindId kind : written_kinds(tables_, state)) known->second.add(kind);
      bytes_ += sizeof(*known) + kinds.bytes();
    }
    kinds.add(known->second);
    return false;
  });
  return kinds;
}

std::vector<KindId> written_kinds(const SyntaxTables& tables, const SyntaxState& match) {
  const KindSet& set = tables.set(match);
  if (!set.negated) return {set.kinds.begin() + (set.holds_end() ? 1 : 0), set.kinds.end()};
  const Grammar& grammar = tables.grammar();
  std::vector<KindId> kinds;
  for (KindId kind = kNewlineKind; kind < tables.stop_kind(); ++kind) {
    if (kind == kNewlineKind && grammar.layout == Layout::kFree) continue;
    if ((kind == kIndentKind || kind == kDedentKind) && grammar.layout != Layout::kIndent) continue;
    if (grammar.tokens[kind].channel == Channel::kSyntax && tables.matches(match, kind)) {
      kinds.push_back(kind);
    }
  }
  return kinds;
}

}  // namespace inkling
