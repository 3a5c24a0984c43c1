#include "core/analysis/hints.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/name_hint.h"

namespace inkling {
namespace {

constexpr std::size_t kLabelledCandidates = 4;

std::optional<Hint> hint_for(const Snapshot& snapshot, const Mark& mark) {
  Hint hint{mark.range, spell(snapshot.language.grammar(), narrow(snapshot, mark))};
  if (hint.candidates.empty()) return std::nullopt;
  return hint;
}

// Text can be on its way to a special and to a name at once. `hints` are in order, and stay so.
void add_name_hint(const Snapshot& snapshot, std::vector<Hint>& hints) {
  std::optional<NameHint> name = find_name_hint(snapshot);
  if (!name) return;
  const auto next = std::ranges::find_if(
      hints, [&](const Hint& hint) { return hint.range.end > name->typed.start; });
  if (next == hints.end() || !next->range.overlaps(name->typed)) {
    hints.insert(next, {name->typed, std::move(name->candidates)});
  } else if (next->range == name->typed) {
    next->candidates.insert(next->candidates.end(), name->candidates.begin(),
                            name->candidates.end());
  }
}

}  // namespace

std::string Hint::label() const {
  std::string label = candidates.front();
  for (std::size_t i = 1; i < std::min(candidates.size(), kLabelledCandidates); ++i) {
    label += " · " + candidates[i];
  }
  return candidates.size() > kLabelledCandidates ? label + " · …" : label;
}

std::optional<Hint> hint_at_caret(const Snapshot& snapshot) {
  if (const auto inner =
          snapshot.caret ? find_inner_text(snapshot, *snapshot.caret) : std::nullopt) {
    std::optional<Hint> hint = hint_at_caret(inner->snapshot);
    if (hint) {
      hint->range = inner->to_host(hint->range);
      return hint;
    }
  }
  const std::optional<Mark> typed = being_typed(snapshot);
  std::vector<Hint> hints;
  if (auto hint = typed ? hint_for(snapshot, *typed) : std::nullopt)
    hints.push_back(std::move(*hint));
  add_name_hint(snapshot, hints);
  return hints.empty() ? std::nullopt : std::optional(std::move(hints.front()));
}

std::vector<Hint> find_hints(const Snapshot& snapshot, Range range) {
  std::vector<Mark> marks;
  const auto consider = [&](const std::optional<Mark>& mark) {
    if (!mark || mark->range.end < range.start || mark->range.start > range.end) return;
    const auto overlaps = [&](const Mark& other) { return other.range.overlaps(mark->range); };
    if (std::ranges::none_of(marks, overlaps)) marks.push_back(*mark);
  };
  consider(being_typed(snapshot));
  consider(snapshot.end_mark);

  const TokenStore& tokens = snapshot.tokens;
  std::uint32_t index =
      tokens.next_fault(range.start == 0 ? 0 : tokens.index_after(range.start - 1));
  for (std::size_t seen = 0; index < tokens.size() && seen < kMaxHintedFaults; ++seen) {
    if (tokens.at(index).start > range.end) break;
    consider(mark_over(snapshot, index));
    index = tokens.next_fault(index + 1);
  }

  std::ranges::sort(marks, {}, &Mark::first_token);
  std::vector<Hint> hints;
  for (const Mark& mark : marks) {
    if (auto hint = hint_for(snapshot, mark)) hints.push_back(std::move(*hint));
  }
  if (snapshot.caret && range.start <= *snapshot.caret && *snapshot.caret <= range.end) {
    add_name_hint(snapshot, hints);
  }
  if (snapshot.inner != nullptr) {
    std::ranges::move(snapshot.inner->hints(range), std::back_inserter(hints));
    std::ranges::sort(hints, {}, [](const Hint& hint) { return hint.range.start; });
  }
  return hints;
}

}  // namespace inkling
