// FIRST and FOLLOW, turned round: for one kind of token, the states that can use it. A kind's table
// is built when it is first met, so a grammar with thousands of keywords pays for those in use.
// With guards, there is one for each cue.
//
// Most keywords of SQL can also be names, and so can be used almost anywhere. What a kind owes to
// such long lists is worked out once for all the kinds that are in the same ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "core/parser/predict/cue_table.h"
#include "core/parser/predict/work_budget.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

class KindReach {
 public:
  KindReach() = default;
  // That of a token which nothing matches. `can_end` must outlive it.
  KindReach(const SyntaxTables& tables, const std::vector<bool>& can_end);

  // Lets these states match the token too.
  void add(const SyntaxTables& tables, std::vector<SyntaxStateId> matchers,
           const Verdicts& verdicts, WorkBudget& work);

  // The token can be the next one that is matched, before the state's rule ends. The kinds that end
  // the input are matched by kAccept alone.
  bool starts(SyntaxStateId state) const { return starts_[state]; }
  // The rule can end from this state while the token is next.
  bool passes(SyntaxStateId state) const { return (*can_end_)[state]; }
  // Some caller could match the token once the rule has ended.
  bool follows(RuleId rule) const { return followers_[rule] != kNoSyntaxState; }
  // The same, but by some other way than returning straight to `state`.
  bool follows_elsewhere(RuleId rule, SyntaxStateId state) const {
    return follows(rule) && followers_[rule] != state;
  }

  std::size_t bytes() const {
    return starts_.size() / 8 + followers_.size() * sizeof(SyntaxStateId);
  }

 private:
  static constexpr SyntaxStateId kSeveralStates = kNoSyntaxState - 1;

  std::vector<RuleId> mark_starts(const SyntaxTables& tables, std::vector<SyntaxStateId>& starting,
                                  const Verdicts& verdicts);
  SyntaxStateId skip_optional(const SyntaxTables& tables, SyntaxStateId from) const;
  void mark_follows(const SyntaxTables& tables, const std::vector<RuleId>& changed);

  std::vector<bool> starts_;
  const std::vector<bool>* can_end_ = nullptr;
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
  KindReach build(KindId kind, const Verdicts& verdicts, WorkBudget& work);

  const SyntaxTables& tables_;
  CueTable& cues_;
  std::deque<KindReach> by_cue_;
  // By the states that match a long list.
  std::map<std::pair<const Verdicts*, std::vector<SyntaxStateId>>, KindReach> shared_;
  std::size_t bytes_ = 0;
};

}  // namespace inkling
