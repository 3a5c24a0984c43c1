#include "core/format/fit_groups.h"

#include <algorithm>
#include <utility>

namespace inkling::formatting {

GroupFinder::GroupFinder(Plan& plan, bool is_needed)
    : plan_(plan), places_(is_needed ? plan.wishes.size() : 0) {}

void GroupFinder::note_pair(WordId opener, WordId closer, std::uint32_t depth) {
  if (places_.empty()) return;
  places_[opener].closer = closer;
  if (closer > opener + 1) places_[opener].pair_depth = depth;
}

void GroupFinder::note_joint(WordId word, std::uint32_t depth) {
  if (places_.empty()) return;
  places_[word].joint_depth = std::min(places_[word].joint_depth, depth);
}

// `visit` is also told whether the word starts an inner group, which owns its brackets.
template <typename Visit>
void GroupFinder::for_each_own(WordRange words, const Visit& visit) const {
  for (WordId word = words.start; word < words.end;) {
    const std::uint32_t inner = plan_.wishes[word].group;
    visit(word, inner != kNone);
    const WordId closer = places_[word].closer;
    word = std::max(inner == kNone ? 0 : plan_.groups[inner].words.end,
                    (closer == kNone ? word : closer) + 1);
  }
}

void GroupFinder::break_inside(WordId opener, std::uint32_t group) {
  const WordId closer = places_[opener].closer;
  plan_.wishes[opener + 1].broken_by = plan_.wishes[closer].broken_by = group;
  for_each_own({opener + 1, closer}, [&](WordId word, bool /*starts_group*/) {
    Wish& wish = plan_.wishes[word];
    if (wish.tie == Tie::kItem && wish.other == opener + 1) wish.broken_by = group;
  });
}

void GroupFinder::add(WordRange words, WordId own_start, PartId part) {
  const WordRange own{own_start, words.end};
  const auto pair_depth_at = [&](WordId word, bool starts_group) {
    return starts_group || places_[word].closer >= words.end ? kNone : places_[word].pair_depth;
  };
  const auto joint_depth_at = [&](WordId word) {
    return word == words.start ? kNone : places_[word].joint_depth;
  };
  std::uint32_t pair_depth = kNone;
  std::uint32_t joint_depth = kNone;
  for_each_own(own, [&](WordId word, bool starts_group) {
    pair_depth = std::min(pair_depth, pair_depth_at(word, starts_group));
    joint_depth = std::min(joint_depth, joint_depth_at(word));
  });
  const bool has_brackets = pair_depth < joint_depth;

  // In `a + b + c`, the group of the left operand grows, so that all operators break together.
  const std::uint32_t left = plan_.wishes[words.start].group;
  const bool grows = left != kNone && !has_brackets && !plan_.groups[left].has_brackets &&
                     plan_.groups[left].part == part && plan_.groups[left].words.end == own_start;
  const std::uint32_t group = grows ? left : static_cast<std::uint32_t>(plan_.groups.size());
  for_each_own(own, [&](WordId word, bool starts_group) {
    if (has_brackets) {
      if (pair_depth_at(word, starts_group) == pair_depth) break_inside(word, group);
    } else if (joint_depth != kNone && joint_depth_at(word) == joint_depth) {
      plan_.wishes[word].broken_by = group;
    }
  });
  if (grows) {
    plan_.groups[group].words.end = words.end;
  } else {
    plan_.groups.push_back(
        {words, std::exchange(plan_.wishes[words.start].group, group), part, has_brackets});
  }
}

}  // namespace inkling::formatting
