#include "core/automaton/automaton.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/automaton/partition.h"

namespace inkling {
namespace {

// A recursive rule has endless states. The shallow ones serve nearly all real text.
constexpr std::uint32_t kMaxBuiltCallDepth = 3;
constexpr std::size_t kMaxStatesWithCalls = 2000;

class DfaBuilder {
 public:
  DfaBuilder(Automaton& automaton, const DfaBudget& budget)
      : automaton_(automaton),
        nfa_(automaton.nfa),
        budget_(budget),
        stepper_(nfa_),
        set_seen_in_(nfa_.sets.size()),
        has_won_(nfa_.rules.size()) {}

  void build() {
    automaton_.always_beaten_by.assign(nfa_.rules.size(), kNoContender);
    add_state(nullptr);  // Dead.
    add_state(nullptr);  // Unbuilt.
    for (ContestId contest = 0; contest < nfa_.entries.size(); ++contest) add_starts(contest);
    for (StateId state = kUnbuiltState + 1; state < frontiers_.size(); ++state) fill_row(state);
    for (ContenderId id = 0; id < nfa_.rules.size(); ++id) {
      if (has_won_[id] || !is_exact_) automaton_.always_beaten_by[id] = kNoContender;
    }
  }

 private:
  void add_starts(ContestId contest) {
    auto& starts = automaton_.starts.emplace_back();
    for (std::size_t previous = 0; previous < kPreviousCount; ++previous) {
      if (previous > 0 && !nfa_.sees_lines) {
        starts[previous] = starts[0];
      } else if (has_budget()) {
        stepper_.start(contest, static_cast<Previous>(previous), reached_);
        starts[previous] = move_to(find_or_add());
      } else {
        starts[previous] = move_to(kUnbuiltState);
      }
    }
  }

  // Steps once for each group of letters that the state's paths treat alike.
  void fill_row(StateId state) {
    if (!has_budget()) return;
    const Frontier& from = *frontiers_[state];
    group_letters(state);
    group_targets_.assign(groups_.group_bound(), std::nullopt);
    for (std::size_t column = 0; column <= automaton_.end_column(); ++column) {
      std::optional<StateId>& target = group_targets_[groups_.group_of(column)];
      if (!target) {
        if (!has_budget()) return;
        const bool is_end = column == automaton_.end_column();
        stepper_.step(
            from,
            is_end ? kEndOfInput : automaton_.alphabet.example_of(static_cast<Letter>(column)),
            reached_);
        target = find_or_add();
      }
      automaton_.moves[state * automaton_.row_size() + column] = move_to(*target);
    }
  }

  void group_letters(StateId state) {
    const Alphabet& alphabet = automaton_.alphabet;
    const Frontier& from = *frontiers_[state];
    groups_.reset(automaton_.end_column() + 1);
    const auto separate_column = [&](std::size_t column) {
      groups_.begin_subset();
      groups_.add(column);
    };
    separate_column(automaton_.end_column());
    if (nfa_.sees_lines) {
      separate_column(alphabet.letter_of('\n'));
      separate_column(alphabet.letter_of('\r'));
    }
    const auto separate_set = [&](std::uint32_t set) {
      if (std::exchange(set_seen_in_[set], state) == state) return;
      groups_.begin_subset();
      for (const Letter letter : alphabet.letters_in(set)) groups_.add(letter);
      grouping_work_ += alphabet.letters_in(set).size();
    };
    for (const Path& path : from.paths) {
      const NfaNode& node = nfa_.nodes[path.node];
      if (node.op == NfaNode::Op::kChars) {
        separate_set(node.other);
      } else if (node.op != NfaNode::Op::kWatch && !node.is_match()) {
        // The sets past an assertion or \1 are not known before the step.
        for (std::size_t column = 0; column < alphabet.size(); ++column) separate_column(column);
        return;
      }
    }
  }

  StateId find_or_add() {
    if (stepper_.overflowed()) return give_up();
    if (reached_.is_dead()) return kDeadState;
    note_winners();
    sort_unordered_paths();
    if (const auto found = ids_.find(reached_); found != ids_.end()) return found->second;

    std::uint32_t depth = 0;
    for (const Path& path : reached_.paths) depth = std::max(depth, stepper_.depth_of(path));
    if (depth > kMaxBuiltCallDepth || (depth > 0 && ++states_with_calls_ > kMaxStatesWithCalls)) {
      return give_up();
    }
    const auto state = static_cast<StateId>(frontiers_.size());
    add_state(&ids_.emplace(reached_, state).first->first);
    return state;
  }

  void add_state(const Frontier* frontier) {
    const auto state = static_cast<StateId>(frontiers_.size());
    frontiers_.push_back(frontier);
    DfaState& added = automaton_.states.emplace_back();
    if (frontier != nullptr) {
      added = {frontier->contest, frontier->previous, frontier->verdict, frontier->is_uncertain,
               stepper_.blame(*frontier)};
      stored_paths_ += frontier->paths.size();
    }
    automaton_.moves.insert(automaton_.moves.end(), automaton_.row_size() - 1,
                            move_to(state == kDeadState ? kDeadState : kUnbuiltState));
    automaton_.moves.emplace_back(state, false, false);
  }

  Move move_to(StateId id) const {
    const auto row = static_cast<std::uint32_t>(id * automaton_.row_size());
    if (id <= kUnbuiltState) return {row, false, true};
    const DfaState& state = automaton_.states[id];
    return {row, state.matches_here(), state.is_uncertain || state.verdict.back > 0};
  }

  // So that the same paths make the same state, in whatever order they were found.
  void sort_unordered_paths() {
    std::vector<Path>& paths = reached_.paths;
    for (auto first = paths.begin(); first != paths.end();) {
      const Rank rank = first->rank;
      const auto last =
          std::find_if(first, paths.end(), [rank](const Path& path) { return path.rank != rank; });
      if (!nfa_.rules[automaton_.contender_at(reached_.contest, rank)].is_ordered) {
        std::sort(first, last);
      }
      first = last;
    }
  }

  void note_winners() {
    if (!reached_.verdict.exists()) return;
    const ContenderId winner = automaton_.contender_at(reached_.contest, reached_.verdict.rank);
    has_won_[winner] = true;
    for (const Rank rank : stepper_.matched_ranks()) {
      const ContenderId matched = automaton_.contender_at(reached_.contest, rank);
      automaton_.always_beaten_by[matched] = winner;
      if (reached_.is_uncertain) has_won_[matched] = true;
    }
  }

  bool has_budget() {
    if (frontiers_.size() < budget_.states && automaton_.moves.size() < budget_.cells &&
        stored_paths_ < budget_.cells / 2 && stepper_.work() + grouping_work_ / 8 < budget_.work) {
      return true;
    }
    automaton_.is_cut_short = true;
    is_exact_ = false;
    return false;
  }

  StateId give_up() {
    is_exact_ = false;
    return kUnbuiltState;
  }

  Automaton& automaton_;
  const Nfa& nfa_;
  const DfaBudget& budget_;
  Stepper stepper_;
  Frontier reached_;
  std::unordered_map<Frontier, StateId, FrontierHash> ids_;
  std::vector<const Frontier*> frontiers_;

  Partition groups_;
  std::vector<std::optional<StateId>> group_targets_;
  std::vector<StateId> set_seen_in_;

  std::vector<bool> has_won_;
  // Every state was built, so a contender that never won never can.
  bool is_exact_ = true;
  std::size_t states_with_calls_ = 0;
  std::size_t stored_paths_ = 0;
  std::uint64_t grouping_work_ = 0;
};

}  // namespace

Automaton build_automaton(Nfa nfa, Alphabet alphabet, const DfaBudget& budget) {
  Automaton automaton{.nfa = std::move(nfa), .alphabet = std::move(alphabet)};
  DfaBuilder(automaton, budget).build();
  automaton.moves.shrink_to_fit();
  return automaton;
}

}  // namespace inkling
