// `inkling check`: the errors that an editor would show, for documents and for grammars.
#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "core/analysis/problems.h"
#include "core/language/dead_alternatives.h"
#include "server/cli/choose_language.h"
#include "server/cli/ci_formats.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/input.h"
#include "server/cli/linked_files.h"
#include "server/grammars/bundled.h"
#include "server/grammars/fences.h"
#include "server/grammars/grammar_file.h"

namespace inkling::cli {
namespace {

std::string counted(std::size_t count, const std::string& noun) {
  return (count == 0 ? "no" : std::to_string(count)) + " " + noun + (count == 1 ? "" : "s");
}

class CheckRun {
 public:
  explicit CheckRun(const Options& options)
      : options_(options),
        style_{.colour = uses_colour(options, Stream::kOut), .format = options.problem_format},
        given_(options.grammar ? given_grammar_path(*options.grammar) : "") {}

  Exit run() {
    const auto is_document = [this](const std::string& path) {
      return options_.grammar ? absolute_path(path) != given_ : !is_grammar_path(path);
    };
    const Exit exit = for_each_linked_file(
        options_, {.needs_language = is_document}, [this](const LinkedFile& file, Report& report) {
          return file.language ? check_document(file, report) : check_grammar(file, report);
        });
    if (style_.format == ProblemFormat::kSarif) {
      std::string results;
      for (const auto& [index, text] : sarif_results_) results += text;
      write_to(Stream::kOut, sarif_log(results, exit != Exit::kCannotRun));
    }
    if (files_ > 0 && is_terminal(Stream::kErr)) write_to(Stream::kErr, summary(exit));
    return exit;
  }

 private:
  Exit check_grammar(const LinkedFile& file, Report& report) {
    const std::string& path = file.name;
    if (options_.grammar && absolute_path(*options_.grammar) != given_) {
      report.err += message_line(
          path + " is the grammar of " + *options_.grammar +
          ", so it is checked as a grammar. You probably meant: " + "inkling check " + path);
      report.flush();
    }
    LoadResult loaded = load_grammar(absolute_path(path), options_.start_rule);
    // An included grammar of another tool is seldom the user's to mend.
    warn_of_dead_alternatives(loaded, [&](std::uint32_t index) {
      const std::string& source = loaded.sources.files[index].path;
      return index == 0 || !(is_foreign_grammar_path(source) || is_bundled_path(source));
    });
    const Exit exit = judge(loaded.sources.problems);
    append_grammar_problems(output_for(file, report), loaded.sources, style_);
    return loaded.language ? exit : Exit::kInputHasErrors;
  }

  Exit check_document(const LinkedFile& file, Report& report) {
    std::vector<Problem> problems;
    if (!file.may_have_problems()) return judge(problems);
    Document document = file.analyse(report);
    problems = finds_fences(*file.language) ? find_inner_problems(*document.snapshot())
                                            : find_problems_and_warnings(*document.snapshot());
    const Exit exit = judge(problems);
    append_problems(output_for(file, report), input_name(file.name), document.text(), problems,
                    style_);
    // A script must not take a file that was past the parser's limits for a good one.
    const bool was_parsed = !file.language->syntax() || document.snapshot()->parser != nullptr;
    return was_parsed || exit != Exit::kFine ? exit : Exit::kCannotRun;
  }

  // Counts the problems of one file, after --warnings-as-errors has had its say.
  template <typename AnyProblem>
  Exit judge(std::vector<AnyProblem>& problems) {
    std::size_t errors = 0;
    for (AnyProblem& problem : problems) {
      if (options_.warnings_are_errors) problem.severity = Severity::kError;
      if (problem.severity == Severity::kError) ++errors;
    }
    const std::lock_guard lock(mutex_);
    ++files_;
    errors_ += errors;
    warnings_ += problems.size() - errors;
    is_cut_ |= problems.size() > kMaxProblems;
    return errors > 0 ? Exit::kInputHasErrors : Exit::kFine;
  }

  // A SARIF log is one JSON value, so it is written at the end.
  std::string& output_for(const LinkedFile& file, Report& report) {
    const std::lock_guard lock(mutex_);
    return style_.format == ProblemFormat::kSarif ? sarif_results_[file.index] : report.out;
  }

  std::string summary(Exit exit) const {
    return counted(files_, "file") + " checked: " + (is_cut_ ? "at least " : "") +
           counted(errors_, "error") + (warnings_ > 0 ? ", " + counted(warnings_, "warning") : "") +
           (exit == Exit::kCannotRun ? ". Some could not be checked\n" : "\n");
  }

  const Options& options_;
  const DiagnosticStyle style_;
  const std::string given_;

  std::mutex mutex_;
  std::map<std::size_t, std::string> sarif_results_;
  std::size_t files_ = 0;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  // A file has more problems than are listed.
  bool is_cut_ = false;
};

}  // namespace

Exit check(const Options& options) {
  return CheckRun(options).run();
}

}  // namespace inkling::cli
