#include "core/analysis/rivals.h"

#include <algorithm>
#include <array>
#include <memory>
#include <tuple>
#include <utility>

#include "core/automaton/stepper.h"
#include "core/language/shadowing.h"
#include "core/text/quote.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/links/pattern_link.h"

namespace inkling {
namespace {

constexpr std::size_t kMostModesListed = 100;
// A rule that reads further than this, or is tried once the work is spent, is left out.
constexpr Offset kLongestRivalText = 64 << 10;
constexpr std::uint64_t kMostRivalWork = 5'000'000;
constexpr Offset kReplayedBytes = 64 << 10;

// The start of a token before the one at `offset`. Layout may be cut out of a longer match.
Offset boundary_before(const TokenStore& tokens, Offset offset) {
  for (std::uint32_t index = tokens.index_after(offset); index-- > 0;) {
    if (const Token token = tokens.at(index); !is_layout_kind(token.kind)) return token.start;
  }
  return 0;
}

// The last contest that began at or before `offset`.
PatternLink::Turn replay_to(const Snapshot& snapshot, Offset offset) {
  PatternLink* link = nullptr;
  Chain chain = snapshot.language.make_chain(
      ChainBuilder().then_factory([&](const std::shared_ptr<const Lexicon>& lexicon) {
        auto made = std::make_unique<PatternLink>(lexicon);
        link = made.get();
        return made;
      }));
  Batch batch;
  Offset fed = 0;
  const auto scan_to = [&](std::uint64_t stop) {
    while (chain.position() < stop && !batch.is_last) {
      while (!chain.scan(batch, std::min(stop, chain.position() + kReplayedBytes))) {
        const std::string_view piece = snapshot.text.piece_at(fed);
        fed += static_cast<Offset>(piece.size());
        chain.push(piece, piece.empty());
      }
    }
  };
  scan_to(boundary_before(snapshot.tokens, offset));
  PatternLink::Turn last;
  link->watch([&](PatternLink::Turn turn) {
    if (turn.position <= offset) last = std::move(turn);
  });
  scan_to(std::uint64_t{offset} + 1);
  if (offset < snapshot.text.size()) return last;
  return {.position = offset, .modes = link->modes()};
}

std::vector<std::string> mode_names(const Grammar& grammar, ModeStack modes) {
  constexpr std::array kPop = {ModeChange{.op = ModeChange::Op::kPop}};
  std::vector<std::string> names = {grammar.modes[modes.mode()].name};
  while (modes.depth() > 0 && names.size() < kMostModesListed) {
    modes.apply(kPop);
    names.push_back(grammar.modes[modes.mode()].name);
  }
  std::ranges::reverse(names);
  return names;
}

class RivalJudge {
 public:
  RivalJudge(const Snapshot& snapshot, const PatternLink::Turn& turn)
      : lexicon_(snapshot.language.lexicon()),
        grammar_(lexicon_.grammar()),
        turn_(turn),
        start_(static_cast<Offset>(turn.position)),
        text_(snapshot.text.slice({start_, start_ + kLongestRivalText})),
        is_cut_(start_ + text_.size() < snapshot.text.size()),
        stepper_(lexicon_.automaton().nfa),
        is_tried_(grammar_.tokens.size()) {
    stepper_.set_capture(turn.modes.capture());
  }

  std::vector<Rival> judge() && {
    const ModeId own = turn_.modes.mode();
    if (turn_.winner != kNoContender) add(turn_.winner, Fate::kWins, turn_.length, how_it_wins());
    const std::vector<Run> runs = run_each(own);
    const auto winner = std::ranges::find(runs, turn_.winner, &Run::contender);
    const bool winner_held = winner != runs.end() && winner->best.held;
    for (const Run& run : runs) {
      if (run.contender != turn_.winner) judge_own(run, winner_held);
    }
    for (std::size_t mode = 0; mode < grammar_.modes.size(); ++mode) {
      if (mode == own) continue;
      for (const Run& run : run_each(static_cast<ContestId>(mode))) judge_stranger(run, mode);
    }
    std::ranges::sort(rivals_, {}, [](const Rival& rival) {
      return std::tuple(rival.fate, ~rival.range.end, rival.kind);
    });
    return std::move(rivals_);
  }

 private:
  // What one rule makes of the text.
  struct Run {
    ContenderId contender = kNoContender;
    Verdict best;
    std::size_t length = 0;
    std::size_t viable = 0;
  };

  // Those of the mode's rules that get past a character, and were not tried in another mode.
  std::vector<Run> run_each(ContestId mode) {
    std::vector<Run> runs;
    if (stepper_.work() > kMostRivalWork) return runs;
    Frontier all;
    stepper_.start(mode, turn_.previous, all);
    const std::vector<ContenderId>& contenders = lexicon_.automaton().nfa.entries[mode].contenders;
    for (std::size_t rank = 0; rank < contenders.size(); ++rank) {
      const ContenderId contender = contenders[rank];
      if (contender < is_tried_.size()) {
        if (is_tried_[contender]) continue;
        is_tried_[contender] = true;
      }
      const auto paths = std::ranges::equal_range(all.paths, rank, {}, &Path::rank);
      const std::optional<Run> run = run_alone(contender, {.contest = all.contest,
                                                           .previous = all.previous,
                                                           .paths = {paths.begin(), paths.end()}});
      if (run && (run->length > 0 || run->viable > 0)) runs.push_back(*run);
    }
    return runs;
  }

  std::optional<Run> run_alone(ContenderId contender, Frontier frontier) {
    Run run{contender};
    Frontier next;
    for (std::size_t at = 0; !frontier.paths.empty(); std::swap(frontier, next)) {
      const bool at_end = at == text_.size();
      if ((at_end && is_cut_) || stepper_.work() > kMostRivalWork) return std::nullopt;
      const Decoded character = at_end ? Decoded{kEndOfInput, 0} : decode_utf8(text_, at);
      stepper_.step(frontier, character.code_point, next);
      run.viable = at;
      at += character.size;
      if (next.verdict.exists()) {
        std::size_t length = at;
        for (int i = 0; i < next.verdict.back; ++i) length = previous_character(text_, length);
        if (length > run.length || (length == run.length && next.verdict.wins_tie(run.best))) {
          run.best = next.verdict;
          run.length = length;
        }
      }
      if (at_end || stepper_.overflowed()) break;
    }
    return run;
  }

  std::string how_it_wins() const {
    const TokenRule* rule = lexicon_.rule_of(turn_.winner);
    if (rule == nullptr) return "wins, and gives no token";
    std::string words = rule->enclosure ? "wins with its opener" : "wins";
    if (rule->channel == Channel::kDropped) words += ", and is dropped";
    if (rule->channel == Channel::kMore) words += ", and becomes the start of the next token";
    for (const ModeChange change : rule->mode_changes) {
      const std::string& mode = grammar_.modes[change.mode].name;
      words += change.op == ModeChange::Op::kPop    ? ", and leaves the mode"
               : change.op == ModeChange::Op::kPush ? ", and enters the mode " + mode
                                                    : ", and changes to the mode " + mode;
    }
    return words;
  }

  std::optional<std::string> failed_condition(const TokenRule& rule) const {
    for (const TokenCondition& condition : rule.conditions) {
      if (lexicon_.situations().allows({.conditions = {condition}}, turn_.situation)) continue;
      return std::string(condition.negated ? "not_" : "") +
             (condition.op == TokenCondition::Op::kAfter ? "after" : "inside");
    }
    return std::nullopt;
  }

  void judge_own(const Run& run, bool winner_held) {
    const TokenRule* rule = lexicon_.rule_of(run.contender);
    const auto condition = rule != nullptr ? failed_condition(*rule) : std::nullopt;
    if (run.length == 0) {
      // Keywords that share no more than a first letter with the word would fill the list.
      if (condition || (rule != nullptr && rule->special && run.viable < turn_.length)) return;
      add(run.contender, Fate::kFails, run.viable, "fails at " + character_at(run.viable));
    } else if (condition) {
      add(run.contender, Fate::kCondition, run.length,
          "does not compete: its condition " + *condition + "(...) does not hold");
    } else if (run.length < turn_.length) {
      add(run.contender, Fate::kShorter, run.length,
          rule != nullptr && rule->enclosure ? "loses: its opener is shorter" : "loses: shorter");
    } else if (turn_.winner != kNoContender) {
      judge_tie(run, rule, winner_held);
    }
  }

  void judge_tie(const Run& run, const TokenRule* rule, bool winner_held) {
    const TokenRule* winner = lexicon_.rule_of(turn_.winner);
    if (winner == nullptr) return;
    const auto lose = [&](Fate fate, const std::string& why) {
      add(run.contender, fate, run.length, "loses the tie: " + why);
    };
    const std::string name = token_label(*winner);
    if (rule == nullptr) {
      lose(Fate::kLater, "delimiters come last");
    } else if (winner_held && !run.best.held) {
      lose(Fate::kLookahead,
           (winner->conditions.empty() ? "the lookahead of " : "the condition of ") + name +
               " held");
    } else if (winner->special && !rule->special && (!winner->keeps_turn || winner->implicit)) {
      lose(Fate::kKeyword, name + " is a keyword or an operator");
    } else {
      lose(Fate::kLater, name + " comes first");
    }
  }

  void judge_stranger(const Run& run, std::size_t mode) {
    const TokenRule* rule = lexicon_.rule_of(run.contender);
    const TokenRule* winner = lexicon_.rule_of(turn_.winner);
    if (run.length == 0 || run.length < turn_.length) return;
    // Without a winner, another mode's delimiter explains an error at a space.
    if (rule == nullptr ? turn_.winner != kNoContender
                        : winner != nullptr && winner->name == rule->name) {
      return;
    }
    add(run.contender, Fate::kOtherMode, run.length,
        "does not compete: it is in the mode " + grammar_.modes[mode].name);
  }

  std::string character_at(std::size_t at) const {
    if (at == text_.size()) return "the end of input";
    return in_quotes(std::string_view(text_).substr(at, decode_utf8(text_, at).size));
  }

  void add(ContenderId contender, Fate fate, std::size_t length, std::string reason) {
    rivals_.push_back({.fate = fate,
                       .range = {start_, static_cast<Offset>(start_ + length)},
                       .reason = std::move(reason)});
    if (lexicon_.rule_of(contender) != nullptr)
      rivals_.back().kind = static_cast<KindId>(contender);
  }

  const Lexicon& lexicon_;
  const Grammar& grammar_;
  const PatternLink::Turn& turn_;
  Offset start_;
  std::string text_;
  bool is_cut_;
  Stepper stepper_;
  // By kind.
  std::vector<bool> is_tried_;
  std::vector<Rival> rivals_;
};

}  // namespace

std::string_view name_of(Fate fate) {
  constexpr std::array kNames = {"wins",      "lookahead", "keyword", "later",
                                 "condition", "mode",      "shorter", "fails"};
  return kNames[static_cast<std::size_t>(fate)];
}

Rivalry find_rivals(const Snapshot& snapshot, Offset offset) {
  const Grammar& grammar = snapshot.language.grammar();
  if (grammar.segment_word_kind) return {.modes = mode_names(grammar, {})};
  const PatternLink::Turn turn = replay_to(snapshot, offset);
  return {.modes = mode_names(grammar, turn.modes),
          .capture = std::string(turn.modes.capture()),
          .rivals = RivalJudge(snapshot, turn).judge()};
}

}  // namespace inkling
