// Finds modes that are never entered, and tokens that a syntax rule expects where their mode is
// never in force. In
//
//   file: "if" "(" | QUOTE "(" QUOTE        with QUOTE: "'" -> push(inner)
//
// only `main` can be in force after "if", and only `inner` after QUOTE. If "(" is a token of
// `inner` alone, the first alternative never matches.
//
// Each rule has one set of modes for all its callers, and a `pop` may return to any mode that is
// ever on the stack. So the sets are never too small, and no warning is false.
#include <bitset>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

using ModeSet = std::bitset<kMaxModes>;

// Past this, the search ends with no warning.
constexpr std::size_t kMaxModeFlowSteps = 2'000'000;

class ModeFlow {
 public:
  ModeFlow(Reading& reading, const Grammar& grammar)
      : reading_(reading),
        grammar_(grammar),
        scanned_in_(grammar.tokens.size()),
        entries_(grammar.rules.size()),
        exits_(grammar.rules.size()) {
    for (std::size_t mode = 0; mode < grammar.modes.size(); ++mode) {
      for (const KindId kind : grammar.modes[mode].rules) scanned_in_[kind].set(mode);
      if (grammar.modes[mode].text) scanned_in_[*grammar.modes[mode].text].set(mode);
    }
    for (std::size_t kind = 0; kind < grammar.tokens.size(); ++kind) note_changes(kind);
  }

  void warn() && {
    entries_[grammar_.start_rule].set(0);
    do {
      has_grown_ = false;
      follow_rules();
      if (steps_ > kMaxModeFlowSteps) return;
    } while (has_grown_);
    is_reporting_ = true;
    follow_rules();
  }

 private:
  void note_changes(std::size_t kind) {
    const TokenRule& rule = grammar_.tokens[kind];
    ModeSet current = scanned_in_[kind];
    for (const ModeChange change : rule.mode_changes) {
      if (change.op == ModeChange::Op::kPush) stacked_ |= current;
      current = change.op == ModeChange::Op::kPop ? ModeSet() : ModeSet().set(change.mode);
      if (change.op == ModeChange::Op::kSet) stacked_ |= current;
    }
    const bool may_go_unseen =
        rule.channel != Channel::kSyntax || (rule.special && rule.special->soft_as);
    if (may_go_unseen && !rule.mode_changes.empty()) unseen_changers_.push_back(kind);
  }

  ModeSet after_token(std::size_t kind, const ModeSet& before) const {
    const std::vector<ModeChange>& changes = grammar_.tokens[kind].mode_changes;
    if (changes.empty()) return before;
    return changes.back().op == ModeChange::Op::kPop ? stacked_
                                                     : ModeSet().set(changes.back().mode);
  }

  // Skipped tokens may change the mode between any two others.
  ModeSet after_unseen_tokens(ModeSet modes) {
    for (ModeSet known; known != modes;) {
      known = modes;
      steps_ += unseen_changers_.size();
      for (const std::size_t kind : unseen_changers_) {
        if ((scanned_in_[kind] & modes).any()) modes |= after_token(kind, modes);
      }
    }
    return modes;
  }

  const ModeSet& grow(ModeSet& known, const ModeSet& more) {
    has_grown_ |= (more & ~known).any();
    return known |= more;
  }

  void follow_rules() {
    for (std::size_t rule = 0; rule < grammar_.rules.size(); ++rule) {
      for (const Alternative& alternative : grammar_.rules[rule].alternatives) {
        grow(exits_[rule], follow(alternative.body, entries_[rule]));
      }
    }
  }

  // The modes that can be in force after `expr`, given those before it.
  ModeSet follow(const Expr& expr, ModeSet modes) {
    if (++steps_ > kMaxModeFlowSteps || modes.none()) return {};
    ModeSet after;
    switch (expr.op) {
      case Expr::Op::kSequence:
        for (const Expr& part : expr.parts) modes = follow(part, modes);
        return modes;
      case Expr::Op::kChoice:
        for (const Expr& part : expr.parts) after |= follow(part, modes);
        return after;
      case Expr::Op::kOptional:
        return modes | follow(expr.parts[0], modes);
      case Expr::Op::kStar:
      case Expr::Op::kPlus:
        after = grow(after_loops_[&expr], follow(expr.parts[0], modes | after_loops_[&expr]));
        return expr.op == Expr::Op::kStar ? after | modes : after;
      case Expr::Op::kRule:
        grow(entries_[expr.rule], modes);
        return exits_[expr.rule];
      case Expr::Op::kToken:
        return follow_token(expr, after_unseen_tokens(modes));
      case Expr::Op::kNotToken:
        break;
    }
    return ModeSet().set();
  }

  ModeSet follow_token(const Expr& token, const ModeSet& modes) {
    ModeSet homes;
    ModeSet after;
    steps_ += token.kinds.size();
    for (const KindId kind : token.kinds) {
      // NEWLINE and its kin belong to no mode.
      const ModeSet own = scanned_in_[kind].any() ? scanned_in_[kind] : modes;
      homes |= own;
      if ((own & modes).any()) after |= after_token(kind, modes);
    }
    if (after.any()) return after;
    if (is_reporting_ && reading_.warns_of_unused(token.place)) report(token, homes, modes);
    return {};
  }

  void report(const Expr& token, const ModeSet& homes, const ModeSet& in_force) {
    reading_.warning(token.place, in_quotes(grammar_.tokens[token.kinds.front()].name) +
                                      " never matches here: it is a token of mode " +
                                      name_of_first(homes) + ". Declare it in mode " +
                                      name_of_first(in_force) + " too");
  }

  std::string name_of_first(const ModeSet& modes) const {
    std::size_t mode = 0;
    while (mode + 1 < grammar_.modes.size() && !modes[mode]) ++mode;
    return in_quotes(grammar_.modes[mode].name);
  }

  Reading& reading_;
  const Grammar& grammar_;
  // By kind.
  std::vector<ModeSet> scanned_in_;
  std::vector<std::size_t> unseen_changers_;
  // What a `pop` can return to.
  ModeSet stacked_ = ModeSet().set(0);
  // By rule.
  std::vector<ModeSet> entries_;
  std::vector<ModeSet> exits_;
  std::unordered_map<const Expr*, ModeSet> after_loops_;
  std::size_t steps_ = 0;
  bool has_grown_ = false;
  bool is_reporting_ = false;
};

// True if there is one.
bool warn_of_unused_modes(Reading& reading, const ModeTable& modes, const Grammar& grammar) {
  ModeSet used;
  const auto use = [&](ModeId mode) {
    if (used[mode]) return;
    for (const ModeId source : modes.lineage(mode)) used.set(source);
  };
  use(0);
  for (const TokenRule& rule : grammar.tokens) {
    for (const ModeChange change : rule.mode_changes) use(change.mode);
  }
  bool has_warned = false;
  for (std::size_t id = 0; id < grammar.modes.size(); ++id) {
    const Mode& mode = grammar.modes[id];
    if (used[id] || !reading.warns_of_unused(mode.place)) continue;
    reading.warning(mode.place,
                    "mode " + in_quotes(mode.name) + " is unreachable: no rule pushes it");
    has_warned = true;
  }
  return has_warned;
}

}  // namespace

void check_modes(Draft& draft) {
  const Grammar& grammar = draft.grammar;
  if (draft.reading.sources.has_errors() ||
      warn_of_unused_modes(draft.reading, draft.modes, grammar))
    return;
  if (grammar.modes.size() > 1 && !grammar.rules.empty()) ModeFlow(draft.reading, grammar).warn();
}

}  // namespace inkling
