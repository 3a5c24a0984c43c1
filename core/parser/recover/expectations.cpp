#include "core/parser/recover/expectations.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <string_view>
#include <utility>

#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr std::size_t kHandful = 5;
// A rule that can start with more kinds than this is called by its name.
constexpr std::size_t kMaxKindsOfUnnamedRule = 2;

// The states whose first tokens can come next, from the innermost out.
std::vector<SyntaxStateId> find_frontier(const Lookahead& readings, const Verdicts& verdicts,
                                         CallStack& calls) {
  std::vector<StackEdge> pending;
  for (const ParseReading& reading : readings.readings()) {
    pending.push_back({reading.state, reading.stacks});
  }
  std::vector<SyntaxStateId> frontier;
  enum Seen : std::uint8_t { kState, kStacks, kDepth };
  FlatMap<bool> seen;
  const auto is_new = [&seen](Seen what, std::uint32_t id) {
    return seen.find(pair_key(what, id)) == nullptr && seen.insert(pair_key(what, id), true);
  };
  for (std::size_t i = 0; i < pending.size(); ++i) {
    const StackEdge edge = pending[i];
    calls.work().spend(4 * WorkBudget::kVisit);
    const bool is_real = edge.frame == StackEdge::kReal;
    const SyntaxStateId state = is_real ? calls.frame(edge.rest) : edge.frame;
    if (is_new(kState, state)) frontier.push_back(state);
    if (!verdicts.can_end[state]) continue;
    if (is_real) {
      if (is_new(kDepth, edge.rest)) pending.push_back({edge.frame, edge.rest + 1});
    } else if (is_new(kStacks, edge.rest)) {
      const std::span<const StackEdge> below = readings.dfa().stacks().edges(edge.rest);
      pending.insert(pending.end(), below.begin(), below.end());
    }
  }
  return frontier;
}

KindBits next_kinds(const Lookahead& readings, const Verdicts& verdicts, CallStack& calls) {
  return readings.dfa().first_kinds().of(find_frontier(readings, verdicts, calls), verdicts,
                                         calls.work());
}

bool can_end(Lookahead readings, CallStack& calls) {
  return readings.fits(readings.dfa().cues().of_imagined(kEndOfInputKind, kLineBreak), calls);
}

// Several kinds can be one token to a reader: those of several modes, or of several rules that
// give the same type.
bool read_the_same(const Grammar& grammar, KindId one, KindId other) {
  const TokenRule& left = grammar.tokens[one];
  const TokenRule& right = grammar.tokens[other];
  return left.name == right.name ||
         (left.special && right.special && left.special->text == right.special->text);
}

bool is_a_handful(const Grammar& grammar, std::span<const KindId> kinds) {
  std::vector<KindId> distinct;
  return std::ranges::all_of(kinds, [&](KindId kind) {
    const auto is_same = [&](KindId other) { return read_the_same(grammar, kind, other); };
    if (std::ranges::none_of(distinct, is_same)) distinct.push_back(kind);
    return distinct.size() <= kHandful;
  });
}

bool is_part_of(std::string_view part, std::string_view name) {
  return !std::ranges::search(name, part, {}, to_ascii_lower, to_ascii_lower).empty();
}

// Grammars spell precedence out in a ladder of rules, such as `expr`, `expr_sum`, `expr_product`.
// Users know only its top: a rule that can start with this one, and whose name is part of its name.
RuleId top_of_ladder(const SyntaxTables& tables, const Verdicts& verdicts, RuleId rung,
                     WorkBudget& work) {
  const auto& rules = tables.grammar().rules;
  work.spend(rules.size());
  RuleId top = rung;
  for (RuleId rule = 0; rule < static_cast<RuleId>(rules.size()); ++rule) {
    const std::string& name = rules[rule].name;
    if (name.size() >= rules[top].name.size() || !is_part_of(name, rules[rung].name)) continue;
    visit_first(tables, verdicts, tables.rules()[rule].entry, work, FirstParts::kAll,
                [&](const SyntaxState& state) {
                  if (state.op == SyntaxState::Op::kCall && state.callee == rung) top = rule;
                  return top != rule;
                });
  }
  return top;
}

// Chooses the symbols for a message, and knows which kinds they stand for.
class ExpectedList {
 public:
  // It lists no kind but those `allowed`, which are sorted.
  ExpectedList(const LookaheadDfa& dfa, const Verdicts& verdicts, std::span<const KindId> allowed,
               WorkBudget& work)
      : tables_(dfa.tables()),
        first_kinds_(dfa.first_kinds()),
        verdicts_(verdicts),
        allowed_(allowed),
        work_(work) {}

  // Adds what can come first from `from`. If that does not all fit, it adds some or none, and
  // returns false.
  bool add_first(SyntaxStateId from, bool some, bool names_rules,
                 FirstParts parts = FirstParts::kAll) {
    const ExpectedList before = *this;
    visit_first(tables_, verdicts_, from, work_, parts, [&](const SyntaxState& state) {
      if (overflows_) return false;
      if (state.op == SyntaxState::Op::kMatch) {
        for (const KindId kind : written_kinds(tables_, state)) add_kind(kind);
        return false;
      }
      // Neither the whole document nor what may be empty is worth naming.
      const bool is_root = &state == &tables_.state(tables_.root());
      if (is_root || verdicts_.can_end[state.entry]) return true;
      const SyntaxRule& rule = tables_.grammar().rules[state.callee];
      const bool has_label = !rule.label.empty();
      if (!has_label && (!names_rules || rule.is_instance)) return true;
      std::vector<KindId> kinds = first_kinds_.of({&state.entry, 1}, verdicts_, work_).list();
      if (!has_label && kinds.size() <= kMaxKindsOfUnnamedRule) return true;
      const RuleId named =
          has_label ? state.callee : top_of_ladder(tables_, verdicts_, state.callee, work_);
      add({.is_rule = true, .id = named}, std::move(kinds));
      return false;
    });
    if (overflows_ && !some) {
      symbols_ = before.symbols_;
      covered_ = before.covered_;
    }
    return !std::exchange(overflows_, false);
  }

  void add_kind(KindId kind) { add({.id = kind}, {kind}); }

  const std::vector<ExpectedSymbol>& symbols() const { return symbols_; }
  std::size_t covered_count() const { return covered_.size(); }

 private:
  void add(ExpectedSymbol symbol, std::vector<KindId> kinds) {
    std::erase_if(kinds,
                  [this](KindId kind) { return !std::ranges::binary_search(allowed_, kind); });
    const auto is_covered = [this](KindId kind) {
      return std::ranges::binary_search(covered_, kind);
    };
    if (std::ranges::all_of(kinds, is_covered)) return;
    const Grammar& grammar = tables_.grammar();
    const auto reads_the_same = [&](ExpectedSymbol other) {
      if (symbol.is_rule || other.is_rule) return symbol == other;
      return read_the_same(grammar, other.id, symbol.id);
    };
    if (std::ranges::none_of(symbols_, reads_the_same)) {
      overflows_ |= symbols_.size() == kHandful;
      if (overflows_) return;
      symbols_.push_back(symbol);
    }
    std::vector<KindId> covered;
    std::ranges::set_union(covered_, kinds, std::back_inserter(covered));
    covered_ = std::move(covered);
  }

  const SyntaxTables& tables_;
  FirstKinds& first_kinds_;
  const Verdicts& verdicts_;
  std::span<const KindId> allowed_;
  WorkBudget& work_;
  std::vector<ExpectedSymbol> symbols_;
  std::vector<KindId> covered_;
  bool overflows_ = false;
};

}  // namespace

// Most kinds are alike to all guards, and are tried together.
KindBits expected_tokens(const Lookahead& readings, Spacing spacing, CallStack& calls) {
  CueTable& cues = readings.dfa().cues();
  KindBits kinds = next_kinds(readings, cues.lenient(), calls);
  if (!cues.tables().has_guards()) return kinds;
  std::map<const Verdicts*, KindBits> allowed = {{&cues.lenient(), kinds}};
  KindBits unbarred(cues.tables());
  for (const KindId kind : kinds.list()) {
    const Verdicts& verdicts = cues.verdicts(cues.of_imagined(kind, spacing));
    const auto [entry, is_new] = allowed.try_emplace(&verdicts, cues.tables());
    if (is_new) entry->second = next_kinds(readings, verdicts, calls);
    if (entry->second.has(kind)) unbarred.add(kind);
  }
  return unbarred;
}

std::vector<KindId> expected_kinds(const Lookahead& readings, Spacing spacing, CallStack& calls) {
  std::vector<KindId> kinds = expected_tokens(readings, spacing, calls).list();
  if (can_end(readings, calls)) kinds.insert(kinds.begin(), kEndOfInputKind);
  return kinds;
}

void summarize_expected(const Lookahead& readings, Spacing spacing, CallStack& calls,
                        std::optional<KindId> mending, SyntaxError& error) {
  const SyntaxTables& tables = readings.dfa().tables();
  // What is missing at the end of a line is written on that line, or else on the next.
  std::vector<KindId> kinds =
      expected_kinds(readings, spacing == kLineBreak ? kAnySpacing : spacing, calls);
  std::erase(kinds, error.found);
  const bool ends = !kinds.empty() && kinds.front() == kEndOfInputKind;
  const bool lists_all = is_a_handful(tables.grammar(), kinds);
  // A selection goes by a token that no guard names.
  CueTable& cues = readings.dfa().cues();
  const Verdicts& verdicts =
      lists_all ? cues.lenient() : cues.verdicts(cues.of_imagined(kInvalidKind, spacing));
  const std::vector<SyntaxStateId> frontier = find_frontier(readings, verdicts, calls);

  std::vector<KindId> allowed = kinds;
  if (mending) allowed.insert(std::ranges::lower_bound(allowed, *mending), *mending);
  ExpectedList list(readings.dfa(), verdicts, allowed, calls.work());
  if (lists_all) {
    for (const SyntaxStateId state : frontier) list.add_first(state, true, false);
    if (ends) list.add_kind(kEndOfInputKind);
  } else {
    // What the open constructs need matters more than what could merely continue them, and a list's
    // separator more than the operators of its last item.
    const auto add_needed = [&](bool innermost) {
      for (const SyntaxStateId state : frontier) {
        const bool is_innermost =
            std::ranges::count(readings.readings(), state, &ParseReading::state) > 0;
        if (is_innermost != innermost || verdicts.can_end[state]) continue;
        if (!list.add_first(state, false, false) && !list.add_first(state, false, true))
          list.add_first(state, true, true, FirstParts::kRequired);
      }
    };
    add_needed(false);
    if (list.symbols().empty()) add_needed(true);
    if (mending) list.add_kind(*mending);
    for (std::size_t i = frontier.size(); i-- > 0 && list.symbols().size() < 2;) {
      list.add_first(frontier[i], list.symbols().empty(), true);
    }
    if (ends) list.add_kind(kEndOfInputKind);
    if (list.symbols().empty()) list.add_kind(kinds.front());
  }
  error.expected = list.symbols();
  error.expects_more = list.covered_count() < kinds.size();
}

}  // namespace inkling
