#include "core/analysis/problems.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <optional>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/stray_blocks.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/text/position.h"
#include "core/tokenizer/describe_fault.h"

namespace inkling {
namespace {

// A trial is a parse with a candidate in the place of the caret's mark. It cannot be sliced, so in
// a large document, where it could run to the end, it gives up early.
constexpr std::size_t kMaxTrials = 4;
constexpr std::uint32_t kLargeDocumentTokens = 20'000;
constexpr std::chrono::milliseconds kTrialTimeIfLarge{20};
constexpr std::chrono::milliseconds kTrialTimeIfSmall{1000};

constexpr std::uint32_t kNoErrorToken = UINT32_MAX;

std::uint32_t first_error_from(const SyntaxErrors& errors, std::uint32_t token) {
  const auto error = std::ranges::lower_bound(errors.first, token, {}, &SyntaxError::token);
  return error == errors.first.end() ? kNoErrorToken : error->token;
}

// Whether a line ends between this token and the one before it.
bool starts_a_line(const Snapshot& snapshot, std::uint32_t token) {
  if (token == snapshot.tokens.syntax_size()) return false;
  return line_of(snapshot.text, bytes_of(snapshot.tokens, {token - 1, token}).end) <
         line_of(snapshot.text, bytes_of(snapshot.tokens, {token, token + 1}).start);
}

// The parse's errors; or if they follow what is being typed, those of the candidate that gets
// furthest. A name like `i` may be finished already, so a candidate that does worse is not taken.
SyntaxErrors forgiving_syntax_errors(const Snapshot& snapshot, const Mark& typed, SyntaxErrors best,
                                     std::size_t limit) {
  const Range marked = syntax_range_of(snapshot.tokens, typed);
  std::uint32_t reached = first_error_from(best, marked.start);
  if (marked.empty() || reached == kNoErrorToken) return best;

  std::vector<KindId> candidates = narrow(snapshot, typed);
  candidates.resize(std::min(candidates.size(), kMaxTrials));
  const bool is_large = snapshot.tokens.size() > kLargeDocumentTokens;
  const Deadline deadline = Deadline::after(is_large ? kTrialTimeIfLarge : kTrialTimeIfSmall);
  for (const KindId candidate : candidates) {
    auto trial = snapshot.parser->errors_with(StoredKinds(snapshot.tokens), marked, candidate,
                                              limit, deadline);
    if (!trial) break;
    const std::uint32_t trial_reached = first_error_from(*trial, marked.start);
    // On a tie the first candidate wins, since the hint offers it.
    const bool has_fewer = trial->total < best.total + (candidate == candidates.front() ? 1 : 0);
    if (trial_reached > reached || (trial_reached == reached && has_fewer)) {
      best = std::move(*trial);
      reached = trial_reached;
    }
    if (reached == kNoErrorToken) break;
  }
  // A phrase that starts on a line of its own runs into the next line until its rest is typed.
  if (!candidates.empty() && reached == marked.end && starts_a_line(snapshot, reached)) {
    best.total -= std::erase_if(best.first, [=](const auto& at) { return at.token == reached; });
  }
  return best;
}

std::string described_text(const Snapshot& snapshot, const Token& token) {
  return snapshot.text.slice({token.start, std::min(token.end, token.start + kDescribedBytes)});
}

Problem lexical_problem(const Snapshot& snapshot, std::uint32_t index) {
  const Token token = snapshot.tokens.at(index);
  Problem problem{token.range(), describe_fault(snapshot.language.lexicon(), token,
                                                described_text(snapshot, token))};
  if (token.fault != Fault::kStranded) return problem;
  if (const auto mark = mark_of_prefix(snapshot, index, token.end)) {
    std::vector<KindId> fixes;
    if (mark->candidates.size() > 1) fixes = narrow(snapshot, *mark);
    problem.fixes = spell(snapshot.language.grammar(), fixes.empty() ? mark->candidates : fixes);
  }
  return problem;
}

// Where the text before the token at `index` ends, comments and layout aside.
Offset end_of_syntax_before(const TokenStore& tokens, std::uint32_t index) {
  const std::uint32_t count = tokens.syntax_index(index);
  return count == 0 ? 0 : visible_bytes_of(tokens, {0, count}).end;
}

Problem syntax_problem(const Snapshot& snapshot, const SyntaxError& error, std::uint32_t index) {
  const Grammar& grammar = snapshot.language.grammar();
  if (index == snapshot.tokens.size() || error.found == kNewlineKind) {
    const Offset end = end_of_syntax_before(snapshot.tokens, index);
    return {{end, end}, describe_error(grammar, error)};
  }
  const Token token = snapshot.tokens.at(index);
  Problem problem{token.range(), describe_error(grammar, error, described_text(snapshot, token))};
  if (const std::optional<Mark> mark = longest_prefix_from(snapshot, index)) {
    problem.fixes = spell(grammar, narrow(snapshot, *mark));
    if (!problem.fixes.empty()) problem.range = mark->range;
  }
  return problem;
}

// An invalid token has its own error, and has often swallowed what the parser then misses.
bool is_caused_by_fault(const TokenStore& tokens, const SyntaxError& error, std::uint32_t index) {
  if (tokens.fault_count() == 0) return false;
  const std::uint32_t before = error.token == 0 ? 0 : tokens.index_of_syntax(error.token - 1);
  const std::uint32_t fault = tokens.next_fault(before);
  return fault <= index && fault < tokens.size();
}

// After an unclosed bracket, line ends give no NEWLINE, and the parser misses one on every line.
bool misses_a_hidden_line_end(const Snapshot& snapshot, const SyntaxError& error) {
  const TokenStore& tokens = snapshot.tokens;
  const auto is_layout = [](ExpectedSymbol symbol) {
    return !symbol.is_rule && is_layout_kind(symbol.id);
  };
  return error.token > 0 && std::ranges::any_of(error.expected, is_layout) &&
         !is_layout_kind(tokens.at(tokens.index_of_syntax(error.token - 1)).kind) &&
         starts_a_line(snapshot, error.token);
}

bool is_under(const std::optional<Mark>& mark, Range range) {
  // Editors draw an empty range under the word before it.
  return mark && (mark->range.overlaps(range) || (range.empty() && range.end == mark->range.end));
}

bool is_wrong_as_typed(const Snapshot& snapshot, const Mark& typed, const SyntaxErrors& errors) {
  const Range marked = syntax_range_of(snapshot.tokens, typed);
  return snapshot.tokens.next_fault(typed.first_token) < typed.last_token ||
         first_error_from(errors, marked.start) <= marked.end;
}

// Until a special that changes the mode is finished, the text after it is read in the wrong one.
bool would_change_mode(const Snapshot& snapshot, const Mark& typed) {
  return std::ranges::any_of(narrow(snapshot, typed), [&](KindId kind) {
    return !snapshot.language.grammar().tokens[kind].mode_changes.empty();
  });
}

}  // namespace

std::vector<Problem> find_problems(const Snapshot& snapshot) {
  const TokenStore& tokens = snapshot.tokens;
  // Enough for those shown, and for those that blocks, faults and the caret's mark hide among them.
  const bool has_blocks = snapshot.language.grammar().layout == Layout::kIndent;
  const std::size_t wanted = (has_blocks ? 2 : 1) * kMaxProblems +
                             2 * std::min<std::size_t>(tokens.fault_count(), kMaxProblems) + 16;
  const std::optional<Mark> typed = being_typed(snapshot);
  SyntaxErrors errors;
  if (snapshot.parser != nullptr) errors = snapshot.parser->tree().errors(wanted);
  Offset shown_end = UINT32_MAX;
  if (typed && is_wrong_as_typed(snapshot, *typed, errors) && would_change_mode(snapshot, *typed)) {
    shown_end = typed->range.start;
  } else if (typed) {
    errors = forgiving_syntax_errors(snapshot, *typed, std::move(errors), wanted);
  }

  std::vector<Problem> problems;
  StrayBlocks stray_blocks(tokens);
  std::size_t left = std::size_t{tokens.fault_count()} + errors.total;
  std::uint32_t fault = tokens.next_fault(0);
  for (auto error = errors.first.begin(); fault < tokens.size() || error != errors.first.end();
       --left) {
    const std::uint32_t error_index =
        error == errors.first.end() ? tokens.size() : tokens.index_of_syntax(error->token);
    Problem problem;
    if (fault < tokens.size() && fault <= error_index) {
      problem = lexical_problem(snapshot, fault);
      fault = tokens.next_fault(fault + 1);
    } else {
      const SyntaxError& current = *error++;
      if (stray_blocks.is_end_of_one(current)) continue;
      if (is_caused_by_fault(tokens, current, error_index)) continue;
      if (&current != errors.first.data() && misses_a_hidden_line_end(snapshot, current)) continue;
      problem = syntax_problem(snapshot, current, error_index);
    }
    if (problem.range.start >= shown_end) break;
    if (is_under(typed, problem.range)) continue;
    // A half-typed special of several tokens is one mistake.
    if (!problems.empty() && problems.back().range.overlaps(problem.range)) continue;
    if (problems.size() == kMaxProblems) {
      problems.push_back(
          {problem.range, left == 1 ? "1 more error is not shown"
                                    : std::to_string(left) + " more errors are not shown"});
      break;
    }
    problems.push_back(std::move(problem));
  }
  return problems;
}

}  // namespace inkling
