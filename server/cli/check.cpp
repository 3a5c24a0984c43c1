// `inkling check`: the errors that an editor would show, for documents and for grammars.
#include <algorithm>
#include <cstdint>

#include "core/analysis/problems.h"
#include "core/language/dead_alternatives.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/input.h"
#include "server/cli/linked_files.h"
#include "server/grammars/bundled.h"
#include "server/grammars/grammar_file.h"

namespace inkling::cli {

Exit check(const Options& options) {
  const DiagnosticStyle style = {uses_colour(options, Stream::kOut), options.jsonl};
  const std::string given = options.grammar ? given_grammar_path(*options.grammar) : "";
  const auto is_document = [&](const std::string& path) {
    return options.grammar ? absolute_path(path) != given : !is_grammar_path(path);
  };
  const auto check_file = [&](const LinkedFile& file, Report& report) {
    const std::string& path = file.name;
    const auto& language = file.language;
    if (!language) {
      if (options.grammar && absolute_path(*options.grammar) != given) {
        report.err += message_line(
            path + " is the grammar of " + *options.grammar +
            ", so it is checked as a grammar. You probably meant: " + "inkling check " + path);
        report.flush();
      }
      LoadResult loaded = load_grammar(absolute_path(path), options.start_rule);
      // An included grammar of another tool is seldom the user's to mend.
      warn_of_dead_alternatives(loaded, [&](std::uint32_t index) {
        const std::string& source = loaded.sources.files[index].path;
        return index == 0 || !(is_foreign_grammar_path(source) || is_bundled_path(source));
      });
      append_grammar_problems(report.out, loaded.sources, style);
      return loaded.language ? Exit::kFine : Exit::kInputHasErrors;
    }
    if (!file.may_have_problems()) return Exit::kFine;
    Document document = file.analyse(report);
    const std::vector<Problem> problems = find_problems_and_warnings(*document.snapshot());
    append_problems(report.out, input_name(path), document.text(), problems, style);
    if (std::ranges::count(problems, Severity::kError, &Problem::severity) > 0) {
      return Exit::kInputHasErrors;
    }
    // A script must not take a file that was past the parser's limits for a good one.
    const bool was_parsed = !language->syntax() || document.snapshot()->parser != nullptr;
    return was_parsed ? Exit::kFine : Exit::kCannotRun;
  };
  return for_each_linked_file(options, {.needs_language = is_document}, check_file);
}

}  // namespace inkling::cli
