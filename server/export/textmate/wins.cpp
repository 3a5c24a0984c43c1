#include "server/export/textmate/wins.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "core/automaton/stepper.h"

namespace inkling::textmate {
namespace {

constexpr std::uint32_t kDeepestCall = 4;
// An ambiguous rule inside itself has states for each way to nest, which multiply with depth.
constexpr std::size_t kMostCalledStates = 200;
struct TooManyCalls : TooIntricate {};
constexpr std::size_t kMostStates = 40'000;
constexpr std::int64_t kWorkOfEdge = 8;
// Stands for whatever a later line holds.
constexpr std::string_view kAnyWords = "q q";

using State = std::uint32_t;

// Numbers values in the order in which they are first seen.
template <typename Value>
struct Numbering {
  std::map<Value, std::uint32_t> numbers;
  std::vector<Value> values;

  std::uint32_t of(const Value& value) {
    const auto [found, is_new] = numbers.try_emplace(value, values.size());
    if (is_new) values.push_back(value);
    if (values.size() > kMostStates) throw TooIntricate();
    return found->second;
  }
};

class WinFinder {
 public:
  WinFinder(const Nfa& nfa, const Alphabet& alphabet, PathWriter& writer, const WinQuery& query,
            std::uint32_t deepest_call, std::int64_t& work_left)
      : nfa_(nfa),
        alphabet_(alphabet),
        writer_(writer),
        query_(query),
        deepest_call_(deepest_call),
        work_left_(work_left),
        stepper_(nfa),
        letter_count_(static_cast<Letter>(alphabet.size())),
        line_feed_(alphabet.letter_of('\n')) {}

  Wins find() {
    const Line inside = line_after(Previous::kOther);
    const Line at_start = nfa_.sees_lines ? line_after(Previous::kLineFeed) : inside;
    const Line at_top = nfa_.sees_lines ? line_after(Previous::kNothing) : inside;
    Wins wins = {.on_one_line = by_place(inside.closed, at_start.closed, at_top.closed)};

    // Open states with the same future are one way to go on.
    std::map<State, std::size_t> ways;
    for (const Line* line : {&inside, &at_start, &at_top}) {
      for (const auto& [state, node] : line->open) {
        if (ways.contains(state)) continue;
        const LongWin rest = rest_from(state);
        auto& known = wins.on_several_lines;
        const auto same = std::ranges::find(known, rest.last_line, &LongWin::last_line);
        ways[state] = static_cast<std::size_t>(same - known.begin());
        if (same == known.end()) known.push_back(rest);
      }
    }
    for (std::size_t way = 0; way < wins.on_several_lines.size(); ++way) {
      const auto opening = [&](const Line& line) {
        std::vector<std::uint32_t> goals;
        for (const auto& [state, node] : line.open) {
          if (ways[state] == way) goals.push_back(node);
        }
        return writer_.paths_to(line.graph, goals);
      };
      wins.on_several_lines[way].first_line =
          by_place(opening(inside), opening(at_start), opening(at_top));
    }
    wins.is_cut_off = is_cut_off_;
    return wins;
  }

 private:
  // What can happen from a state to the end of its line.
  struct Line {
    Graph graph;
    // The token ends on this line.
    Regex closed;
    // The states in which it goes on past the LF, with their nodes.
    std::map<State, std::uint32_t> open;
  };

  // A scan that has gone on past the end of a possible token.
  struct Overrun {
    State state = 0;
    // In characters. `kSettled` once no lookahead can still report a match that ends there.
    std::uint32_t distance = 0;
    // The best match that ends there.
    Rank rank = kNoRank;
    bool held = false;

    auto operator<=>(const Overrun&) const = default;
  };
  static constexpr std::uint32_t kSettled = UINT32_MAX;
  enum class Fate : std::uint8_t { kOpen, kStands, kFalls };

  static Regex by_place(const Regex& inside, const Regex& at_start, const Regex& at_top) {
    const auto split = [](const std::string& anchor, const Regex& there, const Regex& elsewhere) {
      if (there == elsewhere) return there;
      Regex either = Regex::atom("(?:" + anchor + ")").then(there);
      return either |= Regex::atom("(?!" + anchor + ")").then(elsewhere);
    };
    const Regex below = split("^", at_start, inside);
    return at_top == at_start ? below : split("\\A", at_top, below);
  }

  Line line_after(Previous previous) {
    Frontier start;
    stepper_.start(query_.contest, previous, start);
    return line_from(state_of(std::move(start)), query_.may_be_empty);
  }

  const Line& later_line(State state) {
    auto found = later_lines_.find(state);
    if (found == later_lines_.end()) {
      found = later_lines_.emplace(state, line_from(state, true)).first;
    }
    return found->second;
  }

  LongWin rest_from(State state) {
    const Line& line = later_line(state);
    LongWin rest = {.last_line = line.closed};
    std::vector<std::uint32_t> goals;
    for (const auto& [next, node] : line.open) {
      goals.push_back(node);
      rest.is_exact = rest.is_exact && later_line(next).closed == line.closed;
    }
    rest.middle_line = writer_.paths_to(line.graph, goals);
    return rest;
  }

  Line line_from(State start, bool may_be_empty) {
    enum class Stage : std::uint8_t { kStart, kOnLine, kPastLine };
    Line line;
    Numbering<std::pair<State, Stage>> nodes;
    nodes.of({start, Stage::kStart});
    // By what must, or must not, come next.
    std::map<std::string, std::vector<std::uint32_t>> ends;
    for (std::uint32_t node = 0; node < nodes.values.size(); ++node) {
      const auto [state, stage] = nodes.values[node];
      line.graph.emplace_back();
      if (stage == Stage::kPastLine) {
        if (!goes_on(state)) {
          if (fate_past_line(ending_at(state)) == Fate::kStands) ends[""].push_back(node);
        } else if (is_wanted(frontiers_[state].paths.front().rank)) {
          line.open[state] = node;
        }
        continue;
      }
      if (stage != Stage::kStart || may_be_empty) {
        if (const std::optional<std::string> guard = guard_of(state)) {
          // Past the LF, an empty match would see nothing that is against it.
          ends[stage == Stage::kStart ? *guard + "(?=[\\s\\S])" : *guard].push_back(node);
        }
      }
      for (Letter letter = 0; letter < letter_count_; ++letter) {
        const State target = next(state, letter);
        if (!concerns_wanted(frontiers_[target])) continue;
        const Stage then = letter == line_feed_ ? Stage::kPastLine : Stage::kOnLine;
        line.graph[node].emplace_back(letter, nodes.of({target, then}));
      }
    }
    for (const auto& [guard, goals] : ends) {
      const Regex paths = writer_.paths_to(line.graph, goals);
      line.closed |= guard.empty() ? paths : paths.then(Regex::atom(guard));
    }
    return line;
  }

  // The lookahead that holds if a wanted token ends in this state. Nothing if none ever does.
  std::optional<std::string> guard_of(State state) {
    const Frontier& frontier = frontiers_[state];
    const bool may_end =
        is_wanted(ending_at(state).rank) ||
        std::ranges::any_of(frontier.paths, [&](const Path& path) {
          return is_wanted(path.rank) && path.back == 0 &&
                 (path.is_looking_ahead || nfa_.nodes[path.node].op != NfaNode::Op::kChars);
        });
    if (!may_end) return std::nullopt;

    constexpr std::uint32_t kFallen = 1;
    Numbering<Overrun> nodes;
    nodes.of(ending_at(state));
    nodes.of({.state = UINT32_MAX});
    Graph graph;
    bool may_stand = false;
    for (std::uint32_t node = 0; node < nodes.values.size(); ++node) {
      graph.emplace_back();
      for (Letter letter = 0; node != kFallen && letter < letter_count_; ++letter) {
        Overrun overrun = nodes.values[node];
        Fate fate = read_on(overrun, letter);
        if (fate == Fate::kOpen && letter == line_feed_) {
          fate = goes_on(overrun.state) ? Fate::kFalls : fate_past_line(overrun);
        }
        may_stand = may_stand || fate == Fate::kStands;
        if (fate == Fate::kStands) continue;
        graph[node].emplace_back(letter, fate == Fate::kFalls ? kFallen : nodes.of(overrun));
      }
    }
    if (!may_stand) return std::nullopt;
    if (const auto found = guards_.find(graph); found != guards_.end()) return found->second;
    return guards_[graph] = writer_.paths_to(graph, {kFallen}).inside("(?!").text();
  }

  Overrun ending_at(State state) const {
    const Verdict verdict = frontiers_[state].verdict;
    return {state, 0, verdict.back == 0 ? verdict.rank : kNoRank, verdict.held};
  }

  Fate read_on(Overrun& overrun, Letter letter, std::uint32_t least_back = 0) {
    overrun.state = next(overrun.state, letter);
    if (overrun.distance != kSettled) ++overrun.distance;
    const Frontier& frontier = frontiers_[overrun.state];
    if (const Verdict verdict = frontier.verdict; verdict.exists() && verdict.back >= least_back) {
      if (verdict.back < overrun.distance) return Fate::kFalls;
      const Verdict best = {.rank = overrun.rank, .held = overrun.held};
      if (verdict.back == overrun.distance && (!best.exists() || verdict.wins_tie(best))) {
        overrun.rank = verdict.rank;
        overrun.held = verdict.held;
      }
    }
    const auto reaches_back = [&](const Path& path) { return path.back >= overrun.distance; };
    if (std::ranges::any_of(frontier.paths, reaches_back)) return Fate::kOpen;
    overrun.distance = kSettled;
    if (!is_wanted(overrun.rank)) return Fate::kFalls;
    return frontier.paths.empty() ? Fate::kStands : Fate::kOpen;
  }

  // The next line is out of sight, so a lookahead gets a guess at it.
  Fate fate_past_line(Overrun overrun) {
    const Fate fate = read_on(overrun, alphabet_.letter_of(kAnyWords[0]), 1);
    return fate != Fate::kFalls && is_wanted(overrun.rank) ? Fate::kStands : Fate::kFalls;
  }

  bool goes_on(State state) {
    for (const char character : kAnyWords) state = next(state, alphabet_.letter_of(character));
    return std::ranges::any_of(frontiers_[state].paths,
                               [](const Path& path) { return path.back == 0; });
  }

  bool is_wanted(Rank rank) const { return rank != kNoRank && query_.is_wanted[rank]; }

  bool concerns_wanted(const Frontier& frontier) const {
    return (frontier.verdict.back == 0 && is_wanted(frontier.verdict.rank)) ||
           std::ranges::any_of(frontier.paths, [&](const Path& path) {
             return path.back == 0 && is_wanted(path.rank);
           });
  }

  State next(State state, Letter letter) {
    // A move that is known also becomes an edge, to be written out.
    work_left_ -= kWorkOfEdge;
    if (work_left_ < 0 || frontiers_.size() > kMostStates) throw TooIntricate();
    if (moves_[state].empty()) moves_[state].assign(alphabet_.size(), UINT32_MAX);
    if (moves_[state][letter] != UINT32_MAX) return moves_[state][letter];
    const std::uint64_t before = stepper_.work();
    Frontier after;
    stepper_.step(frontiers_[state], alphabet_.example_of(letter), after);
    work_left_ -= static_cast<std::int64_t>(stepper_.work() - before);
    const State target = state_of(std::move(after));
    return moves_[state][letter] = target;
  }

  State state_of(Frontier frontier) {
    std::erase_if(frontier.paths, [&](const Path& path) {
      const bool is_too_deep = stepper_.depth_of(path) > deepest_call_;
      is_cut_off_ = is_cut_off_ || (is_too_deep && is_wanted(path.rank));
      return is_too_deep;
    });
    const auto [found, is_new] = states_.try_emplace(frontier, frontiers_.size());
    if (is_new) {
      const auto is_called = [](const Path& path) { return path.calls != 0; };
      if (std::ranges::any_of(frontier.paths, is_called) && ++called_states_ > kMostCalledStates) {
        throw TooManyCalls();
      }
      frontiers_.push_back(std::move(frontier));
      moves_.emplace_back();
    }
    return found->second;
  }

  const Nfa& nfa_;
  const Alphabet& alphabet_;
  PathWriter& writer_;
  const WinQuery& query_;
  const std::uint32_t deepest_call_;
  std::int64_t& work_left_;
  Stepper stepper_;
  const Letter letter_count_;
  const Letter line_feed_;

  std::deque<Frontier> frontiers_;
  std::unordered_map<Frontier, State, FrontierHash> states_;
  std::vector<std::vector<State>> moves_;
  std::map<Graph, std::string> guards_;
  std::map<State, Line> later_lines_;
  std::size_t called_states_ = 0;
  bool is_cut_off_ = false;
};

}  // namespace

Wins find_wins(const Nfa& nfa, const Alphabet& alphabet, PathWriter& writer, const WinQuery& query,
               std::int64_t& work_left) {
  for (std::uint32_t depth = kDeepestCall;; --depth) {
    try {
      return WinFinder(nfa, alphabet, writer, query, depth, work_left).find();
    } catch (const TooManyCalls&) {
      if (depth == 0) throw;
    }
  }
}

}  // namespace inkling::textmate
