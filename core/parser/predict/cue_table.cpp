#include "core/parser/predict/cue_table.h"

#include <bit>
#include <cstddef>
#include <limits>

#include "core/parser/predict/work_budget.h"

namespace inkling {
namespace {

constexpr std::size_t kSpacingCount = 3;

}  // namespace

CueTable::CueTable(const SyntaxTables& tables) : tables_(tables) {
  intern(std::vector(tables.written_guard() + std::size_t{1}, true));
  if (tables.has_guards()) first_looks_.resize(tables.stop_kind() * kSpacingCount);
  for (KindId kind = 0; kind <= tables.stop_kind(); ++kind) {
    const TokenAhead token{tables.is_end(kind) ? kEndOfInputKind : kind};
    cues_.push_back({kind, tables.has_guards() ? judge({&token, 1}, false) : 0});
  }
}

std::uint32_t CueTable::judge(std::span<const TokenAhead> tokens, bool is_written) {
  const Grammar& grammar = tables_.grammar();
  std::vector<bool> holds = lenient().holds;
  for (const std::uint32_t guard : tables_.guards()) {
    holds[guard] = guard == tables_.written_guard() ? is_written
                                                    : judge_guard(grammar, grammar.guards[guard],
                                                                  tokens) != GuardVerdict::kFails;
  }
  return intern(holds);
}

std::uint32_t CueTable::intern(const std::vector<bool>& holds) {
  const auto [entry, is_new] =
      verdict_ids_.try_emplace(holds, static_cast<std::uint32_t>(verdicts_.size()));
  if (is_new) {
    verdicts_.push_back({holds, tables_.states_that_can_end(holds, false),
                         tables_.states_that_can_end(holds, true)});
  }
  return entry->second;
}

CueId CueTable::intern(KindId kind, std::uint32_t verdicts) {
  if (cues_[kind].verdicts == verdicts) return kind;
  if (const CueId* known = cue_ids_.find(pair_key(kind, verdicts))) return *known;
  if (cues_.size() > std::numeric_limits<CueId>::max()) throw ParseLimitHit{};
  cues_.push_back({kind, verdicts});
  return cue_ids_.insert(pair_key(kind, verdicts), static_cast<CueId>(cues_.size() - 1));
}

CueId CueTable::of_written(std::span<const TokenAhead> tokens) {
  return intern(tokens.front().kind, judge(tokens, true));
}

CueId CueTable::of_imagined(KindId kind, Spacing spacing) {
  if (!tables_.sees_spacing()) return kind;
  if (kind == kEndOfInputKind) spacing = kLineBreak;
  if (spacing == kAnySpacing) return kind;
  if (const CueId* known = imagined_.find(pair_key(kind, spacing))) return *known;
  const TokenAhead token{kind, spacing};
  return imagined_.insert(pair_key(kind, spacing), intern(kind, judge({&token, 1}, false)));
}

CueTable::FirstLook& CueTable::first_look(TokenAhead token) {
  FirstLook& look = first_looks_[token.kind * kSpacingCount + std::countr_zero(token.spacing)];
  if (look.is_made) return look;
  const Grammar& grammar = tables_.grammar();
  look.cue = of_written({&token, 1});
  look.is_made = true;
  for (const std::uint32_t guard : tables_.guards()) {
    if (guard != tables_.written_guard() &&
        judge_guard(grammar, grammar.guards[guard], {&token, 1}) == GuardVerdict::kOpen) {
      look.open_guards.push_back(guard);
    }
  }
  return look;
}

CueId CueTable::look_further(FirstLook& look, std::span<const TokenAhead> tokens) {
  const Grammar& grammar = tables_.grammar();
  outcomes_.clear();
  for (const std::uint32_t guard : look.open_guards) {
    outcomes_.push_back(judge_guard(grammar, grammar.guards[guard], tokens) !=
                        GuardVerdict::kFails);
  }
  const auto known = look.cues.find(outcomes_);
  if (known != look.cues.end()) return known->second;
  return look.cues.emplace(outcomes_, of_written(tokens)).first->second;
}

void CueTable::of_written(std::span<const TokenAhead> tokens, std::span<CueId> out) {
  const std::uint32_t reach = tables_.guard_reach();
  for (std::size_t i = 0; i < out.size(); ++i) {
    FirstLook& look = first_look(tokens[i]);
    out[i] = look.open_guards.empty() ? look.cue : look_further(look, tokens.subspan(i, reach));
  }
}

}  // namespace inkling
