// Reads a grammar file of any format, with everything it includes, into the model.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/grammar/source.h"

namespace inkling {

// Problems past this many are dropped, with one that says so.
inline constexpr std::size_t kMaxGrammarProblems = 1000;

// A use of a token, rule or mode name, or of an included file, and where that is defined.
struct NameUse {
  Place use;
  Place definition;
};

// What reading found out about the files themselves. It is there even if they have errors.
struct GrammarSources {
  // `Place::file` indexes this.
  std::vector<SourceFile> files;
  // Included paths that could not be read. The grammar may load once one appears.
  std::vector<std::string> missing_paths;
  // The paths of %prelude. The grammar holds their texts, so it is stale once one changes.
  std::vector<std::string> preludes;
  // The files of the grammars that it embeds, and the names that it asked `FindGrammar` about.
  std::vector<SourceFile> embedded_files;
  std::vector<std::string> language_names;
  std::vector<NameUse> uses;
  std::vector<GrammarProblem> problems;
  // The actions and predicates of another tool's grammar that no %code binds, each text once.
  std::vector<std::string> unbound_code;
  // Where all its predicates are, bound or not.
  std::vector<Place> predicates;

  bool has_errors() const;
};

struct ReadResult {
  // With errors it is a best effort: every id in it is valid, so that later checks can still run,
  // but it must not serve documents.
  Grammar grammar;
  GrammarSources sources;
};

// It has the extension of a format that Inkling reads.
bool is_grammar_path(std::string_view path);
// That format is another tool's, so the file cannot say which documents it serves.
bool is_foreign_grammar_path(std::string_view path);

// The path's extension picks the format. `start_rule` overrides the grammar's own.
ReadResult read_grammar(SourceFile file, const ReadFile& read_file,
                        const std::optional<std::string>& start_rule = std::nullopt);

}  // namespace inkling
