// Moves all the live paths of an NFA over one character. This is the one definition of what
// patterns mean: the DFA is its results written down, and past the DFA's budget it runs directly.
// A step costs the number of live paths.
//
// An assertion waits for the next character, and a lookahead reads on past the token, so a match
// may be reported some characters after its end. Take `/a.*?(?=bcd|c)/` on "abcd": the third
// character confirms "ab", but "a" is shorter and still open. So "ab" waits, and the fourth
// character drops it and reports "a", three characters back.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "core/automaton/nfa.h"

namespace inkling {

inline constexpr char32_t kEndOfInput = 0xFFFFFFFF;

// The character before a position, as far as `^`, `$` and `\A` care.
enum class Previous : std::uint8_t { kOther, kLineFeed, kCarriageReturn, kNothing };
inline constexpr std::size_t kPreviousCount = 4;

inline Previous previous_of(char32_t character) {
  return character == '\n'   ? Previous::kLineFeed
         : character == '\r' ? Previous::kCarriageReturn
                             : Previous::kOther;
}

struct Verdict {
  Rank rank = kNoRank;
  // The match ended this many characters ago.
  std::uint16_t back = 0;
  // It had a lookahead or an assertion at its end, or its rule always wins ties.
  bool held = false;

  bool exists() const { return rank != kNoRank; }
  // Between two matches of the same length.
  bool wins_tie(const Verdict& other) const {
    return held != other.held ? held : rank < other.rank;
  }
  bool operator==(const Verdict&) const = default;
};

struct Path {
  Rank rank = 0;
  // Characters read past the token's end.
  std::uint16_t back = 0;
  std::uint32_t node = 0;
  // The calls to return from, as an id that only its stepper knows. 0 is none.
  std::uint32_t calls = 0;
  // Bytes of \1 matched so far.
  std::uint32_t matched = 0;
  bool is_looking_ahead = false;
  bool is_lazy = false;

  bool operator==(const Path&) const = default;
  std::strong_ordering operator<=>(const Path&) const = default;
};

// All that a scan knows after some characters.
struct Frontier {
  ContestId contest = 0;
  Previous previous = Previous::kOther;
  // The best match that the last character completed.
  Verdict verdict;
  // \1 was only approximated, and a rule that uses it came to a result.
  bool is_uncertain = false;
  // By rank, then by preference.
  std::vector<Path> paths;

  bool is_dead() const { return paths.empty() && !verdict.exists() && !is_uncertain; }
  bool operator==(const Frontier&) const = default;
};

struct FrontierHash {
  std::uint64_t operator()(const Frontier& frontier) const;
  std::uint64_t operator()(const Path& path) const;
};

class Stepper {
 public:
  explicit Stepper(const Nfa& nfa);

  // What \1 stands for. With nothing, it is approximated by the characters that it could hold.
  void set_capture(std::optional<std::string_view> capture) { capture_ = capture; }

  void start(ContestId contest, Previous previous, Frontier& out);
  void step(const Frontier& from, char32_t character, Frontier& out);

  // About the last step: every rank that matched, and whether recursion made too many paths.
  const std::vector<Rank>& matched_ranks() const { return matched_ranks_; }
  bool overflowed() const { return overflowed_; }

  std::uint32_t depth_of(const Path& path) const { return calls_[path.calls].depth; }
  // The contender that is blamed if the scan dies here.
  ContenderId blame(const Frontier& frontier) const;
  // Nodes visited so far.
  std::uint64_t work() const { return work_; }

 private:
  struct Visit {
    Path path;
    // The path is past the step's character.
    bool has_consumed = false;
  };
  struct Call {
    std::uint32_t caller = 0;
    std::uint32_t return_to = 0;
    std::uint32_t depth = 0;
  };

  void begin(ContestId contest, Previous before, char32_t character, Frontier& out);
  void explore();
  bool is_new(const Visit& visit);
  void visit(Visit visit);
  void visit_back_reference(Visit visit, bool is_resuming);
  void go(Visit visit, std::uint32_t node);
  void consume(Visit visit, std::uint32_t node);
  void wait(const Path& path);
  bool holds(const NfaNode& assertion) const;
  std::uint16_t back_after_step(const Visit& visit) const;
  void note_result(Rank rank);
  void accept(Verdict verdict);
  void report(Verdict verdict);
  void settle_watches();
  void settle_lazy_match(Verdict match);
  void finish();
  std::uint32_t push_call(std::uint32_t caller, std::uint32_t return_to);
  const Nfa::Rule& rule_at(ContestId contest, Rank rank) const;

  const Nfa& nfa_;
  std::optional<std::string_view> capture_;
  std::vector<Call> calls_ = {{}};
  std::unordered_map<std::uint64_t, std::uint32_t> call_ids_;
  std::uint64_t work_ = 0;

  // The step under way.
  Frontier* out_ = nullptr;
  Previous before_ = Previous::kOther;
  char32_t character_ = 0;
  std::vector<Visit> pending_;
  std::vector<Rank> matched_ranks_;
  // The shortest match of each lazy rule.
  std::vector<Verdict> lazy_matches_;
  std::vector<Path> refuted_watches_;
  bool has_watches_ = false;
  bool overflowed_ = false;
  // Plain paths are told apart by a stamp on their node, and the others by these sets.
  std::vector<std::uint64_t> stamps_;
  std::uint64_t stamp_ = 0;
  std::unordered_set<Path, FrontierHash> seen_before_;
  std::unordered_set<Path, FrontierHash> seen_after_;
  std::size_t called_visits_ = 0;
};

}  // namespace inkling
