// FIRST sets: for one state, the kinds that can be matched next before its rule ends. Recovery asks
// for thousands of them, and in SQL each has most of the keywords, so they are bits and are kept.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "core/parser/predict/cue_table.h"
#include "core/parser/predict/work_budget.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {

class KindBits {
 public:
  explicit KindBits(const SyntaxTables& tables) : words_(tables.stop_kind() / kWordBits + 1) {}

  bool has(KindId kind) const { return (words_[kind / kWordBits] & bit(kind)) != 0; }
  void add(KindId kind) { words_[kind / kWordBits] |= bit(kind); }
  void add(const KindBits& other);
  // In ascending order.
  std::vector<KindId> list() const;
  std::size_t bytes() const { return words_.size() * sizeof(words_[0]); }

 private:
  static constexpr std::size_t kWordBits = 64;

  static std::uint64_t bit(KindId kind) { return std::uint64_t{1} << (kind % kWordBits); }

  std::vector<std::uint64_t> words_;
};

class FirstKinds {
 public:
  explicit FirstKinds(const SyntaxTables& tables) : tables_(tables) {}

  // Those of any of the states. A token that only stands for a name is left out.
  KindBits of(std::span<const SyntaxStateId> states, const Verdicts& verdicts, WorkBudget& work);
  std::size_t bytes() const { return bytes_; }

 private:
  KindBits find(SyntaxStateId from, const Verdicts& verdicts, WorkBudget& work);

  const SyntaxTables& tables_;
  std::map<std::pair<const Verdicts*, SyntaxStateId>, KindBits> by_state_;
  // By `SyntaxState::set`.
  std::map<std::uint32_t, KindBits> by_set_;
  std::size_t bytes_ = 0;
};

// The kinds of a match that a document can hold, in ascending order.
std::vector<KindId> written_kinds(const SyntaxTables& tables, const SyntaxState& match);

enum class FirstParts : std::uint8_t { kAll, kRequired };

// Visits the matches and calls that can come first from a state, in the grammar's order. It goes
// into a call if `visit` says so.
template <typename Visit>
void visit_first(const SyntaxTables& tables, const Verdicts& verdicts, SyntaxStateId from,
                 WorkBudget& work, FirstParts parts, Visit visit) {
  std::vector<bool> seen(tables.state_count());
  work.spend(seen.size() / 256);
  for (std::vector<SyntaxStateId> pending = {from}; !pending.empty();) {
    const SyntaxStateId id = pending.back();
    pending.pop_back();
    if (seen[id]) continue;
    seen[id] = true;
    work.spend(1);
    const SyntaxState& state = tables.state(id);
    if (verdicts.bars(state)) continue;
    if (state.op == SyntaxState::Op::kMatch) {
      visit(state);
    } else if (state.op == SyntaxState::Op::kCall) {
      const bool is_optional = verdicts.can_end[state.entry];
      if (is_optional) pending.push_back(state.next);
      if ((parts == FirstParts::kAll || !is_optional) && visit(state))
        pending.push_back(state.entry);
    } else if (state.next != kNoSyntaxState) {
      pending.push_back(state.next);
    } else {
      const std::span<const SyntaxBranch> branches = tables.branches(state);
      const bool skips =
          parts == FirstParts::kRequired && std::ranges::any_of(branches, &SyntaxBranch::skips);
      for (std::size_t i = branches.size(); i-- > 0;) {
        if (!skips || branches[i].skips) pending.push_back(branches[i].target);
      }
    }
  }
}

}  // namespace inkling
