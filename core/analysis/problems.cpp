#include "core/analysis/problems.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <tuple>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/echoes.h"
#include "core/analysis/explain_error.h"
#include "core/analysis/explain_fault.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/invisible_fixes.h"
#include "core/analysis/lost_quote.h"
#include "core/analysis/name_problems.h"
#include "core/analysis/open_modes.h"
#include "core/analysis/remarks.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/parser/stored_kinds.h"

namespace inkling {
namespace {

// A trial is a parse with a candidate in the place of the caret's mark. It cannot be sliced, so it
// goes only so far.
constexpr std::size_t kMaxTrials = 4;
constexpr std::uint32_t kTrialTokens = 20'000;
// More problems than are shown are looked at, as some prove to be echoes of others.
constexpr std::size_t kSpareProblems = 16;

constexpr std::uint32_t kNoErrorToken = UINT32_MAX;

std::uint32_t first_error_from(const SyntaxErrors& errors, std::uint32_t token) {
  const auto error =
      std::ranges::find_if(errors.first, [=](const auto& at) { return at.token >= token; });
  return error == errors.first.end() ? kNoErrorToken : error->token;
}

// The parse's errors; or if they follow what is being typed, those of the candidate that gets
// furthest. A name like `i` may be finished already, so a candidate that does worse is not taken.
SyntaxErrors forgiving_syntax_errors(const Snapshot& snapshot, const Mark& typed, SyntaxErrors best,
                                     std::size_t limit) {
  const SyntaxRange marked = syntax_range_of(snapshot.tokens, typed);
  std::uint32_t reached = first_error_from(best, marked.start);
  if (marked.empty() || reached == kNoErrorToken) return best;

  std::vector<KindId> candidates = narrow(snapshot, typed);
  candidates.resize(std::min(candidates.size(), kMaxTrials));
  for (const KindId candidate : candidates) {
    auto trial = snapshot.parser->errors_with(StoredKinds(snapshot.tokens, snapshot.text), marked,
                                              candidate, limit, kTrialTokens);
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

bool is_under(const std::optional<Mark>& mark, Range range) {
  // Editors draw an empty range under the word before it.
  return mark && (mark->range.overlaps(range) || (range.empty() && range.end == mark->range.end));
}

// Until a special that changes the mode is finished, the text after it is read in the wrong one.
bool spoils_the_rest(const Snapshot& snapshot, const Mark& typed, const SyntaxErrors& errors) {
  const SyntaxRange marked = syntax_range_of(snapshot.tokens, typed);
  const bool is_wrong_as_typed = snapshot.tokens.next_fault(typed.first_token) < typed.last_token ||
                                 first_error_from(errors, marked.start) <= marked.end;
  return is_wrong_as_typed && std::ranges::any_of(narrow(snapshot, typed), [&](KindId kind) {
           return !snapshot.language.grammar().tokens[kind].mode_changes.empty();
         });
}

void sort_by_place(std::vector<Problem>& problems) {
  std::ranges::sort(problems, {}, [](const Problem& problem) {
    return std::tie(problem.range.start, problem.range.end, problem.message);
  });
}

// `unseen` counts the errors that were not looked at.
void cut_to_limit(std::vector<Problem>& problems, std::size_t unseen) {
  if (problems.size() <= kMaxProblems) return;
  std::size_t left = unseen;
  for (std::size_t at = kMaxProblems; at < problems.size(); ++at)
    left += problems[at].error_count();
  problems.resize(kMaxProblems + 1);
  problems.back() = {problems.back().range,
                     left == 1 ? "1 more error is not shown"
                               : std::to_string(left) + " more errors are not shown"};
  problems.back().unshown = left;
}

// What is being typed may yet fit another alternative, and a node with a mistake in it may have
// been meant as another. It returns how many remarks it did not look at.
std::size_t add_remarks(const Snapshot& snapshot, Severity severity,
                        std::vector<Problem>& problems) {
  std::vector<Problem> remarks = find_remarks(snapshot, severity, kMaxProblems + kSpareProblems);
  if (remarks.empty()) return 0;
  const std::size_t unseen = snapshot.parser->tree().remark_count(severity) - remarks.size();
  const std::optional<Mark> typed = being_typed(snapshot);
  std::erase_if(remarks, [&](const Problem& remark) {
    return is_under(typed, remark.range) ||
           std::ranges::any_of(
               problems, [&](const Problem& other) { return other.range.overlaps(remark.range); });
  });
  problems.insert(problems.end(), remarks.begin(), remarks.end());
  return unseen;
}

// A start rule that need not cover its input ends at the first token that fits nothing.
std::optional<Problem> warn_of_unread_text(const Snapshot& snapshot) {
  const Grammar& grammar = snapshot.language.grammar();
  if (snapshot.parser == nullptr || grammar.start_covers_input) return std::nullopt;
  const std::optional<std::uint32_t> first = snapshot.parser->tree().first_unread();
  if (!first) return std::nullopt;
  const Range unread = visible_bytes_of(snapshot.tokens, {*first, snapshot.tokens.syntax_size()});
  const Token token = syntax_token(snapshot.tokens, *first);
  if (unread.empty() || !token.is_valid() || is_under(being_typed(snapshot), token.range())) {
    return std::nullopt;
  }
  return Problem{.range = unread,
                 .message = "this text is never read: the start rule '" +
                            grammar.rules[grammar.start_rule].name +
                            "' ends before it, and lacks the EOF that would make that an error",
                 .severity = Severity::kWarning};
}

// Those of the names, and those of the embedded texts.
NameProblems find_later_problems(const Snapshot& snapshot) {
  NameProblems later = find_name_problems(snapshot);
  if (snapshot.inner != nullptr) {
    std::ranges::move(snapshot.inner->problems(), std::back_inserter(later.first));
  }
  return later;
}

// With the errors of `names`. Its warnings are left there.
std::vector<Problem> find_errors(const Snapshot& snapshot, NameProblems& names) {
  const TokenStore& tokens = snapshot.tokens;
  // Enough for those shown, and for those that blocks, faults and the caret's mark hide among them.
  const bool has_blocks = snapshot.language.grammar().layout == Layout::kIndent;
  const std::size_t wanted = (has_blocks ? 2 : 1) * (kMaxProblems + kSpareProblems) +
                             2 * std::min<std::size_t>(tokens.fault_count(), kMaxProblems);
  const std::optional<Mark> typed = being_typed(snapshot);
  SyntaxErrors errors;
  if (snapshot.parser != nullptr) errors = snapshot.parser->tree().errors(wanted);
  Offset shown_end = UINT32_MAX;
  if (typed && spoils_the_rest(snapshot, *typed, errors)) {
    shown_end = typed->range.start;
  } else if (typed) {
    errors = forgiving_syntax_errors(snapshot, *typed, std::move(errors), wanted);
  }

  // Faults and syntax errors are taken in the order of their tokens.
  std::vector<Problem> problems;
  Echoes echoes(snapshot);
  std::size_t unseen = std::size_t{tokens.fault_count()} + errors.total;
  std::uint32_t fault = tokens.next_fault(0);
  // The problem of one invalid token may cover the next ones.
  Offset explained_end = 0;
  for (auto error = errors.first.begin(); problems.size() < kMaxProblems + kSpareProblems;
       --unseen) {
    const bool has_error = error != errors.first.end();
    const std::uint32_t index =
        std::min(fault, has_error ? tokens.index_of_syntax(error->token) : fault);
    if (index == tokens.size() ? !has_error || shown_end != UINT32_MAX
                               : tokens.at(index).start >= shown_end)
      break;
    std::optional<Problem> problem;
    if (index == fault && fault < tokens.size()) {
      if (!echoes.is_echo(fault) && tokens.at(fault).start >= explained_end) {
        problem = explain_fault(snapshot, fault);
        explained_end = problem->range.end;
      }
      fault = tokens.next_fault(fault + 1);
    } else {
      if (!echoes.is_echo(*error)) problem = explain_error(snapshot, *error);
      ++error;
    }
    if (problem && !is_under(typed, problem->range)) problems.push_back(std::move(*problem));
  }

  sort_by_place(problems);
  // A half-typed special of several tokens is one mistake.
  const auto overlapping = std::ranges::unique(
      problems,
      [](const Problem& one, const Problem& next) { return one.range.overlaps(next.range); });
  problems.erase(overlapping.begin(), overlapping.end());
  blame_open_modes(snapshot, problems);
  add_invisible_fixes(snapshot, problems);
  if (blame_lost_quote(snapshot, problems)) {
    unseen = 0;
    names = {};
  } else if (shown_end == UINT32_MAX) {
    unseen += add_remarks(snapshot, Severity::kError, problems);
  }
  std::erase_if(names.first, [&](const Problem& problem) {
    if (problem.range.start >= shown_end || is_under(typed, problem.range)) return true;
    if (problem.severity == Severity::kError) problems.push_back(problem);
    return problem.severity == Severity::kError;
  });
  sort_by_place(problems);
  cut_to_limit(problems, unseen + names.unseen_errors);
  return problems;
}

}  // namespace

std::vector<Problem> find_problems(const Snapshot& snapshot) {
  NameProblems names = find_later_problems(snapshot);
  return find_errors(snapshot, names);
}

std::vector<Problem> find_problems_and_warnings(const Snapshot& snapshot) {
  NameProblems names = find_later_problems(snapshot);
  std::vector<Problem> problems = find_errors(snapshot, names);
  add_remarks(snapshot, Severity::kWarning, problems);
  problems.insert(problems.end(), names.first.begin(), names.first.end());
  if (std::optional<Problem> warning = warn_of_unread_text(snapshot)) {
    problems.push_back(std::move(*warning));
  }
  sort_by_place(problems);
  return problems;
}

std::vector<Problem> find_inner_problems(const Snapshot& snapshot) {
  if (snapshot.inner == nullptr) return {};
  std::vector<Problem> errors;
  std::vector<Problem> warnings;
  for (Problem& problem : snapshot.inner->problems()) {
    (problem.severity == Severity::kError ? errors : warnings).push_back(std::move(problem));
  }
  sort_by_place(errors);
  cut_to_limit(errors, 0);
  std::ranges::move(warnings, std::back_inserter(errors));
  sort_by_place(errors);
  return errors;
}

}  // namespace inkling
