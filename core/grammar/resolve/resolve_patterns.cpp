// Links the names in token rules, and refuses what the automaton cannot do. A pattern with a
// mistake is left matching nothing, so later stages can rely on every promise in pattern.h.
#include <algorithm>
#include <string>
#include <utility>

#include "core/grammar/declare/graph_walk.h"
#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

constexpr std::uint32_t kMaxLookahead = 1000;

// Turns groups into plain sequences, but for the first if it is `wanted`. True if one was kept.
bool keep_first_capture(Pattern& pattern, bool wanted) {
  if (pattern.is_lookahead()) wanted = false;
  bool kept = wanted && pattern.op == Pattern::Op::kCapture;
  for (Pattern& part : pattern.parts) kept |= keep_first_capture(part, wanted && !kept);
  if (pattern.op == Pattern::Op::kCapture && !wanted) {
    Pattern inside = std::move(pattern.parts[0]);
    pattern = std::move(inside);
  }
  return kept;
}

const Pattern* find_pattern_op(const Pattern& pattern, Pattern::Op op) {
  if (pattern.op == op) return &pattern;
  for (const Pattern& part : pattern.parts) {
    if (const Pattern* found = find_pattern_op(part, op)) return found;
  }
  return nullptr;
}

class PatternResolver {
 public:
  explicit PatternResolver(Draft& draft)
      : reading_(draft.reading),
        modes_(draft.modes),
        tokens_(draft.tokens),
        facts_(draft.facts),
        kind_count_(static_cast<KindId>(tokens_.size())),
        references_(kind_count_),
        is_broken_(kind_count_),
        captures_(kind_count_),
        gets_capture_(draft.grammar.modes.size()) {}

  void run() && {
    facts_.resize(kind_count_);
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) {
      link(rule().pattern);
      if (rule().enclosure) link(rule().enclosure->close);
    }
    measure_all();
    settle_captures();
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) check_rule();
    refuse_left_recursion();
    warn_of_unused_fragments();
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) {
      if (is_broken_[kind_]) disable_rule();
    }
  }

 private:
  TokenRule& rule() { return tokens_.rule(kind_); }
  const Conventions& conventions() { return reading_.conventions(rule().place); }
  std::string name() const { return in_quotes(tokens_.origin(kind_).name); }
  std::string cycle_text(std::span<const std::uint32_t> cycle) const {
    return describe_cycle(
        cycle, [&](std::uint32_t kind) -> std::string_view { return tokens_.origin(kind).name; });
  }

  void refuse(Place place, std::string message, std::optional<std::string> fix = std::nullopt) {
    if (!is_broken_[kind_]) reading_.error(place, std::move(message), std::move(fix));
    is_broken_[kind_] = true;
  }

  void disable_rule() {
    rule().pattern = impossible_pattern(rule().place);
    rule().enclosure.reset();
    facts_[kind_] = {.longest = 1};
  }

  void link(Pattern& pattern) {
    for (Pattern& part : pattern.parts) link(part);
    if (pattern.op != Pattern::Op::kReference) return;
    const Place place = pattern.place;
    std::vector<Pattern> targets;
    if (!reading_.is_exhausted()) {
      for (const KindId target : tokens_.resolve_reference(place, kind_)) {
        targets.push_back({.op = Pattern::Op::kReference, .target = target, .place = place});
        references_[kind_].push_back({target, place});
      }
    }

    pattern = targets.empty() ? impossible_pattern(place)
                              : joined_pattern(Pattern::Op::kChoice, std::move(targets), place);
  }

  void measure_all() {
    const auto refuse_cycle = [&](std::span<const std::uint32_t> cycle, const GraphEdge& edge) {
      kind_ = static_cast<KindId>(cycle.back());
      if (!conventions().refuses_recursive_tokens || is_broken_[kind_]) return;
      refuse(edge.place, "a token cannot contain itself (" + cycle_text(cycle) +
                             "); write a repeat, or OPEN ... CLOSE -> nest");
    };
    for (const std::uint32_t kind : targets_first(references_, refuse_cycle)) {
      kind_ = static_cast<KindId>(kind);
      facts_[kind] = measure_pattern(rule().pattern, facts_);
      if (facts_[kind].reference_depth > kMaxGrammarDepth) {
        reading_.too_deep(rule().place);
        is_broken_[kind] = true;
      }
      if (is_broken_[kind]) disable_rule();
    }
  }

  bool close_repeats_capture() {
    return rule().enclosure && measure_pattern(rule().enclosure->close, facts_).has_back_reference;
  }

  // Finding a capture takes a second pass over the token, so only those that \1 can see are kept.
  // In `OPEN: /<<(\w+)/ -> push(body)`, the group stays if a rule of `body` or its parents has \1.
  void settle_captures() {
    std::vector<bool> declares_reader(gets_capture_.size());
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) {
      if (tokens_.origin(kind_).form == TokenDeclaration::Form::kFragment) continue;
      if (facts_[kind_].has_back_reference ||
          (close_repeats_capture() && !find_pattern_op(rule().pattern, Pattern::Op::kCapture))) {
        declares_reader[tokens_.origin(kind_).mode] = true;
      }
    }
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) {
      std::vector<ModeId> readers;
      for (const ModeChange change : rule().mode_changes) {
        if (change.op != ModeChange::Op::kPush) continue;
        for (const ModeId mode : modes_.lineage(change.mode)) {
          if (declares_reader[mode]) readers.push_back(mode);
        }
      }
      captures_[kind_] =
          keep_first_capture(rule().pattern, !readers.empty() || close_repeats_capture());
      if (rule().enclosure) keep_first_capture(rule().enclosure->close, false);
      for (const ModeId mode : readers)
        gets_capture_[mode] = gets_capture_[mode] || captures_[kind_];
    }
  }

  void check_rule() {
    check_placement(rule().pattern, true);
    if (rule().enclosure) check_placement(rule().enclosure->close, true);
    const TokenOrigin& origin = tokens_.origin(kind_);
    if (origin.rank == TokenOrigin::Rank::kNever) return;
    check_input_start(rule().pattern, false);
    if (rule().enclosure) check_input_start(rule().enclosure->close, true);
    check_back_references();
    const PatternFacts& facts = facts_[kind_];
    if (facts.may_be_empty && conventions().refuses_empty_tokens) refuse_empty();
    const bool is_one_text = facts.is_fixed && !facts.has_assertion && !facts.is_blank;
    if (conventions().judges_shapes && is_one_text && !origin.literal &&
        rule().channel == Channel::kSyntax) {
      tokens_.set_fixed_text(kind_, {facts.prefix, facts.ignores_case, rule().place});
    }
  }

  void refuse_empty() {
    const Pattern& pattern = rule().pattern;
    const std::string subject = rule().enclosure ? "the opener of " + name() : name();
    const std::string_view written = reading_.text_at(pattern.place);
    if (pattern.op == Pattern::Op::kRepeat && written.ends_with('*') &&
        !measure_pattern(pattern.parts[0], facts_).may_be_empty) {
      refuse(pattern.place, subject + " matches the empty text; write + for *",
             std::string(written.substr(0, written.size() - 1)) + "+");
    } else {
      refuse(pattern.place, subject + " matches the empty text; a token needs a character");
    }
  }

  void check_back_references() {
    if (gets_capture_[tokens_.origin(kind_).mode] || !reading_.has_every_rule()) return;
    const auto place_in = [](const Pattern& pattern) {
      const Pattern* found = find_pattern_op(pattern, Pattern::Op::kBackReference);
      return found != nullptr ? found->place : pattern.place;
    };
    if (facts_[kind_].has_back_reference) {
      refuse(
          place_in(rule().pattern),
          R"(\1 needs a group in the rule that pushes this mode; within one token, write /(['"])/ ... /\1/)");
    } else if (!captures_[kind_] && close_repeats_capture()) {
      refuse(place_in(rule().enclosure->close),
             R"(\1 needs a (group) in a /pattern/ of the opener)");
    }
  }

  void check_placement(const Pattern& pattern, bool is_last) {
    if (pattern.op == Pattern::Op::kReference) {
      const std::string target = in_quotes(tokens_.origin(pattern.target).name);
      if (facts_[pattern.target].has_long_lookahead && !is_last) {
        refuse(pattern.place, target + " ends in a lookahead, so nothing can follow it");
      } else if (captures_[pattern.target]) {
        refuse(pattern.place, target + " captures for \\1, so it cannot be part of another token");
      }
    } else if (pattern.is_lookahead()) {
      check_lookahead(pattern, is_last);
    } else {
      if (pattern.op == Pattern::Op::kRepeat && pattern.max > 1) is_last = false;
      for (const Pattern& part : pattern.parts) {
        check_placement(part, is_last && (pattern.op != Pattern::Op::kSequence ||
                                          &part == &pattern.parts.back()));
      }
    }
  }

  // Whether a character has been read for certain by the end of the pattern, given its start.
  bool check_input_start(const Pattern& pattern, bool has_read) {
    if (pattern.op == Pattern::Op::kInputStart && has_read) {
      refuse(pattern.place,
             "\\A can never hold here: it is the start of input, and text comes before it");
    }
    if (pattern.op == Pattern::Op::kChars) return true;
    if (pattern.op == Pattern::Op::kReference)
      return has_read || !facts_[pattern.target].may_be_empty;
    bool all_read = true;
    bool so_far = has_read;
    for (const Pattern& part : pattern.parts) {
      so_far = check_input_start(part, pattern.op == Pattern::Op::kChoice ? has_read : so_far);
      all_read &= so_far;
    }
    if (pattern.op == Pattern::Op::kChoice) return all_read;
    const bool may_read_nothing =
        pattern.is_lookahead() || (pattern.op == Pattern::Op::kRepeat && pattern.min == 0);
    return may_read_nothing ? has_read : so_far;
  }

  void check_lookahead(const Pattern& lookahead, bool is_last) {
    const PatternFacts inside = measure_pattern(lookahead.parts[0], facts_);
    if (!is_last && !lookahead.is_peek()) {
      refuse(lookahead.place,
             "a lookahead of more than one character must end its rule; to leave text out, use "
             "[^...], a lazy repeat or OPEN ... CLOSE");
    } else if (inside.has_lookahead || inside.has_back_reference) {
      refuse(lookahead.place, "a lookahead cannot hold \\1 or another lookahead");
    } else if (inside.longest > kMaxLookahead) {
      refuse(lookahead.place,
             "a lookahead must be bounded, to 1,000 characters; write {0,20} for *");
    }
  }

  // Adds the rules that can be entered before a character is read. True if none need be.
  bool collect_left_references(const Pattern& pattern, std::vector<GraphEdge>& edges) {
    const auto visit = [&](const Pattern& part) { return collect_left_references(part, edges); };
    switch (pattern.op) {
      case Pattern::Op::kChars:
        return false;
      case Pattern::Op::kReference:
        edges.push_back({pattern.target, pattern.place});
        return facts_[pattern.target].may_be_empty;
      case Pattern::Op::kChoice:
        return std::ranges::count_if(pattern.parts, visit) > 0;
      case Pattern::Op::kRepeat:
        return visit(pattern.parts[0]) || pattern.min == 0;
      default:
        return std::ranges::all_of(pattern.parts, visit);
    }
  }

  // For the formats whose token rules may reach themselves.
  void refuse_left_recursion() {
    RuleGraph left(tokens_.size());
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) {
      collect_left_references(rule().pattern, left[kind_]);
    }
    targets_first(left, [&](std::span<const std::uint32_t> cycle, const GraphEdge& edge) {
      kind_ = static_cast<KindId>(cycle.back());
      refuse(edge.place, "a lexer rule cannot start with itself: " + cycle_text(cycle));
    });
  }

  void warn_of_unused_fragments() {
    // A rule with a mistake has lost its references.
    if (reading_.sources.has_errors()) return;
    std::vector<bool> is_used(tokens_.size());
    for (const auto& edges : references_) {
      for (const GraphEdge& edge : edges) is_used[edge.target] = true;
    }
    for (kind_ = kFirstDeclaredKind; kind_ < kind_count_; ++kind_) {
      if (tokens_.origin(kind_).form == TokenDeclaration::Form::kFragment && !is_used[kind_] &&
          reading_.warns_of_unused(rule().place)) {
        reading_.warning(rule().place, "no token uses the fragment " + name());
      }
    }
  }

  Reading& reading_;
  const ModeTable& modes_;
  TokenTable& tokens_;
  std::vector<PatternFacts>& facts_;
  KindId kind_count_;
  // By kind.
  RuleGraph references_;
  std::vector<bool> is_broken_;
  std::vector<bool> captures_;
  // By mode: a rule that captures pushes it, or a mode that inherits from it.
  std::vector<bool> gets_capture_;
  // The rule at hand.
  KindId kind_ = 0;
};

}  // namespace

void resolve_patterns(Draft& draft) {
  PatternResolver(draft).run();
}

void measure_late_tokens(Draft& draft) {
  for (std::size_t kind = draft.facts.size(); kind < draft.tokens.size(); ++kind) {
    draft.facts.push_back(measure_pattern(draft.tokens.rule(kind).pattern, draft.facts));
  }
}

}  // namespace inkling
