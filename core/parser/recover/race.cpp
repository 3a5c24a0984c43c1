#include "core/parser/recover/race.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "core/parser/recover/expectations.h"

namespace inkling {
namespace {

// A repair that fits this many tokens past the error is as good as any.
constexpr std::uint32_t kHorizon = 200;
constexpr std::uint32_t kSureTokens = 12;
// Candidates are compared at each power of two past the error, up to this.
constexpr std::uint32_t kLastCheckpoint = 64;
// How many kinds are tried at one place, and how many runs of several kinds.
constexpr std::size_t kMaxKindsTried = 64;
constexpr int kMaxRunsTried = 200;
constexpr std::size_t kLongestBeginning = 3;

// How far a doubted repair got that left a bracket more open at the horizon.
constexpr std::uint32_t kAllTheWayButOpen = RepairRace::kAllTheWay - 1;

}  // namespace

bool RepairRace::is_sure() const {
  return reached_ >= error_token_ + kSureTokens;
}

void RepairRace::take(PlacedRepair repair, std::uint32_t reached) {
  best_ = std::move(repair);
  reached_ = reached;
}

std::uint32_t RepairRace::run(Lookahead& readings, std::uint32_t from, CallStack& calls) {
  const std::uint32_t horizon = std::max(error_token_ + kHorizon, from + 2 * kProofTokens);
  const std::size_t known = passed_.size();
  std::uint32_t reached = kAllTheWay;
  for (std::uint32_t token = from; token < horizon && token <= evidence_.size(); ++token) {
    const std::uint32_t distance = token - std::min(token, error_token_);
    if (distance > 1 && distance <= kLastCheckpoint && std::has_single_bit(distance)) {
      const auto same = std::ranges::find_if(passed_, [&](const Checkpoint& earlier) {
        return earlier.token == token && earlier.readings.has_same_state(readings);
      });
      if (same != passed_.end()) {
        reached = same->reached;
        break;
      }
      passed_.push_back({readings, token});
    }
    if (!readings.fits(evidence_.cue(token), calls)) {
      reached = token;
      break;
    }
  }
  for (Checkpoint& checkpoint : std::span(passed_).subspan(known)) checkpoint.reached = reached;
  return reached;
}

// The likeliest first, and one for all the kinds that the rules cannot tell apart.
const std::vector<KindId>& RepairRace::kinds_to_try(const Lookahead& readings, CallStack& calls) {
  const auto [known, is_new] = kinds_by_state_.try_emplace(readings.state());
  std::vector<KindId>& kinds = known->second;
  if (!is_new) return kinds;
  std::vector<KindId> expected = expected_kinds(readings, kAnySpacing, calls);
  std::ranges::sort(expected, {},
                    [this](KindId kind) { return std::pair(tables_.punctuation(kind), kind); });
  std::vector<bool> has_twin(tables_.stop_kind());
  has_twin[kEndOfInputKind] = true;
  for (const KindId kind : expected) {
    const bool is_one_too_many = kinds.size() >= kMaxKindsTried && tables_.nesting(kind) <= 0;
    if (has_twin[tables_.twin(kind)] || is_one_too_many) continue;
    has_twin[tables_.twin(kind)] = true;
    kinds.push_back(kind);
  }
  return kinds;
}

bool RepairRace::try_edit(const Site& site, const Lookahead& readings, std::uint32_t removed,
                          std::span<const KindId> inserted, Opening opening) {
  const std::uint32_t from = site.position + removed;
  if (is_won() || from > evidence_.size()) return false;
  runner_ = readings;
  std::uint32_t reached = run(runner_, from, site.calls);
  int opened = removed > 0 ? -tables_.nesting(evidence_.kind(site.position)) : 0;
  for (const KindId kind : inserted) opened += tables_.nesting(kind);
  if (reached == kAllTheWay && opened > 0 && opening == Opening::kDoubted &&
      error_token_ + kHorizon <= evidence_.size()) {
    reached = kAllTheWayButOpen;
  }
  if (reached <= reached_ || reached < std::max(from, error_token_) + kProofTokens) return false;
  take({{.inserted = {inserted.begin(), inserted.end()}, .skipped = removed}, site.position},
       reached);
  return true;
}

void RepairRace::try_removal(const Site& site, Opening opening) {
  try_edit(site, site.readings, 1, {}, opening);
}

void RepairRace::try_dropping(const Site& site, std::uint32_t end) {
  try_edit(site, site.readings, end - site.position, {}, Opening::kTrusted);
}

void RepairRace::try_kinds(const Site& site, std::uint32_t removed, bool openers, Opening opening) {
  if (is_won()) return;
  for (const KindId kind : kinds_to_try(site.readings, site.calls)) {
    if (is_won() || (tables_.nesting(kind) > 0) != openers) continue;
    // Layout comes in pairs, and nobody types a token in the place of an indent.
    if (removed > 0 && (kind == kIndentKind || kind == kDedentKind)) continue;
    inserter_ = site.readings;
    if (inserter_.fits(kind, site.calls)) try_edit(site, inserter_, removed, {&kind, 1}, opening);
  }
}

void RepairRace::try_respelling(const Site& site, KindId keyword) {
  inserter_ = site.readings;
  if (inserter_.fits(keyword, site.calls) &&
      try_edit(site, inserter_, 1, {&keyword, 1}, Opening::kTrusted)) {
    best_.is_respelling = true;
  }
}

void RepairRace::try_respacing(const Site& site, Spacing spacing) {
  const KindId kind = evidence_.kind(site.position);
  inserter_ = site.readings;
  if (inserter_.fits(kind, site.calls) &&
      try_edit(site, inserter_, 1, {&kind, 1}, Opening::kTrusted)) {
    best_.spacing = spacing;
  }
}

// Inserts runs of kinds, the shortest first. `judge` is given the run so far, a kind that could
// come next, and whether that is the only one.
template <typename Judge>
void RepairRace::try_runs(const Site& site, std::size_t longest, Judge judge) {
  std::vector<std::pair<Lookahead, std::vector<KindId>>> runs = {{site.readings, {}}};
  int tried = 0;
  for (std::size_t i = 0; i < runs.size() && !is_won(); ++i) {
    const std::vector<KindId>& next_kinds = kinds_to_try(runs[i].first, site.calls);
    for (const KindId kind : next_kinds) {
      const RunStep step = judge(runs[i].second, kind, next_kinds.size() == 1);
      const bool has_room = runs[i].second.size() + 1 < longest;
      if (step == RunStep::kNo || (step == RunStep::kGoesOn && !has_room)) continue;
      if (++tried > kMaxRunsTried || is_won()) return;
      auto [readings, kinds] = runs[i];
      if (!readings.fits(kind, site.calls)) continue;
      kinds.push_back(kind);
      if (step == RunStep::kMayEnd) try_edit(site, readings, 0, kinds);
      if (has_room) runs.emplace_back(std::move(readings), std::move(kinds));
    }
  }
}

void RepairRace::try_endings(const Site& site, std::size_t longest, bool with_operands) {
  // One kind of operand stands for all.
  std::optional<std::vector<KindId>> run_with_operand;
  try_runs(site, longest, [&](std::span<const KindId> run, KindId kind, bool is_only_choice) {
    if (with_operands && tables_.punctuation(kind) == Punctuation::kNone) {
      const bool is_wanted = run.empty() || tables_.nesting(run.back()) < 0;
      if (!is_wanted || (run_with_operand && std::ranges::equal(run, *run_with_operand)))
        return RunStep::kNo;
      run_with_operand.emplace(run.begin(), run.end());
      return RunStep::kGoesOn;
    }
    // The second word of `end if` is no closer, yet nothing else can follow the first.
    const bool is_forced = is_only_choice && !run.empty() && tables_.nesting(kind) <= 0;
    return tables_.ends_item(kind) || is_forced ? RunStep::kMayEnd : RunStep::kNo;
  });
}

void RepairRace::try_beginnings(const Site& site) {
  try_runs(site, kLongestBeginning, [&](std::span<const KindId> run, KindId kind, bool) {
    return tables_.nesting(kind) > 0 && !run.empty() ? RunStep::kMayEnd : RunStep::kGoesOn;
  });
}

}  // namespace inkling
