#include "core/grammar/read_grammar.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/grammar/complete_grammar.h"
#include "core/grammar/resolve/draft.h"
#include "core/grammar/resolve/formats.h"
#include "core/grammar/resolve/includes.h"
#include "core/text/path.h"

namespace inkling {
namespace {

void copy_settings(Draft& draft) {
  Grammar& grammar = draft.grammar;
  const std::string_view stem = stem_of(draft.reading.sources.files[0].path);
  grammar.name = draft.declared.language.value_or(std::string(stem));
  grammar.file_patterns = draft.declared.file_patterns;
  if (grammar.file_patterns.empty()) grammar.file_patterns = {"*." + grammar.name};
  grammar.layout = draft.declared.layout;
  grammar.format = draft.declared.format;
  grammar.recovers_by_line = draft.declared.recovers_by_line;
}

// The branches of one rule can each report the same mistake.
void order_problems(std::vector<GrammarProblem>& problems) {
  const auto key = [](const GrammarProblem& problem) {
    return std::tie(problem.place.file, problem.place.range.start, problem.message);
  };
  std::ranges::sort(problems, {}, key);
  problems.erase(std::ranges::unique(problems, {}, key).begin(), problems.end());
}

Grammar resolve_declarations(Reading& reading, Declarations declared, const ReadFile& read_file,
                             const std::optional<std::string>& start_rule) {
  Draft draft(reading, std::move(declared));
  copy_settings(draft);
  drop_rules(draft);
  give_way_to_layout(draft);
  add_named_tokens(draft);
  resolve_patterns(draft);
  add_unnamed_specials(draft);
  apply_outside_marks(draft);
  expand_parameters(draft);
  expand_left_recursion(draft);
  resolve_syntax(draft, start_rule);
  settle_predefined_tokens(draft);
  measure_late_tokens(draft);
  fill_modes(draft);
  settle_classes(draft);
  judge_roles(draft);
  settle_line_ends(draft);
  settle_soft_specials(draft);
  settle_brackets(draft);
  warn_of_rules_beside_segments(draft);
  resolve_conditions(draft);
  resolve_marks(draft);
  settle_file_links(draft, read_file);
  check_guards(draft);
  settle_editor_settings(draft);
  check_modes(draft);
  assert_invariants(draft);
  order_problems(reading.sources.problems);
  return std::move(draft.grammar);
}

}  // namespace

ReadResult read_grammar(SourceFile file, const ReadFile& read_file,
                        const std::optional<std::string>& start_rule) {
  Reading reading;
  Grammar grammar = resolve_declarations(
      reading, read_declarations(reading, std::move(file), read_file), read_file, start_rule);
  std::vector<GrammarProblem>& problems = reading.sources.problems;
  const auto is_in_overlay = [&](const GrammarProblem& problem) {
    return reading.is_overlay(problem.place);
  };
  std::erase_if(problems, [&](const GrammarProblem& problem) {
    return problem.severity == Severity::kWarning && is_in_overlay(problem);
  });
  if (!reading.has_overlays() || !reading.sources.has_errors()) {
    return {std::move(grammar), std::move(reading.sources)};
  }

  // An overlay was written for one version of a grammar, and must not keep another from loading.
  Reading bare;
  Grammar bare_grammar = resolve_declarations(
      bare, read_declarations(bare, reading.sources.files[0], read_file, false), read_file,
      start_rule);
  if (!bare.sources.has_errors()) {
    const auto error = std::ranges::find(problems, Severity::kError, &GrammarProblem::severity);
    bare.warning({}, "the bundled overlay for this grammar's code does not fit, and is left out: " +
                         error->message);
    order_problems(bare.sources.problems);
  } else if (std::ranges::none_of(problems, is_in_overlay)) {
    return {std::move(grammar), std::move(reading.sources)};
  }
  return {std::move(bare_grammar), std::move(bare.sources)};
}

GrammarCompletions complete_grammar(const SourceFile& file, Offset caret,
                                    const ReadFile& read_file) {
  caret = static_cast<Offset>(std::min<std::size_t>(caret, file.text.size()));
  const auto complete = format_of(file.path).complete;
  if (complete == nullptr || file.text.size() > kMaxGrammarBytes) return {{caret, caret}};
  Reading reading;
  return complete(file.text, caret, read_declarations(reading, file, read_file));
}

}  // namespace inkling
