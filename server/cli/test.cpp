// `inkling test`: the cases in corpus files, and the caret comments in sample files.
#include <algorithm>
#include <cstddef>
#include <map>
#include <mutex>
#include <utility>

#include "core/analysis/coverage.h"
#include "core/format/format.h"
#include "core/project/file_index.h"
#include "core/text/position.h"
#include "server/cli/analysed_file.h"
#include "server/cli/aspects.h"
#include "server/cli/carets.h"
#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/line_diff.h"
#include "server/cli/linked_files.h"
#include "server/grammars/walk_folder.h"
#include "server/system/path.h"

namespace inkling::cli {
namespace {

constexpr std::size_t kLongestShownAlternative = 70;

// With no %grammar, `sums.errors.corpus` tests the nearest `sums.inkling`, or the language `sums`.
std::string grammar_of_corpus(const std::string& name, const CorpusFile& corpus) {
  const FileSystem& files = local_files();
  const std::string path = absolute_path(name);
  const std::string_view file = file_name_of(path);
  const std::string wanted = corpus.grammar().value_or(std::string(file.substr(0, file.find('.'))));
  if (is_grammar_path(wanted)) return files.resolve(wanted, folder_of(path));
  for (std::string folder = path; folder != root_of(folder);) {
    folder = folder_of(folder);
    std::string near = path_in(folder, wanted + ".inkling");
    if (files.status(near).kind == FileKind::kFile) return near;
  }
  for (const GrammarClaim& claim : grammars_known_here()) {
    if (claim.name == wanted) return claim.path;
  }
  throw Refusal(name + ": there is no language " + wanted +
                ". Start the file with a line `%grammar PATH`");
}

class TestRun {
 public:
  explicit TestRun(const Options& options)
      : options_(options), corpora_(options), samples_(options) {
    corpora_.files.clear();
    samples_.files.clear();
    Chooser chooser(options);
    for (const std::string& name :
         options.files.empty() ? std::vector<std::string>{"."} : options.files) {
      if (name == "-") throw Refusal("tests are read from files, not from standard input");
      if (local_files().status(absolute_path(name)).kind == FileKind::kFolder) {
        add_folder(name, chooser);
      } else {
        (name.ends_with(kCorpusExtension) ? corpora_ : samples_).files.push_back(name);
        named_.push_back(name);
      }
    }
  }

  Exit run() {
    Exit exit = run_jobs(corpora_, [this](std::size_t index, Report& report) {
      return run_corpus(corpora_.files[index], report);
    });
    if (!samples_.files.empty()) {
      exit = std::max(exit, for_each_linked_file(samples_, {}, [this](auto& file, auto& report) {
                        return run_sample(file, report);
                      }));
    }
    if (passed_ + failed_ == 0 && exit == Exit::kFine) {
      throw Refusal("there is no test here: no .corpus file, and no document with caret comments");
    }
    std::string out = options_.coverage ? describe_coverage() : "";
    out += std::to_string(passed_) + " passed";
    if (updated_ > 0) out += ", " + std::to_string(updated_) + " updated";
    if (failed_ > updated_) out += ", " + std::to_string(failed_ - updated_) + " failed";
    write_to(Stream::kOut, out + "\n");
    return exit;
  }

 private:
  void add_folder(const std::string& name, Chooser& chooser) {
    const std::string folder = absolute_path(name);
    for (const std::string& path : walk_folder(local_files(), folder).files) {
      const std::string below = relative_path(path, folder);
      const std::string shown = name == "." ? below : path_in(name, below);
      if (path.ends_with(kCorpusExtension)) {
        corpora_.files.push_back(shown);
      } else if (!chooser.language_name_of(path).empty() &&
                 may_have_carets(local_files().read(path, kMaxParsedBytes).text.value_or(""))) {
        samples_.files.push_back(shown);
      }
    }
  }

  std::shared_ptr<const Language> language_of(const std::string& grammar,
                                              const std::optional<std::string>& start_rule,
                                              Report& report) const {
    const LoadResult loaded = load_grammar(grammar, start_rule);
    if (loaded.language) return loaded.language;
    append_grammar_problems(report.err, loaded.sources,
                            {.colour = uses_colour(options_, Stream::kErr)});
    throw Refusal("the grammar " + short_path(grammar) + " has errors");
  }

  Exit run_corpus(const std::string& name, Report& report) {
    const CorpusFile corpus(name, read_document(name));
    const std::string grammar =
        options_.grammar ? given_grammar_path(*options_.grammar) : grammar_of_corpus(name, corpus);
    const auto language = language_of(
        grammar, corpus.start_rule() ? corpus.start_rule() : options_.start_rule, report);
    // A case sees no other file, but it does see the language's preludes.
    FileIndex alone({}, {});
    alone.note_language(language);
    std::vector<Expectation> changed;
    std::size_t failed = 0;
    for (const CorpusCase& each : corpus.cases()) {
      Document document(each.input, language);
      document.link(&alone, absolute_path(name));
      document.advance(Deadline::never());
      const Snapshot snapshot = *document.snapshot();
      const std::size_t before = changed.size();
      for (const Expectation& expected : expectations_of(each)) {
        Expectation actual = expected;
        actual.text = describe(snapshot, expected.aspect);
        if (say_the_same(expected.aspect, expected.text, actual.text)) continue;
        show_difference(name, each, expected, actual.text, report);
        changed.push_back(std::move(actual));
      }
      count(grammar, snapshot, changed.size() == before ? 1 : 0, changed.size() == before ? 0 : 1);
      failed += changed.size() == before ? 0 : 1;
    }
    if (changed.empty()) return Exit::kFine;
    return options_.update ? update(name, corpus.with(changed), failed) : Exit::kInputHasErrors;
  }

  // Tests whose file cannot be written stay failed.
  Exit update(const std::string& name, const std::string& text, std::size_t tests) {
    replace_file(name, text);
    const std::lock_guard lock(mutex_);
    updated_ += tests;
    return Exit::kFine;
  }

  // A case that lists no errors expects none, unless it lists tokens, which need make no sense.
  static std::vector<Expectation> expectations_of(const CorpusCase& each) {
    std::vector<Expectation> all = each.expectations;
    if (std::ranges::count(all, Aspect::kErrors, &Expectation::aspect) == 0 &&
        std::ranges::count(all, Aspect::kTokens, &Expectation::aspect) == 0) {
      all.push_back({Aspect::kErrors, "", each.end_line, each.end_line});
    }
    return all;
  }

  void show_difference(const std::string& name, const CorpusCase& each, const Expectation& expected,
                       const std::string& actual, Report& report) const {
    report.out += printable(name) + ":" + std::to_string(each.first_line + 1) + ": " +
                  (options_.update ? "updated: " : "failed: ") + printable(each.name) + " (" +
                  std::string(name_of(expected.aspect)) + ")\n";
    append_line_diff(report.out, expected.text, actual, uses_colour(options_, Stream::kOut));
  }

  Exit run_sample(const LinkedFile& file, Report& report) {
    Document document = file.analyse(report);
    const Snapshot snapshot = *document.snapshot();
    const std::string path = absolute_path(file.name);
    std::vector<CaretClaim> claims = judge_carets(snapshot, path);
    if (claims.empty() && std::ranges::count(named_, file.name) > 0) {
      throw Refusal(file.name + " is no .corpus file, and has no caret comment");
    }
    const std::size_t held = std::erase_if(claims, [](const auto& claim) { return claim.holds; });
    if (held + claims.size() > 0)
      count(grammar_of_sample(file.name), snapshot, held, claims.size());
    std::vector<FormatEdit> edits;
    for (const CaretClaim& claim : claims) {
      report.out += printable(file.name) + ":" +
                    std::to_string(shown_position(snapshot.text, claim.range.start).line) +
                    (options_.update ? ": updated\n" : ": failed\n");
      append_line_diff(report.out, snapshot.text.slice(claim.range), claim.truth,
                       uses_colour(options_, Stream::kOut));
      edits.push_back({claim.range, claim.truth});
    }
    if (claims.empty()) return Exit::kFine;
    if (!options_.update) return Exit::kInputHasErrors;
    return update(file.name, apply_edits(snapshot.text.str(), edits), claims.size());
  }

  std::string grammar_of_sample(const std::string& name) const {
    return options_.coverage ? Chooser(options_).choose(name).grammar : "";
  }

  void count(const std::string& grammar, const Snapshot& snapshot, std::size_t passed,
             std::size_t failed) {
    const std::lock_guard lock(mutex_);
    passed_ += passed;
    failed_ += failed;
    if (options_.coverage) coverage_[grammar].add(snapshot);
  }

  std::string describe_coverage() const {
    std::string out;
    for (const auto& [grammar, coverage] : coverage_) {
      const LoadResult loaded = load_grammar(grammar, std::nullopt);
      if (!loaded.language) continue;
      const CoverageReport report = coverage.report(loaded.language->grammar());
      std::map<std::uint32_t, Text> texts;
      for (const auto& [index, range] : report.unreached) {
        const SourceFile& file = loaded.sources.files[index];
        const Text& text = texts.try_emplace(index, file.text).first->second;
        const Position at = shown_position(text, range.start);
        const std::string whole = text.slice(range);
        const std::size_t size = boundary_at_or_before(
            whole, std::min({whole.find_first_of("\r\n"), whole.size(), kLongestShownAlternative}));
        out += printable(short_path(file.path)) + ":" + std::to_string(at.line) + ":" +
               std::to_string(at.column) + ": not reached: " + printable(whole.substr(0, size)) +
               (size < whole.size() ? " ...\n" : "\n");
      }
      out += printable(short_path(grammar)) + ": " + std::to_string(report.reached) + " of " +
             std::to_string(report.alternatives) + " alternatives reached\n";
    }
    return out;
  }

  const Options& options_;
  Options corpora_;
  Options samples_;
  std::vector<std::string> named_;

  // Guards the rest.
  std::mutex mutex_;
  std::size_t passed_ = 0;
  std::size_t failed_ = 0;
  // Of those that failed.
  std::size_t updated_ = 0;
  // By the grammar's path.
  std::map<std::string, Coverage> coverage_;
};

}  // namespace

Exit test(const Options& options) {
  return TestRun(options).run();
}

}  // namespace inkling::cli
