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

// The language is null only for a file that `needs_language` turned down.
using FileJob = std::function<Exit(const std::string& path,
                                   const std::shared_ptr<const Language>& language, Report&)>;

// Runs the job for each file that has a usable grammar, and refuses the others.
Exit for_each_file(const Options& options, const FileJob& job,
                   const std::function<bool(const std::string& path)>& needs_language = {});

}  // namespace inkling::cli
