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

void RepairRace::change_stack() {
  checkpoints_ = {};
  reached_from_.clear();
  kinds_by_state_.clear();
}

std::uint32_t RepairRace::checkpoint(const Lookahead& readings, std::uint32_t token) {
  scratch_.assign({{token}, {readings.state()}});
  for (const LookaheadId outer : readings.set_aside()) scratch_.push_back({outer});
  return checkpoints_.intern(scratch_);
}

std::uint32_t RepairRace::run(Lookahead& readings, std::uint32_t from, CallStack& calls) {
  const std::uint32_t horizon = std::max(error_token_ + kHorizon, from + 2 * kProofTokens);
  const std::size_t known = reached_from_.size();
  std::uint32_t reached = kAllTheWay;
  for (std::uint32_t token = from; token < horizon && token <= evidence_.size(); ++token) {
    const std::uint32_t distance = token - std::min(token, error_token_);
    if (distance > 1 && distance <= kLastCheckpoint && std::has_single_bit(distance)) {
      if (const std::uint32_t same = checkpoint(readings, token); same < known) {
        reached = reached_from_[same];
        break;
      }
    }
    if (!readings.fits(evidence_.cue(token), calls)) {
      reached = token;
      break;
    }
  }
  reached_from_.resize(checkpoints_.size(), reached);
  return reached;
}

// The likeliest first, and one for all the kinds that the rules cannot tell apart.
const std::vector<KindId>& RepairRace::kinds_to_try(const Lookahead& readings, CallStack& calls) {
  const auto [known, is_new] = kinds_by_state_.try_emplace(readings.state());
  std::vector<KindId>& kinds = known->second;
  if (!is_new) return kinds;
  const KindBits expected = expected_tokens(readings, kAnySpacing, calls);
  KindBits twins(tables_);
  calls.work().spend(tables_.stop_kind() / 8);
  for (const KindId kind : tables_.likeliest_kinds()) {
    if (!expected.has(kind) || twins.has(tables_.twin(kind))) continue;
    if (kinds.size() >= kMaxKindsTried && tables_.nesting(kind) <= 0) continue;
    twins.add(tables_.twin(kind));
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

bool RepairRace::only_changes_nesting(const Site& site, KindId keyword) {
  const std::uint32_t horizon = error_token_ + kHorizon;
  runner_ = inserter_ = site.readings;
  if (horizon > evidence_.size() || !inserter_.fits(keyword, site.calls)) return false;
  for (std::uint32_t token = site.position + 1; token < horizon; ++token) {
    const CueId cue = evidence_.cue(token);
    if (!runner_.fits(cue, site.calls) || !inserter_.fits(cue, site.calls)) return false;
    if (runner_.state() == inserter_.state() &&
        std::ranges::equal(runner_.set_aside(), inserter_.set_aside())) {
      return false;
    }
  }
  return true;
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
  std::vector<KindId> kinds;
  int tried = 0;
  for (std::size_t i = 0; i < runs.size() && !is_won(); ++i) {
    const std::vector<KindId>& next_kinds = kinds_to_try(runs[i].first, site.calls);
    for (const KindId kind : next_kinds) {
      const RunStep step = judge(runs[i].second, kind, next_kinds.size() == 1);
      const bool has_room = runs[i].second.size() + 1 < longest;
      if (step == RunStep::kNo || (step == RunStep::kGoesOn && !has_room)) continue;
      if (++tried > kMaxRunsTried || is_won()) return;
      inserter_ = runs[i].first;
      if (!inserter_.fits(kind, site.calls)) continue;
      kinds = runs[i].second;
      kinds.push_back(kind);
      if (step == RunStep::kMayEnd) try_edit(site, inserter_, 0, kinds);
      if (has_room) runs.emplace_back(inserter_, kinds);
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
