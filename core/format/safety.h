// Compares a text with what was printed from it, and finds the gaps that are to blame where the two
// differ. `- -k` wants to be `--k`, which is another token, so the next print leaves that gap.
#pragma once

#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "core/format/format.h"
#include "core/format/holds.h"
#include "core/format/plan.h"
#include "core/format/steps.h"

namespace inkling::formatting {

class SafetyCheck {
 public:
  // `starts` says where each atom of `before` was printed. Blame adds to `holds`.
  SafetyCheck(const Sheet& before, const Sheet& after, const std::vector<Offset>& starts,
              std::vector<Hold>& holds)
      : before_(before), after_(after), starts_(starts), holds_(holds) {}

  // These are false if they paused. The second needs the same tokens.
  bool compare_tokens(Deadline deadline);
  bool compare_trees(const Plan& before, const Plan& after, Deadline deadline);

  // The first atom that differs.
  std::optional<AtomId> first_difference() const { return first_difference_; }
  // Whether another print could come out better.
  bool has_held_more() const { return has_held_more_; }

 private:
  void compare_atom(AtomId id);
  void note_difference(AtomId id, bool starts_right);
  std::string_view new_gap(AtomId id) const;
  bool blame(AtomId id);
  void hold_if_like_blamed(AtomId id);

  const Sheet& before_;
  const Sheet& after_;
  const std::vector<Offset>& starts_;
  std::vector<Hold>& holds_;
  Steps atoms_;
  Steps alike_;
  Steps words_;
  AtomId next_ = 0;
  bool is_in_difference_ = false;
  WordId last_difference_ = 0;
  // The search for a gap to blame has been here.
  AtomId searched_ = 0;
  // The kinds on both sides of each gap that must not close.
  std::set<std::pair<KindId, KindId>> kept_apart_;
  std::optional<AtomId> first_difference_;
  bool has_held_more_ = false;
};

}  // namespace inkling::formatting
