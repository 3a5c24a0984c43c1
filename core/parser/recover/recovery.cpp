#include "core/parser/recover/recovery.h"

#include <algorithm>
#include <bit>
#include <map>

#include <tuple>
#include <utility>

#include "core/parser/recover/expectations.h"

namespace inkling {
namespace {

// A repair that fits this many tokens past the error is as good as any.
constexpr std::uint32_t kHorizon = 200;
// Candidates are compared at each power of two past the error, up to this.
constexpr std::uint32_t kLastCheckpoint = 64;
// One that fits fewer tokens than this is chance.
constexpr std::uint32_t kProofTokens = 3;
// How many kinds are tried at one place, and how many runs of several kinds in all.
constexpr std::size_t kMaxKindsTried = 64;
constexpr int kMaxRunsTried = 200;
constexpr std::size_t kMaxRunLength = 3;
// How many open rules are searched for places to go on, how many of their states, how many times
// one state may be listed, and how many places are tried for one token.
constexpr std::uint32_t kMaxResumeLevels = 256;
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

// How far a repair got that reached the horizon or the end of input.
constexpr std::uint32_t kAllTheWay = UINT32_MAX;
// The same for one that leaves a bracket more open at the horizon, which may fail much later.
constexpr std::uint32_t kAllTheWayButOpen = kAllTheWay - 1;

class Recovery {
 public:
  Recovery(ParseMachine& machine, std::uint32_t error_token, PredictionCache& cache,
           KindWindow& window, WorkBudget& work)
      : machine_(machine),
        cache_(cache),
        tables_(cache.tables()),
        window_(window),
        work_(work),
        error_token_(error_token),
        input_end_(window.source_size()),
        first_token_(std::max(machine.span_start() + kRepairWindow, error_token) - kRepairWindow),
        looked_(error_token + 1) {}

  PlacedRepair choose() {
    SyntaxError error{.token = error_token_ - machine_.span_start(),
                      .found = window_.at(error_token_)};
    edit_tokens(error);
    if (reached_ != kAllTheWay) resynchronize();
    best_.repair.error = std::move(error);
    best_.looked = looked_;
    return std::move(best_);
  }

 private:
  struct ResumePlace {
    SyntaxStateId state = 0;
    std::uint32_t abandoned = 0;
    std::uint32_t cost = 0;
  };

  // Most candidates soon come to the state that an earlier one had, and would get just as far.
  struct Checkpoint {
    Lookahead readings;
    std::uint32_t token = 0;
    std::uint32_t reached = 0;
  };

  static bool fits(Lookahead& readings, KindId kind, CallStack& calls) {
    return readings.advance(kind, calls) != Lookahead::Outcome::kDead;
  }

  // The first token from `from` on that does not fit.
  std::uint32_t race(Lookahead& readings, std::uint32_t from, CallStack& calls) {
    const std::uint32_t horizon = std::max(error_token_ + kHorizon, from + 2 * kProofTokens);
    const std::size_t known = passed_.size();
    std::uint32_t reached = kAllTheWay;
    for (std::uint32_t token = from; token < horizon && token <= input_end_; ++token) {
      if (const std::uint32_t distance = token - error_token_; token > error_token_ + 1 &&
                                                               distance <= kLastCheckpoint &&
                                                               std::has_single_bit(distance)) {
        const auto same = std::ranges::find_if(passed_, [&](const Checkpoint& earlier) {
          return earlier.token == token && earlier.readings.has_same_state(readings);
        });
        if (same != passed_.end()) {
          reached = same->reached;
          break;
        }
        passed_.push_back({readings, token});
      }
      looked_ = std::max(looked_, token + 1);
      if (!fits(readings, window_.at(token), calls)) {
        reached = token;
        break;
      }
    }
    for (Checkpoint& checkpoint : std::span(passed_).subspan(known)) checkpoint.reached = reached;
    return reached;
  }

  bool opens(KindId kind) const { return tables_.punctuation(kind) == Punctuation::kOpener; }
  int nesting(KindId kind) const {
    if (opens(kind)) return 1;
    return tables_.punctuation(kind) == Punctuation::kCloser ? -1 : 0;
  }
  bool ends_item(KindId kind) const { return tables_.punctuation(kind) <= Punctuation::kCloser; }

  std::vector<KindId> kinds_to_try(const Lookahead& readings, CallStack& calls) const {
    std::vector<KindId> expected = expected_kinds(readings, calls);
    std::ranges::sort(expected, {},
                      [this](KindId kind) { return std::pair(tables_.punctuation(kind), kind); });
    std::vector<bool> has_twin(tables_.stop_kind());
    has_twin[kEndOfInputKind] = true;
    std::vector<KindId> kinds;
    for (const KindId kind : expected) {
      if (has_twin[tables_.twin(kind)] || (kinds.size() >= kMaxKindsTried && !opens(kind)))
        continue;
      has_twin[tables_.twin(kind)] = true;
      kinds.push_back(kind);
    }
    return kinds;
  }

  // `readings` are those after the inserted kinds.
  void try_edit(const Lookahead& readings, std::uint32_t position, std::uint32_t skipped,
                std::span<const KindId> inserted, CallStack& calls) {
    const std::uint32_t from = position + skipped;
    if (reached_ == kAllTheWay || from > input_end_) return;
    runner_ = readings;
    std::uint32_t reached = race(runner_, from, calls);
    int opened = skipped > 0 ? -nesting(window_.at(position)) : 0;
    for (const KindId kind : inserted) opened += nesting(kind);
    if (reached == kAllTheWay && opened > 0 && error_token_ + kHorizon <= input_end_)
      reached = kAllTheWayButOpen;
    if (reached <= reached_ || reached < std::max(from, error_token_) + kProofTokens) return;
    reached_ = reached;
    best_ = {{.inserted = {inserted.begin(), inserted.end()}, .skipped = skipped}, position};
  }

  void try_one_token(const Lookahead& readings, std::uint32_t position, CallStack& calls) {
    if (reached_ == kAllTheWay) return;
    const std::vector<KindId> kinds = kinds_to_try(readings, calls);
    const auto try_kinds = [&](std::uint32_t skipped, bool openers) {
      for (const KindId kind : kinds) {
        if (reached_ == kAllTheWay || opens(kind) != openers) continue;
        inserter_ = readings;
        if (fits(inserter_, kind, calls)) try_edit(inserter_, position, skipped, {&kind, 1}, calls);
      }
    };
    try_kinds(0, false);
    try_edit(readings, position, 1, {}, calls);
    try_kinds(1, false);
    try_kinds(0, true);
    try_kinds(1, true);
  }

  // Inserts two or more kinds at the error: closers and separators, or else any before an opener.
  void try_runs(const Lookahead& at_error, bool closing, CallStack& calls) {
    std::vector<std::pair<Lookahead, std::vector<KindId>>> runs = {{at_error, {}}};
    int tried = 0;
    for (std::size_t i = 0; i < runs.size() && reached_ != kAllTheWay; ++i) {
      for (const KindId kind : kinds_to_try(runs[i].first, calls)) {
        const bool can_end = closing ? ends_item(kind) : opens(kind);
        const bool can_go_on = runs[i].second.size() + 1 < kMaxRunLength && (can_end || !closing);
        if (!can_end && !can_go_on) continue;
        if (++tried > kMaxRunsTried) return;
        auto [readings, kinds] = runs[i];
        if (!fits(readings, kind, calls)) continue;
        kinds.push_back(kind);
        if (can_end && kinds.size() > 1) try_edit(readings, error_token_, 0, kinds, calls);
        if (can_go_on) runs.emplace_back(std::move(readings), std::move(kinds));
      }
    }
  }

  void edit_tokens(SyntaxError& error) {
    machine_.approach(first_token_);
    CallStack calls(machine_.stack(), work_);
    Lookahead readings;
    readings.start(cache_.dfa(), cache_.dfa().start_recognizer(machine_.state(), 0));
    // The readings before each token of the window, and last those before the error.
    std::vector<Lookahead> before;
    for (std::uint32_t token = machine_.position(); token <= error_token_; ++token) {
      if (token >= first_token_) before.push_back(readings);
      readings.advance(window_.at(token), calls);
    }

    const Lookahead& at_error = before.back();
    runner_ = at_error;
    if (!tables_.grammar().start_covers_input && fits(runner_, tables_.stop_kind(), calls)) {
      best_ = {{.stops = true}, error_token_};
      reached_ = kAllTheWay;
    }
    try_one_token(at_error, error_token_, calls);
    std::optional<KindId> mending;
    if (const auto& inserted = best_.repair.inserted; !inserted.empty() && ends_item(inserted[0])) {
      mending = inserted[0];
    }
    // Text that is merely unfinished, or holds an invalid token, is not wrong further back.
    if (error_token_ < input_end_ && error.found != kInvalidKind) {
      try_runs(at_error, true, calls);
      for (std::uint32_t token = error_token_; token-- > first_token_;) {
        try_one_token(before[token - first_token_], token, calls);
      }
      try_runs(at_error, false, calls);
    }
    if (!best_.repair.stops) summarize_expected(at_error, calls, mending, error);
    machine_.note_consulted(calls);
    machine_.restart_span();
  }

  // The matches and calls that lie ahead in each open rule, the cheapest first.
  std::vector<ResumePlace> find_resume_places(CallStack& calls) const {
    std::vector<ResumePlace> places;
    std::map<SyntaxStateId, int> repeats;
    std::uint32_t cost = 0;
    const auto levels = static_cast<std::uint32_t>(machine_.stack().size());
    for (std::uint32_t level = 0; level <= std::min(levels, kMaxResumeLevels); ++level) {
      const SyntaxStateId start =
          level == 0 ? machine_.state() : tables_.state(calls.frame(level - 1)).next;
      if (++repeats[start] <= kMaxRepeatsOfState) add_places_of_level(start, level, cost, places);
      if (!tables_.state(start).nullable) cost += kUnfinishedNodeCost;
    }
    std::ranges::sort(places, {}, [](const ResumePlace& place) {
      return std::tie(place.cost, place.abandoned, place.state);
    });
    return places;
  }

  void add_places_of_level(SyntaxStateId start, std::uint32_t level, std::uint32_t cost,
                           std::vector<ResumePlace>& places) const {
    places.push_back({start, level, cost});
    // Each state, with how many brackets were opened on the way to it.
    std::vector<std::pair<SyntaxStateId, int>> states = {{start, 0}};
    const auto reach = [&states](SyntaxStateId next, int opened) {
      const bool is_new =
          std::ranges::count(states, next, &std::pair<SyntaxStateId, int>::first) == 0;
      if (is_new) states.emplace_back(next, opened);
      return is_new;
    };
    for (std::size_t i = 0; i < states.size() && i < kMaxStatesPerLevel; ++i) {
      const SyntaxState& state = tables_.state(states[i].first);
      int opened = states[i].second;
      work_.spend(WorkBudget::kVisit + state.branch_count);
      // An operator makes no sense without its start.
      if (state.op == SyntaxState::Op::kOperators) continue;
      for (const SyntaxBranch& branch : tables_.branches(state)) reach(branch.target, opened);
      const bool is_match = state.op == SyntaxState::Op::kMatch;
      if (is_match && !tables_.set(state).kinds.empty())
        opened += nesting(tables_.set(state).kinds.front());
      if (state.next == kNoSyntaxState || !reach(state.next, opened)) continue;
      if (is_match || state.op == SyntaxState::Op::kResume) {
        places.push_back(
            {state.next, level, cost + (opened > 0 ? kMissingOpenerCost : kMissingPartCost)});
      }
    }
  }

  void resynchronize() {
    machine_.run(error_token_);
    passed_.clear();
    CallStack calls(machine_.stack(), work_);
    const std::vector<ResumePlace> places = find_resume_places(calls);
    std::uint32_t best_cost = 0;
    std::uint32_t last_token = reached_ > 0 ? error_token_ + kMaxExtraSkips : input_end_;
    // If an edit fits all the rest, the text is merely unfinished, and none of it is junk.
    if (reached_ == input_end_) last_token = error_token_;
    std::vector<bool> starts_nowhere(tables_.stop_kind());
    for (std::uint32_t token = error_token_; token < input_end_ && token <= last_token; ++token) {
      // Skipping must not hide a second mistake that a better repair has run into.
      if (reached_ > 0 && token + kProofTokens > reached_) break;
      looked_ = std::max(looked_, token + 1);
      const KindId kind = window_.at(token);
      if (starts_nowhere[kind]) continue;
      const KindReach& reach = cache_.reaches().of(kind, work_);
      work_.spend(places.size() / 4);
      std::size_t tried = 0;
      for (const ResumePlace& place : places) {
        const std::uint32_t cost = place.cost + (token - error_token_) * kSkippedTokenCost;
        if (reached_ == kAllTheWay && cost >= best_cost) break;
        if (!reach.starts(place.state)) continue;
        if (++tried > kMaxPlacesTried) break;
        runner_.start(cache_.dfa(), cache_.dfa().start_recognizer(place.state, place.abandoned));
        const std::uint32_t reached = race(runner_, token, calls);
        if (reached < token + kProofTokens) continue;
        if (reached < reached_ || (reached == reached_ && cost >= best_cost)) continue;
        best_ = {
            {.skipped = token - error_token_, .abandoned = place.abandoned, .resume = place.state},
            error_token_};
        reached_ = reached;
        best_cost = cost;
        last_token = std::min(last_token, token + kMaxExtraSkips);
      }
      starts_nowhere[kind] = tried == 0;
    }
    // Whether the input ends there is part of what was looked at.
    looked_ = std::max(looked_, std::min(input_end_, last_token) + 1);
    if (reached_ == 0) {
      best_ = {{.skipped = input_end_ - error_token_,
                .abandoned = static_cast<std::uint32_t>(machine_.stack().size()),
                .resume = tables_.accept()},
               error_token_};
    }
    machine_.note_consulted(calls);
    machine_.restart_span();
  }

  ParseMachine& machine_;
  PredictionCache& cache_;
  const SyntaxTables& tables_;
  KindWindow& window_;
  WorkBudget& work_;
  const std::uint32_t error_token_;
  const std::uint32_t input_end_;
  // The start of the repair window.
  const std::uint32_t first_token_;

  std::uint32_t looked_;
  PlacedRepair best_;
  // How far `best_` got, or 0 if there is none yet.
  std::uint32_t reached_ = 0;
  std::vector<Checkpoint> passed_;
  Lookahead inserter_;
  Lookahead runner_;
};

}  // namespace

PlacedRepair choose_repair(ParseMachine& machine, std::uint32_t error_token, PredictionCache& cache,
                           KindWindow& window, WorkBudget& work) {
  return Recovery(machine, error_token, cache, window, work).choose();
}

}  // namespace inkling
