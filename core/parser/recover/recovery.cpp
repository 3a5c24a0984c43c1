#include "core/parser/recover/recovery.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <utility>

#include "core/parser/recover/expectations.h"
#include "core/parser/recover/resynchronize.h"
#include "core/parser/recover/suspects.h"
#include "core/tokenizer/token.h"

namespace inkling {
namespace {

// How many tokens before the error any one token may be missing, stray or wrong.
constexpr std::uint32_t kNearTokens = 6;
// The most separators and closers that are inserted in a row.
constexpr std::size_t kLongestEnding = 4;
// How many of the lines before the error may lack their ending.
constexpr int kLinesTried = 2;

// How far back a cause is looked for: that of a lost closer, and any other.
constexpr std::uint32_t kFurthestOpener = 65'536;
constexpr std::uint32_t kFurthestCause = 1024;
// A node's margin is that of its line, which starts at most this many tokens earlier.
constexpr std::uint32_t kLongestLine = 64;
constexpr std::size_t kMaxFarMisspellings = 24;

using Site = RepairRace::Site;
using Opening = RepairRace::Opening;

// Notes the state and the stack before some tokens.
struct StateCollector : TreeVisitor {
  struct State {
    SyntaxStateId state = kNoSyntaxState;
    std::vector<SyntaxStateId> stack;
  };

  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& match, bool) {
    if (next == before.end() || next->first != token + 1) return;
    State& wanted = next++->second;
    wanted.state = match.next;
    for (const OpenNode& node : player.open_nodes())
      wanted.stack.push_back(tables.id_of(*node.call));
  }

  const SyntaxTables& tables;
  const SpanPlayer& player;
  std::map<std::uint32_t, State> before;
  std::map<std::uint32_t, State>::iterator next;
};

class Recovery {
 public:
  Recovery(ParseMachine& machine, std::uint32_t error_token, PredictionCache& cache,
           KindWindow& window, WorkBudget& work)
      : machine_(machine),
        cache_(cache),
        tables_(cache.tables()),
        work_(work),
        error_token_(error_token),
        first_token_(std::max(machine.span_start() + kRepairWindow, error_token) - kRepairWindow),
        evidence_(window, machine.span_start(), error_token),
        margins_(evidence_.margins(first_token_, error_token + 1)),
        spacing_(evidence_.spacing(tables_, error_token)),
        race_(tables_, evidence_, error_token),
        error_{.token = error_token, .found = evidence_.kind(error_token)} {}

  ChosenRepair choose(EarlierSpans earlier) {
    search_near();
    const std::optional<Search> search = far_search();
    if (search || !race_.is_won()) {
      machine_.run(error_token_);
      CallStack calls = machine_.calls();
      if (search) search_far(*search, std::move(earlier), calls);
      if (!race_.is_won()) resynchronize(machine_, cache_, evidence_, is_indented(), calls, race_);
      machine_.note_consulted(calls);
      machine_.restart_span();
    }
    return result();
  }

 private:
  enum class Search : std::uint8_t { kForLostCloser, kForAnyCause };

  Margin margin(std::uint32_t token) const { return margins_[token - first_token_]; }
  bool is_indented() const {
    return std::ranges::any_of(margins_, [](Margin one) { return one > 0 && one != kMidLine; });
  }

  // Steps 1 and 2, and what the error's message lists.
  void search_near() {
    machine_.approach(first_token_);
    CallStack calls = machine_.calls();
    Lookahead readings;
    readings.start(cache_.dfa(), cache_.dfa().start_recognizer(machine_.state(), 0));
    std::vector<Lookahead> before;
    for (std::uint32_t token = machine_.position(); token <= error_token_; ++token) {
      if (token >= first_token_) before.push_back(readings);
      readings.advance(evidence_.cue(token), calls);
    }
    const auto site = [&](std::uint32_t token) {
      return Site{token, before[token - first_token_], calls};
    };

    readings = before.back();
    const CueId stop = cache_.cues().with_kind(evidence_.cue(error_token_), tables_.stop_kind());
    if (!tables_.grammar().start_covers_input && readings.fits(stop, calls)) {
      race_.take({{.stops = true}, error_token_}, RepairRace::kAllTheWay);
    } else {
      try_likely_slips(site);
      try_any_token(site);
      const PlacedRepair& best = race_.best();
      std::optional<KindId> mending;
      if (best.position == error_token_ && !best.repair.inserted.empty() &&
          (best.is_respelling || tables_.ends_item(best.repair.inserted[0]))) {
        mending = best.repair.inserted[0];
      }
      summarize_expected(before.back(), spacing_, calls, mending, error_);
    }
    machine_.note_consulted(calls);
    machine_.restart_span();
  }

  template <typename SiteAt>
  void try_likely_slips(const SiteAt& site) {
    const std::vector<NearKeyword> near =
        evidence_.near_keywords(tables_, first_token_, error_token_ + 1);
    const auto try_respellings = [&](bool short_words) {
      for (const auto [token, keyword, is_short] : near) {
        if (is_short != short_words || race_.is_won()) continue;
        // As `do`, a stray `lo` would open a block that shows only at the end of the file.
        if (race_.only_changes_nesting(site(token), keyword) && !heads_block(token)) continue;
        race_.try_respelling(site(token), keyword);
      }
    };
    try_respellings(false);
    if (tables_.sees_spacing()) try_other_spacing(site(error_token_));
    if (is_at_line_end()) race_.try_endings(site(error_token_), kLongestEnding);
    // A line that lacks its `;` can run on into the next one for some tokens.
    int lines = 0;
    for (std::uint32_t token = error_token_; token-- > first_token_ + 1 && lines < kLinesTried;) {
      if (margin(token) == kMidLine) continue;
      ++lines;
      if (!is_continuation(token)) race_.try_endings(site(token), kLongestEnding);
      // In `if (a == b {`, the block's opener may be read as a part of the condition.
      if (tables_.nesting(evidence_.kind(token - 1)) > 0) race_.try_endings(site(token - 1), 1);
    }
    try_respellings(true);
  }

  void try_other_spacing(const Site& site) {
    Spacing fitting = 0;
    for (const Spacing spacing : {kTouching, kSpaced, kLineBreak}) {
      Lookahead readings = site.readings;
      const CueId cue = cache_.cues().of_imagined(error_.found, spacing);
      if (readings.fits(cue, site.calls)) fitting |= spacing;
    }
    if (fitting == 0 || (fitting & spacing_) != 0) return;
    // Where a line break would end an item, its separator is as good and easier to see.
    if (fitting == kLineBreak) race_.try_endings(site, 1);
    race_.try_respacing(site, fitting);
  }

  template <typename SiteAt>
  void try_any_token(const SiteAt& site) {
    const Site at_error = site(error_token_);
    // Text that is merely unfinished, or holds an invalid token, is not wrong further back.
    const bool may_be_earlier = error_token_ < evidence_.size() && error_.found != kInvalidKind;
    // A stray sign at the start of a line is likelier than a lost part at the end of the last one.
    const Punctuation found = tables_.punctuation(error_.found);
    if (margin(error_token_) != kMidLine &&
        (found == Punctuation::kSeparator || found == Punctuation::kShortSpecial)) {
      race_.try_removal(at_error);
    }
    race_.try_kinds(at_error, 0, false);
    race_.try_removal(at_error);
    if (is_at_line_end()) {
      // A line that is being written, or that has a stray last token, spoils the next one.
      if (may_be_earlier && error_token_ > first_token_) race_.try_removal(site(error_token_ - 1));
      race_.try_endings(at_error, kLongestEnding, true);
    } else {
      race_.try_endings(at_error, kLongestEnding);
      // A closer that starts its line ends a block. One in mid-line is more likely a slip.
      if (!is_layout_kind(error_.found)) race_.try_removal(at_error, Opening::kTrusted);
    }
    try_unlikely_tokens(at_error);
    if (!may_be_earlier) return;
    const std::uint32_t nearest = std::max(first_token_ + kNearTokens, error_token_) - kNearTokens;
    for (std::uint32_t token = error_token_; token-- > nearest;) {
      race_.try_kinds(site(token), 0, false);
      race_.try_removal(site(token));
      try_unlikely_tokens(site(token));
    }
    if (!race_.is_sure()) try_dropping_a_line(site);
    race_.try_beginnings(at_error);
  }

  // A line that is being written may be too far from finished for any small change.
  template <typename SiteAt>
  void try_dropping_a_line(const SiteAt& site) {
    const auto try_dropping = [&](std::uint32_t start, std::uint32_t end) {
      // A line that opens a block has a closer further down.
      const bool opens_block = tables_.nesting(evidence_.kind(end - 1)) > 0;
      if (!opens_block && end - start > 1) race_.try_dropping(site(start), end);
    };
    for (std::uint32_t start = error_token_; start-- > first_token_;) {
      if (margin(start) == kMidLine) continue;
      const bool is_finished = tables_.ends_item(evidence_.kind(error_token_ - 1));
      if (margin(error_token_) != kMidLine && !is_finished) try_dropping(start, error_token_);
      break;
    }
    const std::uint32_t next = error_token_ + 1;
    const std::vector<Margin> ahead =
        evidence_.margins(next, std::min(next + kRepairWindow, evidence_.size()));
    const auto line = std::ranges::find_if(ahead, [](Margin one) { return one != kMidLine; });
    if (line == ahead.end() || tables_.grammar().layout != Layout::kFree) return;
    try_dropping(error_token_, next + static_cast<std::uint32_t>(line - ahead.begin()));
  }

  void try_unlikely_tokens(const Site& site) {
    race_.try_kinds(site, 1, false);
    race_.try_kinds(site, 0, true);
    race_.try_kinds(site, 1, true);
  }

  bool is_at_line_end() const {
    return margin(error_token_) != kMidLine || error_.found == kNewlineKind;
  }

  // Whether the line that starts at this token is deeper than the one before.
  bool is_continuation(std::uint32_t line_start) const {
    for (std::uint32_t token = line_start; token-- > first_token_;) {
      if (margin(token) != kMidLine) return margin(token) < margin(line_start);
    }
    return false;
  }

  // Whether the line after this token's is deeper.
  bool heads_block(std::uint32_t token) {
    const std::vector<Margin> ahead =
        evidence_.margins(token + 1, std::min(token + kLongestLine, evidence_.size()));
    const auto next = std::ranges::find_if(ahead, [](Margin one) { return one != kMidLine; });
    while (token > first_token_ && margin(token) == kMidLine) --token;
    return next == ahead.end() || margin(token) == kMidLine || margin(token) < *next;
  }

  // Whether the best repair so far may only treat the symptom of a mistake further up.
  std::optional<Search> far_search() {
    const PlacedRepair& best = race_.best();
    if (best.repair.stops || best.is_respelling) return std::nullopt;
    if (best.spacing != 0 && race_.is_sure()) return std::nullopt;
    if (!race_.is_sure()) return Search::kForAnyCause;
    if (best.repair.skipped > 1) {
      // A line that could not even start may stand in a block that should have ended.
      const bool is_whole_line = best.position == error_token_ && margin(error_token_) != kMidLine;
      return is_whole_line ? std::optional(Search::kForLostCloser) : std::nullopt;
    }
    int opened = best.repair.skipped > 0 ? -tables_.nesting(evidence_.kind(best.position)) : 0;
    for (const KindId kind : best.repair.inserted) opened += tables_.nesting(kind);
    if (opened < 0) return Search::kForLostCloser;
    // After `fro (a) |b| {`, all that shows is a missing `;` behind the block.
    const bool follows_block = best.position > first_token_ &&
                               margin(best.position - 1) != kMidLine &&
                               tables_.nesting(evidence_.kind(best.position - 1)) < 0;
    return opened > 0 || follows_block ? std::optional(Search::kForAnyCause) : std::nullopt;
  }

  // The height of the stack at the innermost node that cannot end here, or 0 if all can.
  std::size_t height_of_unfinished_node(CallStack& calls) const {
    std::uint32_t depth = 0;
    for (SyntaxStateId rest = machine_.state();
         depth < calls.size() && tables_.state(rest).nullable;) {
      rest = calls.frame(depth++);
    }
    return machine_.stack().size() - calls.whole_frames(depth);
  }

  // Step 3. On a tie it beats a repair at the error, since the layout speaks for it.
  void search_far(Search search, EarlierSpans earlier, CallStack& calls) {
    const auto back = [](std::uint32_t token, std::uint32_t count) {
      return token - std::min(token, count);
    };
    has_searched_far_ = true;
    History history(tables_, machine_, std::move(earlier));
    std::uint32_t wanted = back(error_token_, kFurthestCause);
    if (search == Search::kForLostCloser) {
      const std::size_t height = height_of_unfinished_node(calls);
      if (height == 0) return;
      wanted =
          back(history.start_of_node(height, back(error_token_, kFurthestOpener)), kLongestLine);
    }
    const std::uint32_t first = history.reach_back(wanted);
    is_cut_short_ = first > wanted;
    evidence_.reach_back(first);
    work_.spend(error_token_ - first + machine_.stack().size());

    const std::vector<Margin> margins = evidence_.margins(first, error_token_);
    std::vector<Suspect> suspects = find_suspects(tables_, history, evidence_, first, margins);
    if (search == Search::kForAnyCause) add_misspellings(first, margins, suspects);
    std::erase_if(suspects, [&](const Suspect& suspect) { return suspect.token <= first; });
    if (suspects.empty()) return;

    RepairRace far_race = race_suspects(suspects, history, first);
    if (!far_race.is_sure() || far_race.reached() < race_.reached()) return;
    const PlacedRepair& best = far_race.best();
    race_.take(best, RepairRace::kAllTheWay);
    error_ = {.token = best.position, .found = evidence_.kind(best.position)};
    if (!best.repair.inserted.empty()) error_.expected = {{.id = best.repair.inserted.front()}};
  }

  // A misspelt keyword shows this late only if it heads a block, so that a deeper line follows.
  void add_misspellings(std::uint32_t first, std::span<const Margin> margins,
                        std::vector<Suspect>& suspects) {
    std::vector<NearKeyword> near;
    std::uint32_t line_end = error_token_;
    Margin margin_below = margin(error_token_);
    for (std::uint32_t token = error_token_; token-- > first;) {
      const Margin own = margins[token - first];
      if (own == kMidLine) continue;
      if (own < margin_below) {
        std::ranges::copy(evidence_.near_keywords(tables_, token, std::min(line_end, first_token_)),
                          std::back_inserter(near));
      }
      line_end = token;
      margin_below = own;
    }
    const std::size_t most = suspects.size() + kMaxFarMisspellings;
    for (const bool short_words : {false, true}) {
      for (const auto [token, keyword, is_short] : near) {
        if (is_short != short_words || suspects.size() == most) continue;
        suspects.push_back({Suspect::Mistake::kMisspelling, token, keyword});
      }
    }
  }

  RepairRace race_suspects(std::span<const Suspect> suspects, const History& history,
                           std::uint32_t first) {
    // A closer may also belong before the separator that ends the line above.
    const auto follows_separator = [&](const Suspect& suspect) {
      return suspect.mistake == Suspect::Mistake::kLostCloser && suspect.token > first + 1 &&
             tables_.punctuation(evidence_.kind(suspect.token - 1)) == Punctuation::kSeparator;
    };
    SpanPlayer player = history.player();
    StateCollector states{.tables = tables_, .player = player};
    for (const Suspect& suspect : suspects) {
      states.before[suspect.token];
      if (follows_separator(suspect)) states.before[suspect.token - 1];
    }
    states.next = states.before.begin();
    history.play(player, states);

    RepairRace race(tables_, evidence_, error_token_);
    const auto try_at = [&](std::uint32_t token, const Suspect& suspect, std::size_t longest) {
      if (race.is_won()) return;
      const StateCollector::State& before = states.before[token];
      work_.spend(before.stack.size());
      BusyFrames busy(tables_);
      CallStack calls(before.stack, busy, work_);
      Lookahead readings;
      readings.start(cache_.dfa(), cache_.dfa().start_recognizer(before.state, 0));
      const Site site{token, readings, calls};
      race.change_stack();
      switch (suspect.mistake) {
        case Suspect::Mistake::kLostCloser:
          return race.try_endings(site, longest);
        case Suspect::Mistake::kLostOpener:
          return race.try_kinds(site, 0, true, Opening::kTrusted);
        case Suspect::Mistake::kStrayCloser:
          return race.try_removal(site, Opening::kTrusted);
        case Suspect::Mistake::kMisspelling:
          return race.try_respelling(site, suspect.keyword);
      }
    };
    for (const Suspect& suspect : suspects) {
      if (follows_separator(suspect)) {
        try_at(suspect.token, suspect, 1);
        try_at(suspect.token - 1, suspect, 1);
      }
      try_at(suspect.token, suspect, kLongestEnding);
    }
    return race;
  }

  ChosenRepair result() {
    const PlacedRepair& best = race_.best();
    ChosenRepair chosen{best.repair, best.position};
    if (best.repair.resume == kNoSyntaxState && !best.repair.stops) {
      error_.mend = {.lead = error_.token - best.position,
                     .removed = best.repair.skipped,
                     .inserted = best.repair.inserted,
                     .is_respelling = best.is_respelling,
                     .spacing = best.spacing,
                     .is_sure = race_.is_sure()};
    }
    chosen.repair.error = std::move(error_);
    chosen.basis = {.kinds_end = evidence_.kinds_end(),
                    // That the history ends at a repair is something that was seen, too.
                    .text_start = evidence_.text_start() - (is_cut_short_ ? 1 : 0),
                    .text_end = evidence_.text_end(),
                    .clues = evidence_.take_clues(),
                    .has_whole_stack = has_searched_far_};
    return chosen;
  }

  ParseMachine& machine_;
  PredictionCache& cache_;
  const SyntaxTables& tables_;
  WorkBudget& work_;
  const std::uint32_t error_token_;
  // The start of the repair window.
  const std::uint32_t first_token_;
  Evidence evidence_;
  // Those of the window and of the error.
  const std::vector<Margin> margins_;
  // That before the error.
  const Spacing spacing_;

  RepairRace race_;
  SyntaxError error_;
  bool is_cut_short_ = false;
  bool has_searched_far_ = false;
};

}  // namespace

ChosenRepair choose_repair(ParseMachine& machine, std::uint32_t error_token, EarlierSpans earlier,
                           PredictionCache& cache, KindWindow& window, WorkBudget& work) {
  return Recovery(machine, error_token, cache, window, work).choose(std::move(earlier));
}

}  // namespace inkling
