// The language of each file named on the command line. Every grammar is loaded once, before the
// jobs start, and what is wrong with it is said once.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/language/language.h"
#include "server/cli/commands.h"
#include "server/cli/jobs.h"
#include "server/grammars/find_grammar.h"

namespace inkling::cli {

// The path that --grammar names: a file, a bundled language, a file without its extension, or a
// language known here. It throws a `Refusal` for anything else.
std::string given_grammar_path(const std::string& grammar);

// `path` is absolute or bundled. It throws a `Refusal` if the file cannot be read.
LoadResult load_grammar(const std::string& path, const std::optional<std::string>& start_rule);

// Every grammar that a file here could get, in the order of search.
std::vector<GrammarClaim> grammars_known_here(const std::vector<std::string>& given = {});
// The same for a file in that folder.
std::vector<GrammarClaim> grammars_known_in(const std::string& folder,
                                            const std::vector<std::string>& given = {});

struct Choice {
  std::shared_ptr<const Language> language;
  // For standard error.
  std::string messages;
  bool is_refused = false;
  // The file is a grammar, and is read as a document only because of --grammar.
  bool may_be_a_slip = false;
  // Its path, if the file was named.
  std::string grammar;
};

class Chooser {
 public:
  explicit Chooser(const Options& options);
  ~Chooser();

  // For a file that was named. If no grammar claims it, it is refused.
  Choice choose(const std::string& file);
  // For a file that was found, by its absolute path. With `only_given`, --grammar leaves out the
  // files that it does not claim.
  std::optional<Choice> choose_if_claimed(const std::string& path, bool only_given);
  // Whether --grammar claims the file, or without that any grammar. It loads nothing.
  bool claims(const std::string& path);
  // It loads nothing. Empty if no grammar claims the file.
  std::string language_name_of(const std::string& path);

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

void refuse_repeated_input(const Options& options);
// Says what the choice has to say, and runs the job unless the file is refused.
Exit run_with_choice(const std::string& file, const Choice& choice, Report& report,
                     const std::function<Exit()>& job);

using FileJob = std::function<Exit(const std::string& path,
                                   const std::shared_ptr<const Language>& language, Report&)>;

// Runs the job for each file that has a usable grammar, and refuses the others.
Exit for_each_file(const Options& options, const FileJob& job);

}  // namespace inkling::cli
