#include "core/parser/recover/expectations.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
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
  std::set<SyntaxStateId> listed;
  std::set<StackSetId> popped;
  std::set<std::uint32_t> popped_depths;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    const StackEdge edge = pending[i];
    calls.work().spend(4 * WorkBudget::kVisit);
    const bool is_real = edge.frame == StackEdge::kReal;
    const SyntaxStateId state = is_real ? calls.frame(edge.rest) : edge.frame;
    if (listed.insert(state).second) frontier.push_back(state);
    if (!verdicts.can_end[state]) continue;
    if (is_real) {
      if (popped_depths.insert(edge.rest).second) pending.push_back({edge.frame, edge.rest + 1});
    } else if (popped.insert(edge.rest).second) {
      const std::span<const StackEdge> below = readings.dfa().stacks().edges(edge.rest);
      pending.insert(pending.end(), below.begin(), below.end());
    }
  }
  return frontier;
}

enum class Parts : std::uint8_t { kAll, kRequired };

// Visits the matches and calls that can come first from `pending`, in the grammar's order. It goes
// into a call if `visit` says so.
template <typename Visit>
void visit_first(const SyntaxTables& tables, const Verdicts& verdicts,
                 std::vector<SyntaxStateId> pending, WorkBudget& work, Parts parts, Visit visit) {
  std::vector<bool> seen(tables.state_count());
  work.spend(seen.size() / 256);
  while (!pending.empty()) {
    const SyntaxStateId id = pending.back();
    pending.pop_back();
    if (seen[id]) continue;
    seen[id] = true;
    work.spend(1);
    const SyntaxState& state = tables.state(id);
    if (verdicts.bars(state)) continue;
    if (state.op == SyntaxState::Op::kMatch) {
      visit(state);
    } else if (state.op == SyntaxState::Op::kCall) {
      const bool is_optional = verdicts.can_end[state.entry];
      if (is_optional) pending.push_back(state.next);
      if ((parts == Parts::kAll || !is_optional) && visit(state)) pending.push_back(state.entry);
    } else if (state.next != kNoSyntaxState) {
      pending.push_back(state.next);
    } else {
      const std::span<const SyntaxBranch> branches = tables.branches(state);
      const bool skips =
          parts == Parts::kRequired && std::ranges::any_of(branches, &SyntaxBranch::skips);
      for (std::size_t i = branches.size(); i-- > 0;) {
        if (!skips || branches[i].skips) pending.push_back(branches[i].target);
      }
    }
  }
}

// Appends the kinds of a match that a document can hold.
void append_kinds(const SyntaxTables& tables, const SyntaxState& match,
                  std::vector<KindId>& kinds) {
  const KindSet& set = tables.set(match);
  if (!set.negated) {
    kinds.insert(kinds.end(), set.kinds.begin() + (set.holds_end() ? 1 : 0), set.kinds.end());
    return;
  }
  const Grammar& grammar = tables.grammar();
  for (KindId kind = kNewlineKind; kind < tables.stop_kind(); ++kind) {
    if (kind == kNewlineKind && grammar.layout == Layout::kFree) continue;
    if ((kind == kIndentKind || kind == kDedentKind) && grammar.layout != Layout::kIndent) continue;
    if (grammar.tokens[kind].channel == Channel::kSyntax && tables.matches(match, kind)) {
      kinds.push_back(kind);
    }
  }
}

std::vector<KindId> first_kinds(const SyntaxTables& tables, const Verdicts& verdicts,
                                std::vector<SyntaxStateId> from, WorkBudget& work) {
  std::vector<KindId> kinds;
  visit_first(tables, verdicts, std::move(from), work, Parts::kAll, [&](const SyntaxState& state) {
    if (state.stands_for_name) return false;
    const std::size_t known = kinds.size();
    if (state.op == SyntaxState::Op::kMatch) append_kinds(tables, state, kinds);
    work.spend(kinds.size() - known);
    return true;
  });
  std::ranges::sort(kinds);
  kinds.erase(std::ranges::unique(kinds).begin(), kinds.end());
  return kinds;
}

std::vector<KindId> next_kinds(const Lookahead& readings, const Verdicts& verdicts,
                               CallStack& calls) {
  return first_kinds(readings.dfa().tables(), verdicts, find_frontier(readings, verdicts, calls),
                     calls.work());
}

// The kinds that get past the guards. Most are alike to all guards, and are tried together.
std::vector<KindId> unbarred_kinds(const Lookahead& readings, Spacing spacing, CallStack& calls) {
  CueTable& cues = readings.dfa().cues();
  std::vector<KindId> kinds = next_kinds(readings, cues.lenient(), calls);
  if (!readings.dfa().tables().has_guards()) return kinds;
  std::map<const Verdicts*, std::vector<KindId>> allowed = {{&cues.lenient(), kinds}};
  std::erase_if(kinds, [&](KindId kind) {
    const Verdicts& verdicts = cues.verdicts(cues.of_imagined(kind, spacing));
    const auto [entry, is_new] = allowed.try_emplace(&verdicts);
    if (is_new) entry->second = next_kinds(readings, verdicts, calls);
    return !std::ranges::binary_search(entry->second, kind);
  });
  return kinds;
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
    visit_first(tables, verdicts, {tables.rules()[rule].entry}, work, Parts::kAll,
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
  ExpectedList(const SyntaxTables& tables, const Verdicts& verdicts,
               std::span<const KindId> allowed, WorkBudget& work)
      : tables_(tables), verdicts_(verdicts), allowed_(allowed), work_(work) {}

  // Adds what can come first from `from`. If that does not all fit, it adds some or none, and
  // returns false.
  bool add_first(SyntaxStateId from, bool some, bool names_rules, Parts parts = Parts::kAll) {
    const ExpectedList before = *this;
    visit_first(tables_, verdicts_, {from}, work_, parts, [&](const SyntaxState& state) {
      if (overflows_) return false;
      std::vector<KindId> kinds;
      if (state.op == SyntaxState::Op::kMatch) {
        append_kinds(tables_, state, kinds);
        for (const KindId kind : kinds) add_kind(kind);
        return false;
      }
      // Neither the whole document nor what may be empty is worth naming.
      const bool is_root = &state == &tables_.state(tables_.root());
      if (is_root || verdicts_.can_end[state.entry]) return true;
      const SyntaxRule& rule = tables_.grammar().rules[state.callee];
      const bool has_label = !rule.label.empty();
      if (!has_label && (!names_rules || rule.is_instance)) return true;
      kinds = first_kinds(tables_, verdicts_, {state.entry}, work_);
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
  const Verdicts& verdicts_;
  std::span<const KindId> allowed_;
  WorkBudget& work_;
  std::vector<ExpectedSymbol> symbols_;
  std::vector<KindId> covered_;
  bool overflows_ = false;
};

}  // namespace

std::vector<KindId> expected_kinds(const Lookahead& readings, Spacing spacing, CallStack& calls) {
  std::vector<KindId> kinds = unbarred_kinds(readings, spacing, calls);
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
  ExpectedList list(tables, verdicts, allowed, calls.work());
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
          list.add_first(state, true, true, Parts::kRequired);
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
