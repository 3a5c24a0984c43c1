// Candidate repairs race over the tokens that follow an error, and the one that gets furthest wins.
// For `f(a b);`, inserting `;` before `b` fails at once, and inserting `,` runs all the way. On a
// tie the earlier candidate stays, so callers try the likeliest first.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "core/parser/predict/lookahead_dfa.h"
#include "core/parser/recover/evidence.h"
#include "core/parser/tree/span.h"

namespace inkling {

struct PlacedRepair {
  // Its `error` is filled in last.
  Repair repair;
  // The real token that it comes before.
  std::uint32_t position = 0;
  bool is_respelling = false;
  // As in `Mend`.
  Spacing spacing = 0;
};

class RepairRace {
 public:
  // How far a repair got that reached the horizon or the end of input.
  static constexpr std::uint32_t kAllTheWay = UINT32_MAX;
  // One that fits fewer tokens than this is chance.
  static constexpr std::uint32_t kProofTokens = 3;

  // Where a candidate is tried: before the token `position`, with the readings that are alive
  // there.
  struct Site {
    std::uint32_t position = 0;
    const Lookahead& readings;
    CallStack& calls;
  };

  // An edit that leaves one more bracket open may fit for long, and fail only at the end of the
  // file. Unless the layout speaks for it, any other edit that fits is better.
  enum class Opening : std::uint8_t { kDoubted, kTrusted };

  RepairRace(const SyntaxTables& tables, Evidence& evidence, std::uint32_t error_token)
      : tables_(tables), evidence_(evidence), error_token_(error_token) {}

  const PlacedRepair& best() const { return best_; }
  // The first token that does not fit after the best repair, or 0 if there is no repair yet.
  std::uint32_t reached() const { return reached_; }
  bool is_won() const { return reached_ == kAllTheWay; }
  // The best repair got so far that whatever stopped it is another mistake.
  bool is_sure() const;
  void take(PlacedRepair repair, std::uint32_t reached);

  // The first token from `from` on that does not fit.
  std::uint32_t run(Lookahead& readings, std::uint32_t from, CallStack& calls);
  // Call it before a race under another stack.
  void change_stack();

  void try_removal(const Site& site, Opening opening = Opening::kDoubted);
  // Drops the tokens up to `end`.
  void try_dropping(const Site& site, std::uint32_t end);
  // Each opening bracket, or else each other kind, in the place of `removed` tokens.
  void try_kinds(const Site& site, std::uint32_t removed, bool openers,
                 Opening opening = Opening::kDoubted);
  void try_respelling(const Site& site, KindId keyword);
  // Whether the text fits as far as the horizon with the keyword and with no word there, and is
  // then nested differently.
  bool only_changes_nesting(const Site& site, KindId keyword);
  // The token stays, and counts as having any spacing. `spacing` are those that it needs.
  void try_respacing(const Site& site, Spacing spacing);
  // What ends an item: separators and closers, from one up to `longest` in a row, as in `)` `;`.
  // `with_operands` lets a name or the like come before each.
  void try_endings(const Site& site, std::size_t longest, bool with_operands = false);
  // A few kinds, of which the last is an opening bracket.
  void try_beginnings(const Site& site);

 private:
  struct CheckpointPart {
    std::uint32_t value = 0;

    std::uint64_t hash() const { return value + std::uint64_t{1}; }
    bool operator==(const CheckpointPart&) const = default;
  };
  enum class RunStep : std::uint8_t { kNo, kGoesOn, kMayEnd };

  std::uint32_t checkpoint(const Lookahead& readings, std::uint32_t token);
  const std::vector<KindId>& kinds_to_try(const Lookahead& readings, CallStack& calls);
  // `readings` are those after the inserted kinds.
  bool try_edit(const Site& site, const Lookahead& readings, std::uint32_t removed,
                std::span<const KindId> inserted, Opening opening = Opening::kDoubted);
  template <typename Judge>
  void try_runs(const Site& site, std::size_t longest, Judge judge);

  const SyntaxTables& tables_;
  Evidence& evidence_;
  const std::uint32_t error_token_;
  PlacedRepair best_;
  std::uint32_t reached_ = 0;
  // Most candidates soon come to the state that an earlier one had, and would get just as far. A
  // checkpoint is a token and the state before it.
  ListPool<CheckpointPart> checkpoints_;
  std::vector<std::uint32_t> reached_from_;
  std::vector<CheckpointPart> scratch_;
  std::map<LookaheadId, std::vector<KindId>> kinds_by_state_;
  Lookahead inserter_;
  Lookahead runner_;
};

}  // namespace inkling
