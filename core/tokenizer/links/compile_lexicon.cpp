// Builds the tables that the links read.
#include <algorithm>
#include <deque>
#include <map>
#include <string>
#include <utility>

#include "core/grammar/pattern_builders.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/links/line_rules.h"
#include "core/tokenizer/sweep/sweep_table.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSituations = 1024;
// Situations times the rules with conditions, in all modes.
constexpr std::size_t kMaxConditionTests = 4'000'000;

// Where the first rule with a condition is, if there are too many to compile.
std::optional<Place> find_excess_of_conditions(const Grammar& grammar,
                                               const Situations& situations) {
  std::optional<Place> first;
  std::size_t tests = 0;
  for (const Mode& mode : grammar.modes) {
    for (const KindId kind : mode.rules) {
      if (grammar.tokens[kind].conditions.empty()) continue;
      first = first.value_or(grammar.tokens[kind].place);
      tests += situations.count();
    }
  }
  if (situations.count() <= kMaxSituations && tests <= kMaxConditionTests) return std::nullopt;
  return first.value_or(Place{});
}

// Turns modes, enclosures and situations into contests.
class ContestPlan {
 public:
  ContestPlan(const Grammar& grammar, const Situations& situations)
      : bodies(grammar.tokens.size()), grammar_(grammar) {
    add_rules();
    for (std::size_t mode = 0; mode < grammar.modes.size(); ++mode) add_mode(mode);
    for (const KindId kind : enclosed_) add_body(kind);
    for (ContestId mode = 0; mode < grammar.modes.size(); ++mode) add_variants(mode, situations);
  }

  std::vector<Contender> contenders;
  // Where each contender was written.
  std::vector<Place> places;
  std::vector<Contest> contests;
  std::vector<Lexicon::Body> bodies;
  // By mode, then by situation.
  std::vector<ContestId> situated;

 private:
  void add_rules() {
    std::vector<bool> competes(grammar_.tokens.size());
    for (const Mode& mode : grammar_.modes) {
      for (const KindId kind : mode.rules) competes[kind] = true;
    }
    const Pattern* const nothing = keep(impossible_pattern({}));
    for (std::size_t index = 0; index < grammar_.tokens.size(); ++index) {
      const auto kind = static_cast<KindId>(index);
      const TokenRule& rule = grammar_.tokens[kind];
      if (!competes[kind]) {
        add({.pattern = kind == kNewlineKind ? line_end() : nothing}, rule.place);
        continue;
      }
      add({&rule.pattern, rule.ends_at_first_match, rule.special.has_value(),
           !rule.conditions.empty(), rule.keeps_turn},
          rule.place);
      if (rule.enclosure) enclosed_.push_back(kind);
      if (!rule.mode_changes.empty()) mode_changers_.push_back(kind);
    }
  }

  void add_mode(std::size_t id) {
    const Mode& mode = grammar_.modes[id];
    Contest contest{.contenders = {mode.rules.begin(), mode.rules.end()}};
    if (mode.newline_turn) {
      const auto turn = static_cast<std::ptrdiff_t>(*mode.newline_turn);
      contest.contenders.insert(contest.contenders.begin() + turn, kNewlineKind);
    }
    contest.contenders.push_back(add({keep(chars_pattern(mode.delimiters, {}))}, mode.place));
    for (const KindId kind : mode_changers_) {
      for (const ModeChange change : grammar_.tokens[kind].mode_changes) {
        if (change.op == ModeChange::Op::kPop || change.mode != id) continue;
        contest.capture_sources.push_back(change.op == ModeChange::Op::kPush ? kind : kInvalidKind);
      }
    }
    // Nothing pushed the first mode, and the invalid kind captures nothing.
    if (id == 0) contest.capture_sources.push_back(kInvalidKind);
    contests.push_back(std::move(contest));
  }

  void add_variants(ContestId mode, const Situations& situations) {
    std::vector<std::pair<Rank, const TokenRule*>> conditional;
    Rank rank = 0;
    for (const ContenderId id : contests[mode].contenders) {
      if (contenders[id].wins_ties) conditional.emplace_back(rank, &grammar_.tokens[id]);
      ++rank;
    }
    std::map<std::vector<Rank>, ContestId> by_absent = {{{}, mode}};
    for (std::size_t index = 0; index < situations.count(); ++index) {
      std::vector<Rank> absent;
      for (const auto& [place, rule] : conditional) {
        if (!situations.allows(*rule, situations.at(index))) absent.push_back(place);
      }
      const auto [found, is_new] = by_absent.try_emplace(absent, contests.size());
      if (is_new) contests.push_back({.variant = Variant{mode, std::move(absent)}});
      situated.push_back(found->second);
    }
  }

  void add_body(KindId kind) {
    const TokenRule& rule = grammar_.tokens[kind];
    const Enclosure& enclosure = *rule.enclosure;
    const ContenderId close = add({&enclosure.close, true}, rule.place);
    bodies[kind] = {static_cast<ContestId>(contests.size()), close};
    Contest contest{.contenders = {close}, .capture_sources = {kind}};
    if (!enclosure.escape.empty())
      contest.contenders.push_back(add({escape(enclosure)}, rule.place));
    if (enclosure.nests) contest.contenders.push_back(kind);
    if (!has_capture(rule.pattern)) {
      contest.capture_sources.insert(contest.capture_sources.end(), mode_changers_.begin(),
                                     mode_changers_.end());
    }
    contests.push_back(std::move(contest));
  }

  // An escape that is also the closer hides only itself, as in 'it''s'.
  const Pattern* escape(const Enclosure& enclosure) {
    const Pattern text = text_pattern(enclosure.escape, false, {});
    const bool doubles = text.op == Pattern::Op::kChars && enclosure.close.op == text.op &&
                         enclosure.close.chars == text.chars;
    const Pattern hidden = doubles ? text : chars_pattern(CharSet::all(), {});
    return keep(joined_pattern(Pattern::Op::kSequence, {text, hidden}, {}));
  }

  const Pattern* line_end() {
    return keep(joined_pattern(
        Pattern::Op::kChoice,
        {text_pattern("\r\n", false, {}), chars_pattern(CharSet::of("\r\n"), {})}, {}));
  }

  static bool has_capture(const Pattern& pattern) {
    return pattern.op == Pattern::Op::kCapture || std::ranges::any_of(pattern.parts, has_capture);
  }

  ContenderId add(Contender contender, Place place) {
    contenders.push_back(contender);
    places.push_back(place);
    return static_cast<ContenderId>(contenders.size() - 1);
  }
  const Pattern* keep(Pattern pattern) { return &patterns_.emplace_back(std::move(pattern)); }

  const Grammar& grammar_;
  std::deque<Pattern> patterns_;
  std::vector<KindId> enclosed_;
  std::vector<KindId> mode_changers_;
};

}  // namespace

Lexicon::Lexicon(std::shared_ptr<const Grammar> grammar)
    : grammar_(std::move(grammar)), specials_(*grammar_), situations_(*grammar_) {
  if (grammar_->layout != Layout::kFree) line_rules_ = std::make_unique<LineRules>(*grammar_);
}

Lexicon::~Lexicon() = default;

std::shared_ptr<const Lexicon> Lexicon::compile(std::shared_ptr<const Grammar> grammar,
                                                std::vector<GrammarProblem>& problems,
                                                const DfaBudget& budget) {
  auto lexicon = std::make_shared<Lexicon>(std::move(grammar));
  if (lexicon->grammar().segment_word_kind) return lexicon;

  const Situations& situations = lexicon->situations();
  if (const auto place = find_excess_of_conditions(lexicon->grammar(), situations)) {
    problems.push_back({.place = *place,
                        .message = "too large: the token conditions tell apart " +
                                   std::to_string(situations.count()) +
                                   " situations. The limit is " + std::to_string(kMaxSituations) +
                                   ", or fewer if thousands of rules have conditions"});
    return nullptr;
  }
  ContestPlan plan(lexicon->grammar(), situations);
  Nfa nfa = build_nfa(plan.contenders, plan.contests, lexicon->grammar().tokens);
  if (nfa.too_large) {
    const std::string limit =
        nfa.nodes.size() > kMaxNodes
            ? "the token rules up to here need more than " + std::to_string(kMaxNodes)
            : "this token rule needs more than " + std::to_string(kMaxNodesInRule);
    problems.push_back({.place = plan.places[*nfa.too_large],
                        .message = "too large: with repeats and fragments written out, " + limit +
                                   " automaton nodes, which is the limit"});
    return nullptr;
  }
  std::optional<Alphabet> alphabet = Alphabet::of(nfa.sets);
  if (!alphabet) {
    problems.push_back({.message = "too large: the token rules tell apart more than " +
                                   std::to_string(kMaxLetters) +
                                   " sets of characters, which is the limit"});
    return nullptr;
  }
  lexicon->automaton_ = build_automaton(std::move(nfa), std::move(*alphabet), budget);
  lexicon->bodies_ = std::move(plan.bodies);
  lexicon->contests_ = std::move(plan.situated);
  lexicon->find_initials();
  lexicon->sweep_table_ = std::make_unique<SweepTable>(*lexicon);
  return lexicon;
}

}  // namespace inkling
