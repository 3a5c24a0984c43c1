#include "server/export/textmate/groups.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "core/automaton/alphabet.h"
#include "core/automaton/nfa.h"
#include "core/automaton/stepper.h"
#include "core/grammar/pattern_builders.h"
#include "server/export/textmate/paths.h"
#include "server/export/textmate/rule_shapes.h"

namespace inkling::textmate {
namespace {

// In NFA nodes visited: for one group, and for the whole grammar.
constexpr std::int64_t kWorkForGroup = 40'000'000;
constexpr std::int64_t kWorkForGrammar = 400'000'000;

// The order of groups.
enum class Turn : std::uint8_t { kLeaving, kConditional, kWords, kOther };

StackEffect effect_of(const TokenRule& rule, ModeId mode) {
  StackEffect effect;
  for (const ModeChange change : rule.mode_changes) {
    if (change.op != ModeChange::Op::kPush) {
      if (effect.pushes.empty()) {
        ++effect.pops;
      } else {
        effect.pushes.pop_back();
      }
    }
    if (change.op != ModeChange::Op::kPop) effect.pushes.push_back(change.mode);
  }
  if (effect.pops == 1 && !effect.pushes.empty() && effect.pushes.front() == mode) {
    effect.pops = 0;
    effect.pushes.erase(effect.pushes.begin());
  }
  return effect;
}

// A piece that ANTLR's `more` joins to the next has the class of the token that is likely to end
// it.
TokenClass class_of(const Grammar& grammar, const TokenRule& rule, ModeId mode) {
  if (rule.channel != Channel::kMore) return rule.token_class;
  const StackEffect effect = effect_of(rule, mode);
  std::vector<ModeId> modes = {effect.pushes.empty() ? mode : effect.pushes.back()};
  std::optional<TokenClass> any;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    for (const KindId kind : grammar.modes[modes[i]].rules) {
      const TokenRule& next = grammar.tokens[kind];
      if (next.channel != Channel::kMore) {
        if (!next.mode_changes.empty()) return next.token_class;
        any = any.value_or(next.token_class);
      }
      for (const ModeId pushed : effect_of(next, modes[i]).pushes) {
        if (std::ranges::count(modes, pushed) == 0) modes.push_back(pushed);
      }
    }
  }
  return any.value_or(rule.token_class);
}

class GroupFinder {
 public:
  GroupFinder(const Grammar& grammar, std::vector<GrammarProblem>& warnings)
      : grammar_(grammar), rules_(grammar.tokens), warnings_(warnings) {}

  ModeGroups find(ModeId id) {
    const Mode& mode = grammar_.modes[id];
    std::vector<KindId> kinds = mode.rules;
    std::erase_if(kinds, [&](KindId kind) { return !can_be_said(rules_[kind], id); });
    ModeGroups found = {.groups = gather(kinds, id)};

    const Pattern delimiter = chars_pattern(mode.delimiters, {});
    std::vector<Contender> contenders;
    for (const KindId kind : kinds) {
      const TokenRule& rule = rules_[kind];
      contenders.push_back({&rule.pattern, rule.ends_at_first_match, rule.special.has_value(),
                            !rule.conditions.empty(), rule.keeps_turn});
    }
    contenders.push_back({&delimiter});

    // Ranks in `kinds` of the rules that a group must beat.
    std::vector<bool> is_rival;
    is_rival.reserve(contenders.size());
    for (const KindId kind : kinds) {
      is_rival.push_back(rules_[kind].conditions.empty() && !refers_back(rules_[kind]));
    }
    is_rival.push_back(true);
    std::vector<Contest> contests;
    std::vector<WinQuery> queries;
    for (const Group& group : found.groups) {
      const std::set<KindId> members(group.kinds.begin(), group.kinds.end());
      WinQuery query = {.contest = static_cast<ContestId>(contests.size()),
                        .may_be_empty = group.effect != StackEffect()};
      Contest& contest = contests.emplace_back();
      for (ContenderId rank = 0; rank < contenders.size(); ++rank) {
        const bool is_member = rank < kinds.size() && members.contains(kinds[rank]);
        if (!is_member && !is_rival[rank]) continue;
        contest.contenders.push_back(rank);
        query.is_wanted.push_back(is_member);
        // Those that leave are tried in several orders, so each must beat all the others.
        if (is_member && !group.leaves()) is_rival[rank] = false;
      }
      queries.push_back(std::move(query));
    }
    Contest& all = contests.emplace_back();
    for (ContenderId rank = 0; rank < contenders.size(); ++rank) all.contenders.push_back(rank);

    const Nfa nfa = build_nfa(contenders, contests, rules_);
    const std::optional<Alphabet> alphabet = Alphabet::of(nfa.sets);
    if (nfa.too_large || !alphabet) throw TooIntricate();
    PathWriter writer(*alphabet, nfa.sets);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      add_wins(found.groups[i], nfa, *alphabet, writer, queries[i]);
    }
    if (mode.text || grammar_.segment_word_kind) {
      found.text = Regex::of(~mode.delimiters).then(idle_run(nfa));
    }
    return found;
  }

 private:
  bool refers_back(const TokenRule& rule) const {
    return has_op(rule.pattern, Pattern::Op::kBackReference, rules_);
  }

  bool captures(const TokenRule& rule) const {
    return (rule.enclosure || !rule.mode_changes.empty()) &&
           has_op(rule.pattern, Pattern::Op::kCapture, rules_);
  }

  bool can_be_said(const TokenRule& rule, ModeId mode) {
    if (grammar_.segment_word_kind) return rule.special.has_value();
    for (const TokenCondition& condition : rule.conditions) {
      if (condition.op == TokenCondition::Op::kAfter) {
        warn(warnings_, rule,
             "cannot see the last token: it goes by the characters just before, on the same line");
      } else if (condition.negated) {
        warn(warnings_, rule, "does not know which bracket is open: this rule applies everywhere");
      } else {
        warn(warnings_, rule, "does not know which bracket is open: this rule is left out");
        return false;
      }
    }
    if (!refers_back(rule) || effect_of(rule, mode) == StackEffect{.pops = 1}) return true;
    warn(warnings_, rule, "has \\1 only in a closer and in a rule that pops: this one is left out");
    return false;
  }

  std::vector<Group> gather(const std::vector<KindId>& kinds, ModeId mode) {
    struct Draft {
      Turn turn = Turn::kOther;
      bool stands_alone = false;
      Group group;
    };
    std::vector<Draft> drafts;
    for (const KindId kind : kinds) {
      const TokenRule& rule = rules_[kind];
      Draft draft = {.stands_alone = rule.enclosure || !rule.conditions.empty() || captures(rule) ||
                                     refers_back(rule),
                     .group = {{kind}, class_of(grammar_, rule, mode), effect_of(rule, mode)}};
      if (rule.enclosure && draft.group.effect != StackEffect()) {
        warn(warnings_, rule, "cannot change the mode after OPEN ... CLOSE: the mode stays");
        draft.group.effect = {};
      }
      const bool is_words = rule.special || !has_op(rule.pattern, Pattern::Op::kRepeat, rules_);
      draft.turn = draft.group.leaves()       ? Turn::kLeaving
                   : !rule.conditions.empty() ? Turn::kConditional
                   : is_words                 ? Turn::kWords
                                              : Turn::kOther;
      const auto alike = std::ranges::find_if(drafts, [&](const Draft& other) {
        return !draft.stands_alone && !other.stands_alone && other.turn == draft.turn &&
               other.group.token_class == draft.group.token_class &&
               other.group.effect == draft.group.effect;
      });
      if (alike == drafts.end()) {
        drafts.push_back(std::move(draft));
      } else {
        alike->group.kinds.push_back(kind);
      }
    }
    std::vector<Group> groups;
    for (const Turn turn : {Turn::kLeaving, Turn::kConditional, Turn::kWords, Turn::kOther}) {
      for (Draft& draft : drafts) {
        if (draft.turn == turn) groups.push_back(std::move(draft.group));
      }
    }
    return groups;
  }

  void add_wins(Group& group, const Nfa& nfa, const Alphabet& alphabet, PathWriter& writer,
                const WinQuery& query) {
    const TokenRule& first = rules_[group.kinds.front()];
    Wins& wins = group.wins;
    const std::int64_t granted = std::min(work_left_, kWorkForGroup);
    std::int64_t left = granted;
    try {
      wins = refers_back(first) ? Wins{closer_regex(first.pattern, rules_)}
                                : find_wins(nfa, alphabet, writer, query, left);
    } catch (const TooIntricate&) {
      warn(warnings_, first,
           "takes the first match, and this rule and those of its class are too intricate to "
           "rewrite for the longest: they are exported as written, for one line");
      for (const KindId kind : group.kinds) {
        wins.on_one_line |= Regex::of(rules_[kind].pattern, rules_);
      }
    }
    work_left_ -= granted - left;
    if (wins.is_cut_off) {
      warn(warnings_, first, "follows a rule of this class only a few levels into itself");
    }

    Regex before = Regex::empty_text();
    for (const TokenCondition& condition : first.conditions) {
      if (condition.op != TokenCondition::Op::kAfter) continue;
      before = before.then(look_behind(condition, rules_));
    }
    if (captures(first) && !group.leaves()) {
      before = before.then(Regex::of(first.pattern, rules_, true).inside("(?="));
    }
    wins.on_one_line = before.then(wins.on_one_line);
    for (LongWin& win : wins.on_several_lines) {
      win.first_line = before.then(win.first_line);
      if (win.is_exact) continue;
      warn(warnings_, first,
           "remembers only how the first line of a token ended, which is not always enough for "
           "this rule or another of its class");
    }
  }

  // Characters at which nothing starts, except perhaps where a line does.
  static Regex idle_run(const Nfa& nfa) {
    Stepper stepper(nfa);
    Frontier start;
    stepper.start(static_cast<ContestId>(nfa.entries.size() - 1), Previous::kOther, start);
    CharSet idle = CharSet::all();
    for (const Path& path : start.paths) {
      const NfaNode& node = nfa.nodes[path.node];
      if (node.op == NfaNode::Op::kChars) {
        idle = idle - nfa.sets[node.other];
      } else if (node.op == NfaNode::Op::kLineEnd) {
        idle = idle - CharSet::of("\r\n");
      } else if (node.op != NfaNode::Op::kLineStart && node.op != NfaNode::Op::kInputStart &&
                 node.op != NfaNode::Op::kInputEnd) {
        idle = {};
      }
    }
    return idle.empty() || start.verdict.exists() ? Regex::empty_text()
                                                  : Regex::of(idle).repeated("*");
  }

  const Grammar& grammar_;
  const std::vector<TokenRule>& rules_;
  std::vector<GrammarProblem>& warnings_;
  std::int64_t work_left_ = kWorkForGrammar;
};

}  // namespace

std::vector<ModeGroups> find_groups(const Grammar& grammar, std::vector<GrammarProblem>& warnings) {
  GroupFinder finder(grammar, warnings);
  std::vector<ModeGroups> modes;
  modes.reserve(grammar.modes.size());
  for (std::size_t mode = 0; mode < grammar.modes.size(); ++mode) {
    modes.push_back(finder.find(static_cast<ModeId>(mode)));
  }
  return modes;
}

void warn(std::vector<GrammarProblem>& warnings, const TokenRule& rule, const char* message) {
  const std::string whole = std::string("TextMate ") + message;
  const bool is_said = std::ranges::any_of(warnings, [&](const GrammarProblem& said) {
    return said.place == rule.place && said.message == whole;
  });
  if (is_said) return;
  warnings.push_back({.severity = Severity::kWarning, .place = rule.place, .message = whole});
}

}  // namespace inkling::textmate
