// What patterns mean, written as plainly as possible: the oracle for the automaton.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class SlowMatcher {
 public:
  struct Result {
    KindId kind = kInvalidKind;
    std::size_t end = 0;
  };

  explicit SlowMatcher(std::u32string text) : text_(std::move(text)) {}

  // The longest match; then one whose lookahead or condition held; then the earliest rule.
  Result best(const Grammar& grammar, const std::vector<KindId>& rules, std::size_t start) const {
    Result result{.end = start};
    End best_end{start, false};
    for (const KindId kind : rules) {
      const Ends ends = ends_of(grammar.tokens[kind].pattern, {{start, false}});
      if (ends.empty()) continue;
      End end = is_lazy(grammar.tokens[kind].pattern) ? *ends.begin() : *ends.rbegin();
      end.second |= !grammar.tokens[kind].conditions.empty();
      if (end <= best_end) continue;
      best_end = end;
      result = {kind, end.first};
    }
    return result;
  }

  static bool is_lazy(const Pattern& pattern) {
    return pattern.lazy || std::ranges::any_of(pattern.parts, is_lazy);
  }

 private:
  // A position, and whether a condition was checked there.
  using End = std::pair<std::size_t, bool>;
  using Ends = std::set<End>;
  using Op = Pattern::Op;

  Ends ends_of(const Pattern& pattern, Ends starts) const {
    Ends ends;
    if (pattern.op == Op::kSequence || pattern.op == Op::kCapture) {
      for (const Pattern& part : pattern.parts) starts = ends_of(part, starts);
      return starts;
    }
    if (pattern.op == Op::kChoice) {
      for (const Pattern& part : pattern.parts) ends.merge(ends_of(part, starts));
      return ends;
    }
    if (pattern.op == Op::kRepeat) {
      for (std::size_t count = 0; count <= std::min<std::size_t>(pattern.max, text_.size() + 1);
           ++count) {
        if (count >= pattern.min) ends.insert(starts.begin(), starts.end());
        starts = ends_of(pattern.parts[0], starts);
        if (starts.empty()) break;
      }
      return ends;
    }
    for (const auto& [at, held] : starts) {
      if (pattern.op != Op::kChars) {
        if (holds(pattern, at)) ends.insert({at, true});
      } else if (at < text_.size() && pattern.chars.contains(text_[at])) {
        ends.insert({at + 1, false});
      }
    }
    return ends;
  }

  bool holds(const Pattern& condition, std::size_t at) const {
    const char32_t before = at == 0 ? '\n' : text_[at - 1];
    const char32_t after = at == text_.size() ? 0 : text_[at];
    const bool is_in_crlf = before == '\r' && after == '\n';
    switch (condition.op) {
      case Op::kLineStart:
        return (before == '\n' || before == '\r') && !is_in_crlf;
      case Op::kLineEnd:
        return (after == '\n' || after == '\r' || at == text_.size()) && !is_in_crlf;
      case Op::kInputStart:
        return at == 0;
      case Op::kInputEnd:
        return at == text_.size();
      default:
        return ends_of(condition.parts[0], {{at, false}}).empty() ==
               (condition.op == Op::kNotLookahead);
    }
  }

  std::u32string text_;
};

}  // namespace inkling
