#include "core/format/safety.h"

#include <algorithm>

namespace inkling::formatting {
namespace {

constexpr WordId kWordsOfOneCause = 3;

Spacing sort_of(std::string_view gap) {
  if (gap.empty()) return kTouching;
  return gap.find_first_of("\r\n") == std::string_view::npos ? kSpaced : kLineBreak;
}

}  // namespace

bool SafetyCheck::compare_tokens(Deadline deadline) {
  return atoms_.run(before_.atoms.size(), deadline, [this](AtomId id) { compare_atom(id); }) &&
         alike_.run(kept_apart_.empty() ? 0 : before_.atoms.size(), deadline,
                    [this](AtomId id) { hold_if_like_blamed(id); });
}

bool SafetyCheck::compare_trees(const Plan& before, const Plan& after, Deadline deadline) {
  return words_.run(before.events.size(), deadline, [&](WordId word) {
    const AtomId id = before_.words[word];
    // Around an error there is no tree to keep.
    if (before.events[word] == after.events[word] ||
        (!before.damaged.empty() && (holds_[id] & kHoldMargin) != 0)) {
      return;
    }
    // One cause shows in several places. If this is another, the next check finds it.
    const bool is_new = !first_difference_ || word > last_difference_ + kWordsOfOneCause;
    last_difference_ = word;
    if (!is_new) return;
    if (!first_difference_) first_difference_ = id;
    // A guard looks ahead, and the choice that it decides may have been made well before it.
    for (AtomId at = std::max(before_.first_atom_before(word), searched_);
         at < before_.atoms.size() && (!has_held_more_ || at <= id + 1); searched_ = ++at) {
      if (sort_of(before_.gap_text(at)) != sort_of(new_gap(at)) && blame(at)) break;
    }
  });
}

void SafetyCheck::compare_atom(AtomId id) {
  const Atom& old = before_.atoms[id];
  const AtomId first = next_;
  while (next_ + 1 < after_.atoms.size() && after_.atoms[next_].start < starts_[id]) ++next_;
  const Atom& now = after_.atoms[std::min<std::size_t>(next_, after_.atoms.size() - 1)];
  const bool starts_right =
      next_ == first && next_ < after_.atoms.size() && now.start == starts_[id];
  const bool is_same = starts_right && now.end - now.start == old.end - old.start &&
                       now.kind == old.kind && now.form == old.form && now.mode == old.mode &&
                       now.is_valid == old.is_valid && now.layout == old.layout;
  if (now.start == starts_[id]) ++next_;
  if (!is_same && !is_in_difference_) note_difference(id, starts_right && now.layout == old.layout);
  is_in_difference_ = !is_same;
}

void SafetyCheck::note_difference(AtomId id, bool starts_right) {
  if (!first_difference_) first_difference_ = id;
  const bool has_next = id + 1 < before_.atoms.size();
  if (starts_right && has_next && blame(id + 1)) return;
  // A rule can look ahead, so the gaps after the next token count too.
  for (AtomId at = id + 1; at-- > searched_;) {
    if (blame(at)) break;
    if (at == id && id + 2 < before_.atoms.size() && (blame(id + 1) || blame(id + 2))) break;
  }
  searched_ = id;
}

std::string_view SafetyCheck::new_gap(AtomId id) const {
  if (id == 0) return after_.slice(before_.gap_before(0).start, starts_[0]);
  const Atom& last = before_.atoms[id - 1];
  return after_.slice(starts_[id - 1] + (last.end - last.start), starts_[id]);
}

// False if the gap has not changed.
bool SafetyCheck::blame(AtomId id) {
  const std::string_view old = before_.gap_text(id);
  const std::string_view now = new_gap(id);
  if (old == now) return false;
  const Hold hold = holds_[id];
  const Spacing changed = sort_of(old) ^ sort_of(now);
  const Hold least = (changed & kLineBreak) != 0 ? kHoldBreak : kHoldSpace;
  holds_[id] |= changed == 0 || (hold & least) != 0 ? kHoldAll : least;
  has_held_more_ |= holds_[id] != hold;
  if (now.empty() && id > 0)
    kept_apart_.emplace(before_.atoms[id - 1].kind, before_.atoms[id].kind);
  return true;
}

// Two tokens that join into the start of a comment hide all such pairs after them.
void SafetyCheck::hold_if_like_blamed(AtomId id) {
  if (id > 0 && !before_.gap_before(id).empty() && new_gap(id).empty() &&
      kept_apart_.contains({before_.atoms[id - 1].kind, before_.atoms[id].kind})) {
    holds_[id] |= kHoldSpace;
  }
}

}  // namespace inkling::formatting
