// Finds where a `fit` breaks. A group that has brackets of its own breaks inside those: after the
// opener, before each item and before the closer. Any other breaks between its own items, or after
// its own operators. Its own are those that lie least deep in the tree.
//
// It jumps over inner groups and brackets, so all groups together cost one pass.
#pragma once

#include <cstdint>
#include <vector>

#include "core/format/plan.h"

namespace inkling::formatting {

class GroupFinder {
 public:
  // It does nothing, and takes no memory, for a style with no `fit`.
  GroupFinder(Plan& plan, bool is_needed);

  void note_pair(WordId opener, WordId closer, std::uint32_t depth);
  // A place to break, before this word.
  void note_joint(WordId word, std::uint32_t depth);
  // Inner groups come first. `own_start` is past the left operand, if there is one.
  void add(WordRange words, WordId own_start, PartId part);

 private:
  struct Place {
    WordId closer = kNone;
    std::uint32_t pair_depth = kNone;
    std::uint32_t joint_depth = kNone;
  };

  template <typename Visit>
  void for_each_own(WordRange words, const Visit& visit) const;
  void break_inside(WordId opener, std::uint32_t group);

  Plan& plan_;
  std::vector<Place> places_;
};

}  // namespace inkling::formatting
