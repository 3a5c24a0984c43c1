#include "core/parser/tables/syntax_tables.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <string_view>
#include <utility>

namespace inkling {
namespace {

// Notes for each kind which of the lists in `expr` hold it.
void number_kind_lists(const Expr& expr, std::uint32_t& id,
                       std::vector<std::vector<std::uint32_t>>& sets_of_kind) {
  for (const KindId kind : expr.kinds) sets_of_kind[kind].push_back(id);
  ++id;
  for (const Expr& part : expr.parts) number_kind_lists(part, id, sets_of_kind);
}

}  // namespace

SyntaxTables::SyntaxTables(std::shared_ptr<const Grammar> grammar)
    : grammar_(std::move(grammar)), keywords_(*grammar_) {
  compile_rules();
  list_guards();
  link_predecessors();
  mark_nullable();
  if (remove_empty_loops()) {
    link_predecessors();
    mark_nullable();
  }
  rank_states();
  list_rests();
  index_matchers();
  find_twins();
  classify_punctuation();
}

void SyntaxTables::list_guards() {
  for (const SyntaxState& state : states_) {
    if (state.op == SyntaxState::Op::kGuard) guards_.push_back(state.index);
  }
  std::ranges::sort(guards_);
  guards_.erase(std::ranges::unique(guards_).begin(), guards_.end());
  for (const Guard& guard : grammar_->guards) {
    guard_reach_ = std::max(guard_reach_, guard.reach);
    sees_spacing_ |= guard.spacing != kAnySpacing;
  }
}

void SyntaxTables::link_predecessors() {
  const auto for_each_edge = [this](auto visit) {
    for (SyntaxStateId id = 0; id < states_.size(); ++id) {
      if (states_[id].next != kNoSyntaxState) visit(id, states_[id].next);
      if (states_[id].entry != kNoSyntaxState) visit(id, states_[id].entry);
      // The copies of an operator loop are entered only through their kOperators.
      if (states_[id].loop != kNoSyntaxState) continue;
      for (const SyntaxBranch& branch : branches(states_[id])) visit(id, branch.target);
    }
  };
  first_predecessor_.assign(states_.size() + 1, 0);
  for_each_edge([this](SyntaxStateId, SyntaxStateId to) { ++first_predecessor_[to]; });
  std::partial_sum(first_predecessor_.begin(), first_predecessor_.end(),
                   first_predecessor_.begin());
  predecessors_.resize(first_predecessor_.back());
  for_each_edge([this](SyntaxStateId from, SyntaxStateId to) {
    predecessors_[--first_predecessor_[to]] = from;
  });
}

std::vector<bool> SyntaxTables::states_that_can_end(const std::vector<bool>& holds,
                                                    bool through_end) const {
  std::vector<bool> can_end(states_.size());
  std::vector<SyntaxStateId> pending;
  const auto consider = [&](SyntaxStateId id) {
    const SyntaxState& state = states_[id];
    if (can_end[id] || state.op == SyntaxState::Op::kAccept) return;
    if (state.op == SyntaxState::Op::kGuard && !holds[state.index]) return;
    if (state.op == SyntaxState::Op::kMatch && !(through_end && set(state).holds_end())) return;
    if (state.op == SyntaxState::Op::kCall && !(can_end[state.entry] && can_end[state.next]))
      return;
    can_end[id] = true;
    pending.push_back(id);
  };
  for (const Rule& rule : rules_) consider(rule.exit);
  while (!pending.empty()) {
    const SyntaxStateId id = pending.back();
    pending.pop_back();
    std::ranges::for_each(predecessors(id), consider);
  }
  return can_end;
}

void SyntaxTables::mark_nullable() {
  const std::size_t count = written_guard() + std::size_t{1};
  const std::vector<bool> may_end = states_that_can_end(std::vector(count, true), false);
  const std::vector<bool> can_end =
      has_guards() ? states_that_can_end(std::vector(count, false), false) : may_end;
  for (SyntaxStateId id = 0; id < states_.size(); ++id) {
    states_[id].nullable = may_end[id];
    states_[id].always_nullable = can_end[id];
  }
}

// A depth-first search along the edges backward finishes with a state only after all that lead to
// it, so ranks are given out from the highest down.
void SyntaxTables::rank_states() {
  const auto is_free = [this](SyntaxStateId from, SyntaxStateId to) {
    const SyntaxState& state = states_[from];
    if (state.op == SyntaxState::Op::kCall)
      return to == state.entry || states_[state.entry].nullable;
    return state.op != SyntaxState::Op::kMatch;
  };
  std::vector<bool> seen(states_.size());
  std::vector<std::pair<SyntaxStateId, std::size_t>> path;
  auto rank = static_cast<std::uint32_t>(states_.size());
  for (SyntaxStateId start = 0; start < states_.size(); ++start) {
    if (seen[start]) continue;
    seen[start] = true;
    for (path.emplace_back(start, 0); !path.empty();) {
      const auto [id, edge] = path.back();
      ++path.back().second;
      if (edge == predecessors(id).size()) {
        states_[id].rank = rank--;
        path.pop_back();
      } else if (const SyntaxStateId from = predecessors(id)[edge];
                 !seen[from] && is_free(from, id)) {
        seen[from] = true;
        path.emplace_back(from, 0);
      }
    }
  }
}

void SyntaxTables::list_rests() {
  rests_.assign(states_.size(), kNoSyntaxState);
  for (const Rule& rule : rules_) {
    for (const SyntaxStateId resume : rule.resumes) {
      const SyntaxStateId rest = states_[resume].next;
      if (states_[rest].op != SyntaxState::Op::kReturn) rests_[resume] = rest;
    }
  }
}

void SyntaxTables::find_twins() {
  std::vector<std::vector<std::uint32_t>> sets_of_kind(stop_kind());
  for (std::uint32_t id = 0; id < sets_.size(); ++id) {
    for (const KindId kind : sets_[id].kinds) sets_of_kind[kind].push_back(id);
    for (const KindId kind : sets_[id].as_names) sets_of_kind[kind].push_back(id);
  }
  auto id = static_cast<std::uint32_t>(sets_.size());
  for (const Guard& guard : grammar_->guards) number_kind_lists(guard.ahead, id, sets_of_kind);
  std::map<std::vector<std::uint32_t>, KindId> first_kinds;
  twins_.push_back(kEndOfInputKind);
  for (KindId kind = 1; kind < stop_kind(); ++kind) {
    twins_.push_back(first_kinds.try_emplace(std::move(sets_of_kind[kind]), kind).first->second);
  }
}

// Whether a match is like the `end` in `"do" statement* "end" "do"? ";"`: it must follow a call or
// a loop, and the rule then needs at most a few more tokens.
bool SyntaxTables::closes_a_body(SyntaxStateId match) const {
  constexpr int kLongestTail = 6;
  const bool follows_body = std::ranges::any_of(predecessors(match), [&](SyntaxStateId id) {
    const SyntaxState& before = states_[id];
    return !before.nullable && (before.op == SyntaxState::Op::kResume ||
                                std::ranges::any_of(branches(before), [&](const SyntaxBranch& one) {
                                  return one.skips && one.target == match;
                                }));
  });
  const SyntaxState* rest = &states_[states_[match].next];
  for (int step = 0; follows_body && step < kLongestTail && !rest->nullable; ++step) {
    const auto skip = std::ranges::find_if(branches(*rest), &SyntaxBranch::skips);
    if (rest->op != SyntaxState::Op::kMatch && skip == branches(*rest).end()) break;
    rest = &states_[rest->op == SyntaxState::Op::kMatch ? rest->next : skip->target];
  }
  return follows_body && rest->nullable;
}

void SyntaxTables::classify_punctuation() {
  for (const TokenRule& token : grammar_->tokens) {
    const std::string_view text = token.special ? token.special->text : std::string_view();
    punctuation_.push_back(text.empty()                 ? Punctuation::kNone
                           : text == "," || text == ";" ? Punctuation::kSeparator
                           : text.size() <= 2           ? Punctuation::kShortSpecial
                                                        : Punctuation::kLongSpecial);
  }
  // A word that closes a body wherever it stands, or at least in most places.
  for (const Keywords::Keyword& keyword : keywords_.all()) {
    const KindId kind = keyword.kind;
    const auto closing = std::ranges::count_if(
        matchers_[kind], [this](SyntaxStateId match) { return closes_a_body(match); });
    if (2 * closing > std::ssize(matchers_[kind])) punctuation_[kind] = Punctuation::kCloser;
  }
  punctuation_[kNewlineKind] = Punctuation::kSeparator;
  punctuation_[kIndentKind] = Punctuation::kOpener;
  punctuation_[kDedentKind] = Punctuation::kCloser;
  for (const BracketPair& pair : grammar_->brackets) {
    for (const KindId kind : pair.close_kinds) punctuation_[kind] = Punctuation::kCloser;
    for (const KindId kind : pair.open_kinds) punctuation_[kind] = Punctuation::kOpener;
  }
  likeliest_kinds_.resize(stop_kind());
  std::iota(likeliest_kinds_.begin(), likeliest_kinds_.end(), KindId{0});
  std::ranges::sort(likeliest_kinds_, {},
                    [this](KindId kind) { return std::pair(punctuation(kind), kind); });
}

void SyntaxTables::index_matchers() {
  matchers_.resize(std::size_t{stop_kind()} + 1);
  for (SyntaxStateId id = 0; id < states_.size(); ++id) {
    if (states_[id].op != SyntaxState::Op::kMatch) continue;
    const KindSet& kinds = set(states_[id]);
    if (kinds.negated) {
      negated_matchers_.push_back(id);
      continue;
    }
    for (const KindId kind : kinds.kinds) matchers_[kind].push_back(id);
    for (const KindId kind : kinds.as_names) matchers_[kind].push_back(id);
  }
}

bool SyntaxTables::matches(const SyntaxState& match, KindId kind) const {
  const KindSet& kinds = set(match);
  const bool listed = std::ranges::binary_search(kinds.kinds, kind);
  if (kinds.negated) return !listed && !is_end(kind);
  return listed || std::ranges::binary_search(kinds.as_names, kind);
}

std::vector<SyntaxStateId> SyntaxTables::matchers(KindId kind) const {
  std::vector<SyntaxStateId> result = matchers_[kind];
  for (const SyntaxStateId id : negated_matchers_) {
    if (matches(states_[id], kind)) result.push_back(id);
  }
  return result;
}

}  // namespace inkling
