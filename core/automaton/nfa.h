// Patterns as a nondeterministic automaton over code points: Thompson's construction, with nodes
// for assertions, trailing lookahead, \1 and calls between recursive rules. Its size is linear in
// the patterns once repeats and fragments are written out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/text/char_set.h"

namespace inkling {

using ContenderId = std::uint32_t;
using ContestId = std::uint32_t;

inline constexpr ContenderId kNoContender = UINT32_MAX;
inline constexpr std::size_t kMaxNodesInRule = 30'000;
inline constexpr std::size_t kMaxNodes = 1'000'000;

// A pattern that can win a match.
struct Contender {
  const Pattern* pattern = nullptr;
  // As in `TokenRule`.
  bool ends_at_first_match = false;
  // A scan that dies is blamed on a special only if nothing else was alive.
  bool is_special = false;
  // It wins ties as a match with a lookahead does.
  bool wins_ties = false;
  // Only its rank decides a tie, whatever `wins_ties` and its lookaheads say.
  bool keeps_turn = false;
};

// A contender's place in its contest.
using Rank = std::uint16_t;
inline constexpr Rank kNoRank = UINT16_MAX;

// Another contest, less some of its contenders. The two share all states in which none of those
// is alive.
struct Variant {
  ContestId of = 0;
  // Sorted.
  std::vector<Rank> absent;
};

// The contenders that compete at a position, in the order that breaks ties.
struct Contest {
  std::vector<ContenderId> contenders;
  // The contenders whose capture \1 may stand for here. One with no capture gives the empty text.
  std::vector<ContenderId> capture_sources;
  // If set, the rest is empty.
  std::optional<Variant> variant;
};

struct NfaNode {
  enum class Op : std::uint8_t {
    kChars,      // Consumes a character of the set `other`.
    kSplit,      // `next` is preferred to `other`.
    kLazySplit,  // The same, and the path counts as lazy in ANTLR's sense.
    kAccept,
    kCall,  // Runs from `other` to a `kReturn`, then goes on at `next`.
    kReturn,
    kLineStart,
    kLineEnd,
    kInputStart,
    kInputEnd,
    kPeek,          // The next character is of the set `other`.
    kNotPeek,       // It is not, or the input ends.
    kLookahead,     // The token ends here if the nodes from `next` reach `kHeld`.
    kHeld,          //
    kNotLookahead,  // The token ends here unless the nodes from `next` reach `kRefuted`.
    kRefuted,       // `other` is the `kWatch`.
    kWatch,         // Waits for the verdict of the nodes between `other` and itself.
    kCaptureStart,  // `other` is its end.
    kCaptureEnd,
    kBackReference,  // `other` is 1 if it ignores case.
  };

  Op op = Op::kAccept;
  std::uint32_t next = 0;
  std::uint32_t other = 0;

  bool is_match() const { return op == Op::kAccept || op == Op::kHeld; }
};

struct Nfa {
  // A lazy rule's match waits at one of these while a shorter match may still come.
  static constexpr std::uint32_t kPlainMatch = 0;
  static constexpr std::uint32_t kHeldMatch = 1;

  struct Rule {
    std::uint32_t start = 0;
    bool is_special = false;
    bool wins_ties = false;
    bool keeps_turn = false;
    bool stops_when_matched = false;
    // The order of its paths matters, because ANTLR's lazy loops may be among them.
    bool is_ordered = false;
    bool has_capture = false;
    bool has_back_reference = false;
  };
  struct Entry {
    std::vector<ContenderId> contenders;
    // Without a capture at hand, \1 is taken to be any run of this set.
    std::uint32_t captured_set = 0;
    bool capture_may_be_empty = false;
    std::optional<Variant> variant;
  };

  std::vector<NfaNode> nodes = {{NfaNode::Op::kAccept}, {NfaNode::Op::kHeld}};
  std::vector<CharSet> sets;
  std::vector<Rule> rules;     // By `ContenderId`.
  std::vector<Entry> entries;  // By `ContestId`.
  // Some pattern has `^`, `$` or `\A`.
  bool sees_lines = false;
  // The first contender that was too large or too deep. The automaton is then unusable.
  std::optional<ContenderId> too_large;

  // The contest whose contenders this one has.
  ContestId base_of(ContestId contest) const {
    return entries[contest].variant ? entries[contest].variant->of : contest;
  }
};

// `tokens` gives the targets of references.
Nfa build_nfa(const std::vector<Contender>& contenders, const std::vector<Contest>& contests,
              const std::vector<TokenRule>& tokens);

}  // namespace inkling
