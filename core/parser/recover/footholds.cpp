#include "core/parser/recover/footholds.h"

#include <algorithm>
#include <utility>

#include "core/parser/recover/race.h"
#include "core/parser/recover/resynchronize.h"

namespace inkling {
namespace {

constexpr int kMaxFootholdsTried = 8;

}  // namespace

ChosenRepair Footholds::repair_in_haste() {
  const std::uint32_t size = window_.source().size();
  std::optional<Repair> repair = find(machine_.position() + kLongestSkip);
  if (!repair) repair = skip_in_vain(cache_.tables(), machine_, size);
  repair->error.found = cache_.cues().kind(window_.at(machine_.position()));
  repair->error.expects_more = true;
  return placed(std::move(*repair), Repair::Effort::kHasty);
}

ChosenRepair Footholds::skip_on(std::uint32_t limit) {
  const std::uint32_t size = window_.source().size();
  std::optional<Repair> repair =
      machine_.position() == size ? skip_in_vain(cache_.tables(), machine_, size) : find(limit);
  if (!repair || repair->skipped > 0) {
    repair = {.skipped = repair ? repair->skipped : std::min(limit, size) - machine_.position(),
              .resume = machine_.state(),
              .skips_on = true};
  }
  return placed(std::move(*repair), Repair::Effort::kSequel);
}

ChosenRepair Footholds::placed(Repair repair, Repair::Effort effort) {
  const std::uint32_t position = machine_.position();
  const std::uint32_t kinds_end = position + repair.skipped + RepairRace::kProofTokens;
  repair.effort = effort;
  repair.error.token = position;
  return {std::move(repair),
          position,
          {.kinds_end = std::min(kinds_end, window_.source().size() + 1),
           .text_start = position,
           .text_end = position}};
}

// The repair that resumes at the first token before `end` that has a place, in the innermost rule.
std::optional<Repair> Footholds::find(std::uint32_t end) {
  CallStack calls = machine_.calls();
  const std::uint32_t levels = std::min(calls.size(), kMaxResumeLevels);
  end = std::min(end, window_.source().size());
  for (std::uint32_t token = machine_.position(); token < end; ++token) {
    const CueId cue = window_.at(token);
    int tried = 0;
    for (std::uint32_t level = 0; level <= levels && tried < kMaxFootholdsTried; ++level) {
      calls.work().spend(1);
      const SyntaxStateId from = level == 0 ? machine_.state() : calls.frame(level - 1);
      const SyntaxStateId place = place_in_rule(from, cue, calls.work());
      if (place == kNoSyntaxState) continue;
      ++tried;
      if (!fits(place, level, token, calls)) continue;
      machine_.note_consulted(calls);
      return Repair{.skipped = token - machine_.position(),
                    .abandoned = calls.whole_frames(level),
                    .resume = place};
    }
  }
  machine_.note_consulted(calls);
  return std::nullopt;
}

bool Footholds::fits(SyntaxStateId place, std::uint32_t level, std::uint32_t first,
                     CallStack& calls) {
  runner_.start(cache_.dfa(), cache_.dfa().start_recognizer(place, level));
  const std::uint32_t end = std::min(first + RepairRace::kProofTokens, window_.source().size() + 1);
  for (std::uint32_t token = first; token < end; ++token) {
    if (!runner_.fits(window_.at(token), calls)) return false;
  }
  return true;
}

// The nearest place from `from` on where its rule can take the token, outside any new bracket.
SyntaxStateId Footholds::place_in_rule(SyntaxStateId from, CueId cue, WorkBudget& work) {
  const std::uint64_t key = pair_key(from, cue);
  if (const SyntaxStateId* known = places_.find(key)) return *known;
  const KindReach& reach = cache_.reaches().of(cue, work);
  if (reach.starts(from)) return places_.insert(key, from);
  for (const auto [state, lacks_opener] : places_ahead(cache_.tables(), from, work)) {
    if (!lacks_opener && reach.starts(state)) return places_.insert(key, state);
  }
  return places_.insert(key, kNoSyntaxState);
}

}  // namespace inkling
