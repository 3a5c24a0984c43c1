#include "core/parser/recover/resynchronize.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace inkling {
namespace {

// How many states of an open rule are searched for places to go on, how many times one state may be
// listed, and how many places are tried for one token.
constexpr std::size_t kMaxStatesPerLevel = 256;
constexpr int kMaxRepeatsOfState = 3;
constexpr std::size_t kMaxPlacesTried = 24;
// How many more tokens may be skipped in search of a better place than the first.
constexpr std::uint32_t kMaxExtraSkips = 12;

// The costs that break a tie between places to go on.
constexpr std::uint32_t kSkippedTokenCost = 2;
constexpr std::uint32_t kUnfinishedNodeCost = 3;
constexpr std::uint32_t kMissingPartCost = 1;
constexpr std::uint32_t kMissingOpenerCost = 12;

struct ResumePlace {
  SyntaxStateId state = 0;
  // How many frames of the `CallStack` it drops.
  std::uint32_t level = 0;
  // For what is missing in its own rule, and for the nodes inside that are left unfinished.
  std::uint32_t own_cost = 0;
  std::uint32_t inner_cost = 0;

  std::uint32_t cost() const { return own_cost + inner_cost; }
};

void sort_by_cost(std::vector<ResumePlace>& places) {
  std::ranges::sort(places, {}, [](const ResumePlace& place) {
    return std::tuple(place.cost(), place.level, place.state);
  });
}

// The places of each open rule, the cheapest first.
std::vector<ResumePlace> find_resume_places(const SyntaxTables& tables, const ParseMachine& machine,
                                            CallStack& calls) {
  std::vector<ResumePlace> places;
  std::map<SyntaxStateId, int> repeats;
  std::uint32_t inner_cost = 0;
  for (std::uint32_t level = 0; level <= std::min(calls.size(), kMaxResumeLevels); ++level) {
    const SyntaxStateId start = level == 0 ? machine.state() : calls.frame(level - 1);
    if (++repeats[start] <= kMaxRepeatsOfState) {
      places.push_back({start, level, 0, inner_cost});
      for (const auto [state, lacks_opener] : places_ahead(tables, start, calls.work())) {
        places.push_back(
            {state, level, lacks_opener ? kMissingOpenerCost : kMissingPartCost, inner_cost});
      }
    }
    if (!tables.state(start).nullable) inner_cost += kUnfinishedNodeCost;
  }
  sort_by_cost(places);
  return places;
}

// The same places for the start of a top-level item: the outermost are the cheapest.
std::vector<ResumePlace> outermost_first(std::vector<ResumePlace> places) {
  const std::uint32_t most = std::ranges::max(places, {}, &ResumePlace::inner_cost).inner_cost;
  for (ResumePlace& place : places) place.inner_cost = most - place.inner_cost;
  sort_by_cost(places);
  return places;
}

}  // namespace

std::vector<PlaceInRule> places_ahead(const SyntaxTables& tables, SyntaxStateId from,
                                      WorkBudget& work) {
  std::vector<PlaceInRule> places;
  // Each state, with how many brackets were opened on the way to it.
  std::vector<std::pair<SyntaxStateId, int>> states = {{from, 0}};
  const auto reach = [&states](SyntaxStateId next, int opened) {
    const bool is_new =
        std::ranges::count(states, next, &std::pair<SyntaxStateId, int>::first) == 0;
    if (is_new) states.emplace_back(next, opened);
    return is_new;
  };
  for (std::size_t i = 0; i < states.size() && i < kMaxStatesPerLevel; ++i) {
    const SyntaxState& state = tables.state(states[i].first);
    int opened = states[i].second;
    work.spend(WorkBudget::kVisit + state.branch_count);
    // An operator makes no sense without its start.
    if (state.op == SyntaxState::Op::kOperators) continue;
    for (const SyntaxBranch& branch : tables.branches(state)) reach(branch.target, opened);
    const bool is_match = state.op == SyntaxState::Op::kMatch;
    if (is_match && !tables.set(state).kinds.empty()) {
      opened += tables.nesting(tables.set(state).kinds.front());
    }
    if (state.next == kNoSyntaxState || !reach(state.next, opened)) continue;
    if (is_match || state.op == SyntaxState::Op::kResume) {
      places.push_back({state.next, opened > 0});
    }
  }
  return places;
}

Repair skip_in_vain(const SyntaxTables& tables, const ParseMachine& machine, std::uint32_t size) {
  const std::uint32_t left = size - machine.position();
  if (left > kLongestSkip)
    return {.skipped = kLongestSkip, .resume = machine.state(), .skips_on = true};
  return {.skipped = left,
          .abandoned = static_cast<std::uint32_t>(machine.stack().size()),
          .resume = tables.accept()};
}

void resynchronize(const ParseMachine& machine, PredictionCache& cache, Evidence& evidence,
                   bool is_indented, CallStack& calls, RepairRace& race) {
  const SyntaxTables& tables = cache.tables();
  const std::uint32_t error_token = machine.position();
  const std::vector<ResumePlace> usual_places = find_resume_places(tables, machine, calls);
  const std::vector<ResumePlace> top_level_places = outermost_first(usual_places);

  std::uint32_t last_token = error_token + (race.reached() > 0 ? kMaxExtraSkips : kLongestSkip);
  // If an edit fits all the rest, the text is merely unfinished, and none of it is junk.
  if (race.reached() == evidence.size()) last_token = error_token;
  std::uint32_t best_cost = 0;
  std::set<CueId> starts_nowhere;
  Lookahead runner;
  race.change_stack();
  for (std::uint32_t token = error_token; token <= last_token; ++token) {
    const CueId cue = evidence.cue(token);
    // Skipping must not hide a second mistake that a better repair has run into.
    const bool would_hide = race.reached() > 0 && token + RepairRace::kProofTokens > race.reached();
    if (token == evidence.size() || would_hide) break;
    if (starts_nowhere.contains(cue)) continue;
    const bool is_top_level = is_indented && evidence.margins(token, token + 1).front() == 0;
    const KindReach& reach = cache.reaches().of(cue, calls.work());
    calls.work().spend(usual_places.size() / 4);
    std::size_t tried = 0;
    for (const ResumePlace& place : is_top_level ? top_level_places : usual_places) {
      if (!reach.starts(place.state)) continue;
      if (++tried > kMaxPlacesTried) break;
      const std::uint32_t cost = place.cost() + (token - error_token) * kSkippedTokenCost;
      if (race.is_won() && cost >= best_cost) break;
      runner.start(cache.dfa(), cache.dfa().start_recognizer(place.state, place.level));
      const std::uint32_t reached = race.run(runner, token, calls);
      if (reached < token + RepairRace::kProofTokens || reached < race.reached()) continue;
      if (reached == race.reached() && cost >= best_cost) continue;
      race.take({{.skipped = token - error_token,
                  .abandoned = calls.whole_frames(place.level),
                  .resume = place.state},
                 error_token},
                reached);
      best_cost = cost;
      last_token = std::min(last_token, token + kMaxExtraSkips);
    }
    if (tried == 0) starts_nowhere.insert(cue);
  }
  if (race.reached() > 0) return;
  race.take({skip_in_vain(tables, machine, evidence.size()), error_token}, RepairRace::kAllTheWay);
}

}  // namespace inkling
