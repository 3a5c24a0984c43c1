// FIRST and FOLLOW, turned round: for one kind of token, the states that can use it. A kind's table
// is built when it is first met, so a grammar with thousands of keywords pays for those in use.
// With guards, there is one for each cue.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "core/parser/predict/cue_table.h"
#include "core/parser/predict/work_budget.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

class KindReach {
 public:
  KindReach() = default;
  KindReach(const SyntaxTables& tables, KindId kind, const Verdicts& verdicts, WorkBudget& work);

  // The token can be the next one that is matched, before the state's rule ends. The kinds that end
  // the input are matched by kAccept alone.
  bool starts(SyntaxStateId state) const { return (flags_[state] & kStarts) != 0; }
  // The rule can end from this state while the token is next.
  bool passes(SyntaxStateId state) const { return (flags_[state] & kPasses) != 0; }
  // Some caller could match the token once the rule has ended.
  bool follows(RuleId rule) const { return followers_[rule] != kNoSyntaxState; }
  // The same, but by some other way than returning straight to `state`.
  bool follows_elsewhere(RuleId rule, SyntaxStateId state) const {
    return follows(rule) && followers_[rule] != state;
  }

  std::size_t bytes() const { return flags_.size() + followers_.size() * sizeof(SyntaxStateId); }

 private:
  static constexpr std::uint8_t kStarts = 1;
  static constexpr std::uint8_t kPasses = 2;
  static constexpr SyntaxStateId kSeveralStates = kNoSyntaxState - 1;

  std::vector<SyntaxStateId> mark_starts(const SyntaxTables& tables, KindId kind,
                                         const Verdicts& verdicts);
  SyntaxStateId skip_optional(const SyntaxTables& tables, SyntaxStateId from) const;
  void mark_follows(const SyntaxTables& tables, const std::vector<SyntaxStateId>& starting);

  std::vector<std::uint8_t> flags_;
  // For each rule, the state that returns lead to and that starts with the token.
  std::vector<SyntaxStateId> followers_;
};

class KindReaches {
 public:
  KindReaches(const SyntaxTables& tables, CueTable& cues) : tables_(tables), cues_(cues) {}

  const KindReach& of(CueId cue, WorkBudget& work);
  CueTable& cues() const { return cues_; }
  std::size_t bytes() const { return bytes_; }

 private:
  const SyntaxTables& tables_;
  CueTable& cues_;
  std::deque<KindReach> by_cue_;
  std::size_t bytes_ = 0;
};

}  // namespace inkling
