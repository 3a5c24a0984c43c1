#include "core/automaton/nfa.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "core/text/unicode.h"

namespace inkling {
namespace {

// Fragments add their depth to that of the rules that use them.
constexpr std::size_t kMaxExpandedDepth = 4 * kMaxGrammarDepth;

bool may_match_nothing(const Pattern& pattern) {
  switch (pattern.op) {
    case Pattern::Op::kChars:
      return false;
    case Pattern::Op::kSequence:
    case Pattern::Op::kCapture:
      return std::ranges::all_of(pattern.parts, may_match_nothing);
    case Pattern::Op::kChoice:
      return std::ranges::any_of(pattern.parts, may_match_nothing);
    case Pattern::Op::kRepeat:
      return pattern.min == 0 || may_match_nothing(pattern.parts[0]);
    default:
      return true;
  }
}

// Compiles back to front: each function takes the node that follows, and returns the first.
class NfaBuilder {
 public:
  explicit NfaBuilder(const std::vector<TokenRule>& tokens)
      : tokens_(tokens), targets_(tokens.size()) {}

  Nfa build(const std::vector<Contender>& contenders, const std::vector<Contest>& contests) && {
    for (const Contender& contender : contenders) {
      add_rule(contender);
      if (exhausted_) {
        nfa_.too_large = static_cast<ContenderId>(nfa_.rules.size() - 1);
        return std::move(nfa_);
      }
    }
    for (const Contest& contest : contests) add_entry(contest);
    return std::move(nfa_);
  }

 private:
  using Op = NfaNode::Op;

  struct Target {
    bool is_expanding = false;
    // Known once it has been found to reach itself.
    std::optional<std::uint32_t> subroutine;
    bool is_classified = false;
    std::optional<CharSet> single_character;
  };
  struct Captured {
    CharSet chars;
    bool may_be_empty = true;
  };

  void add_rule(const Contender& contender) {
    contender_ = &contender;
    steps_ = 0;
    first_node_ = nfa_.nodes.size();
    rule_ = {.is_special = contender.is_special,
             .wins_ties = contender.wins_ties,
             .keeps_turn = contender.keeps_turn};
    captured_.emplace_back();
    rule_.start = compile(*contender.pattern, add(Op::kAccept));
    while (!uncompiled_.empty()) {
      const KindId kind = uncompiled_.back();
      uncompiled_.pop_back();
      const std::uint32_t body = compile(tokens_[kind].pattern, add(Op::kReturn));
      nfa_.nodes[*targets_[kind].subroutine] = {Op::kSplit, body, body};
    }
    nfa_.rules.push_back(rule_);
  }

  void add_entry(const Contest& contest) {
    Captured all{.may_be_empty = contest.capture_sources.empty()};
    for (const ContenderId source : contest.capture_sources) {
      all.chars = all.chars | captured_[source].chars;
      all.may_be_empty |= captured_[source].may_be_empty;
    }
    if (refers_in_any_case_) all.chars = in_any_case(all.chars);
    nfa_.entries.push_back(
        {contest.contenders, intern(all.chars), all.may_be_empty, contest.variant});
  }

  std::uint32_t add(Op op, std::uint32_t next = 0, std::uint32_t other = 0) {
    nfa_.nodes.push_back({op, next, other});
    exhausted_ |= nfa_.nodes.size() > std::min(kMaxNodes, first_node_ + kMaxNodesInRule);
    return static_cast<std::uint32_t>(nfa_.nodes.size() - 1);
  }

  std::uint32_t intern(const CharSet& set) {
    const auto [found, is_new] = set_ids_.try_emplace(set, nfa_.sets.size());
    if (is_new) nfa_.sets.push_back(set);
    return found->second;
  }

  std::uint32_t compile(const Pattern& pattern, std::uint32_t next) {
    // Steps are counted too, since nested repeats of nothing make no nodes.
    exhausted_ |= depth_ == kMaxExpandedDepth || ++steps_ > 16 * kMaxNodesInRule;
    if (exhausted_) return next;
    ++depth_;
    const bool outer = stays_on_line_;
    // A lookahead consumes nothing, so it may see a line end.
    stays_on_line_ = (outer || pattern.stays_on_line) && !pattern.is_lookahead();
    const std::uint32_t first = compile_by_op(pattern, next);
    stays_on_line_ = outer;
    --depth_;
    return first;
  }

  std::uint32_t compile_by_op(const Pattern& pattern, std::uint32_t next) {
    switch (pattern.op) {
      case Pattern::Op::kSequence:
        for (std::size_t i = pattern.parts.size(); i-- > 0;) next = compile(pattern.parts[i], next);
        return next;
      case Pattern::Op::kChoice:
        return compile_choice(pattern.parts, next);
      case Pattern::Op::kChars:
        return compile_chars(pattern.chars, next);
      case Pattern::Op::kRepeat:
        return compile_repeat(pattern, next);
      case Pattern::Op::kReference:
        return compile_reference(pattern.target, next);
      case Pattern::Op::kLineStart:
      case Pattern::Op::kLineEnd:
        nfa_.sees_lines = true;
        return add(pattern.op == Pattern::Op::kLineStart ? Op::kLineStart : Op::kLineEnd, next);
      case Pattern::Op::kInputStart:
        nfa_.sees_lines = true;
        return add(Op::kInputStart, next);
      case Pattern::Op::kInputEnd:
        return add(Op::kInputEnd, next);
      case Pattern::Op::kLookahead:
      case Pattern::Op::kNotLookahead:
        return compile_lookahead(pattern, next);
      case Pattern::Op::kCapture:
        return compile_capture(pattern.parts[0], next);
      case Pattern::Op::kBackReference:
        rule_.has_back_reference = true;
        refers_in_any_case_ |= pattern.ignores_case;
        return add(Op::kBackReference, next, pattern.ignores_case ? 1 : 0);
    }
    return next;
  }

  std::uint32_t compile_chars(const CharSet& chars, std::uint32_t next) {
    if (is_capturing_) captured_.back().chars = captured_.back().chars | chars;
    return add(Op::kChars, next,
               stays_on_line_ ? intern(chars - CharSet::of("\r\n")) : intern(chars));
  }

  // Neighbouring one-character alternatives become one set: grammars list Unicode ranges this way
  // by the hundred, and each would otherwise split the alphabet.
  std::uint32_t compile_choice(std::span<const Pattern> parts, std::uint32_t next) {
    std::vector<std::uint32_t> starts;
    for (std::size_t i = 0; i < parts.size();) {
      std::vector<CharRange> ranges;
      const std::size_t first = i;
      while (i < parts.size() && collect_single_character(parts[i], ranges)) ++i;
      starts.push_back(i > first ? compile_chars(CharSet(std::move(ranges)), next)
                                 : compile(parts[i++], next));
    }
    if (starts.empty()) return compile_chars({}, next);
    std::uint32_t start = starts.back();
    for (std::size_t i = starts.size() - 1; i-- > 0;) start = add(Op::kSplit, starts[i], start);
    return start;
  }

  // If the pattern always matches exactly one character, adds those that it can be.
  bool collect_single_character(const Pattern& pattern, std::vector<CharRange>& ranges) {
    if (depth_ == kMaxExpandedDepth || pattern.stays_on_line) return false;
    const CharSet* chars = pattern.op == Pattern::Op::kChars ? &pattern.chars : nullptr;
    const std::size_t before = ranges.size();
    ++depth_;
    if (pattern.op == Pattern::Op::kReference) chars = single_character_of(pattern.target);
    const bool is_group = pattern.op == Pattern::Op::kChoice ||
                          (pattern.op == Pattern::Op::kSequence && pattern.parts.size() == 1);
    const bool is_single =
        chars != nullptr || (is_group && std::ranges::all_of(pattern.parts, [&](const auto& part) {
                               return collect_single_character(part, ranges);
                             }));
    --depth_;
    if (chars != nullptr)
      ranges.insert(ranges.end(), chars->ranges().begin(), chars->ranges().end());
    if (!is_single) ranges.resize(before);
    return is_single;
  }

  const CharSet* single_character_of(KindId kind) {
    Target& target = targets_[kind];
    std::vector<CharRange> ranges;
    if (!std::exchange(target.is_classified, true) &&
        collect_single_character(tokens_[kind].pattern, ranges)) {
      target.single_character = CharSet(std::move(ranges));
    }
    return target.single_character ? &*target.single_character : nullptr;
  }

  NfaNode branch(bool lazy, std::uint32_t again, std::uint32_t out) {
    if (!lazy) return {Op::kSplit, again, out};
    (contender_->ends_at_first_match ? rule_.stops_when_matched : rule_.is_ordered) = true;
    return {contender_->ends_at_first_match ? Op::kSplit : Op::kLazySplit, out, again};
  }

  std::uint32_t compile_repeat(const Pattern& repeat, std::uint32_t next) {
    const Pattern& body = repeat.parts[0];
    std::uint32_t required = repeat.min;
    std::uint32_t start = next;
    if (repeat.max == kUnbounded) {
      const std::uint32_t loop = add(Op::kSplit);
      const std::uint32_t again = compile(body, loop);
      nfa_.nodes[loop] = branch(repeat.lazy, again, next);
      start = required == 0 ? loop : again;
      if (required > 0) --required;
    } else {
      for (std::uint32_t i = repeat.min; i < repeat.max && !exhausted_; ++i) {
        const NfaNode node = branch(repeat.lazy, compile(body, start), next);
        start = add(node.op, node.next, node.other);
      }
    }
    for (; required > 0 && !exhausted_; --required) start = compile(body, start);
    return start;
  }

  std::uint32_t compile_reference(KindId kind, std::uint32_t next) {
    if (const CharSet* chars = single_character_of(kind)) return compile_chars(*chars, next);
    Target& target = targets_[kind];
    const bool is_recursive = target.is_expanding || &tokens_[kind].pattern == contender_->pattern;
    if (is_recursive && !target.subroutine) {
      target.subroutine = add(Op::kSplit);
      uncompiled_.push_back(kind);
    }
    if (target.subroutine) {
      rule_.is_ordered = true;
      // A call in tail position needs no stack.
      if (nfa_.nodes[next].op == Op::kReturn) return *target.subroutine;
      return add(Op::kCall, next, *target.subroutine);
    }
    target.is_expanding = true;
    const std::uint32_t start = compile(tokens_[kind].pattern, next);
    target.is_expanding = false;
    return start;
  }

  std::uint32_t compile_lookahead(const Pattern& lookahead, std::uint32_t next) {
    const Pattern& body = lookahead.parts[0];
    const bool is_negative = lookahead.op == Pattern::Op::kNotLookahead;
    if (lookahead.is_peek() && nfa_.nodes[next].op != Op::kAccept) {
      return add(is_negative ? Op::kNotPeek : Op::kPeek, next, intern(body.chars));
    }
    if (is_negative) return compile_not_lookahead(body);
    return add(Op::kLookahead, compile(body, add(Op::kHeld)));
  }

  std::uint32_t compile_not_lookahead(const Pattern& body) {
    const std::uint32_t refuted = add(Op::kRefuted);
    const std::uint32_t start = compile(body, refuted);
    const std::uint32_t watch = add(Op::kWatch, 0, refuted);
    nfa_.nodes[refuted].other = watch;
    return add(Op::kNotLookahead, start, watch);
  }

  std::uint32_t compile_capture(const Pattern& body, std::uint32_t next) {
    const std::uint32_t end = add(Op::kCaptureEnd, next);
    const bool was_capturing = std::exchange(is_capturing_, true);
    const std::uint32_t start = compile(body, end);
    is_capturing_ = was_capturing;
    rule_.has_capture = true;
    captured_.back().may_be_empty =
        may_match_nothing(body) || !always_captures(*contender_->pattern);
    return add(Op::kCaptureStart, start, end);
  }

  static bool always_captures(const Pattern& pattern) {
    return pattern.op == Pattern::Op::kCapture ||
           (pattern.op == Pattern::Op::kSequence &&
            std::ranges::any_of(pattern.parts, always_captures));
  }

  const std::vector<TokenRule>& tokens_;
  std::vector<Target> targets_;
  std::vector<KindId> uncompiled_;
  std::vector<Captured> captured_;
  bool refers_in_any_case_ = false;
  std::map<CharSet, std::uint32_t> set_ids_;
  Nfa nfa_;
  bool exhausted_ = false;

  // The rule being compiled.
  const Contender* contender_ = nullptr;
  Nfa::Rule rule_;
  std::size_t first_node_ = 0;
  std::size_t steps_ = 0;
  std::size_t depth_ = 0;
  bool is_capturing_ = false;
  bool stays_on_line_ = false;
};

}  // namespace

Nfa build_nfa(const std::vector<Contender>& contenders, const std::vector<Contest>& contests,
              const std::vector<TokenRule>& tokens) {
  return NfaBuilder(tokens).build(contenders, contests);
}

}  // namespace inkling
