// Which grammar serves a document. Only a grammar's %language and %files are read to decide, so
// nothing is compiled, and a broken grammar still claims its documents and gets reported.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/source.h"
#include "server/grammars/grammar_file.h"

namespace inkling {

// What a grammar file says about the documents that it serves.
struct GrammarClaim {
  std::string path;
  std::string name;
  std::vector<std::string> file_patterns;

  bool covers(std::string_view document_path) const;
  bool operator==(const GrammarClaim&) const = default;
};

// A file that cannot be read has the default claim of its name.
GrammarClaim read_claim(const std::string& path, const ReadFile& read_file);

// Where to look, in order. The two functions may add open buffers or a cache.
struct GrammarSearch {
  // From --grammar, by `grammar_path_for`. A .g4 file cannot name its documents, so one given here
  // also takes those that only a bundled grammar or none would, grammar files aside.
  std::vector<std::string> given;
  // Asked for the document's folder and each above it, and later for `user_folder`.
  std::function<std::vector<std::string>(const std::string& folder)> list_folder;
  // The grammars elsewhere in the workspace, shallowest first.
  std::vector<std::string> workspace;
  std::optional<std::string> user_folder;

  std::function<GrammarClaim(const std::string& path)> claim_of;
};

std::string with_lower_case_extension(std::string path);

// `document_path` is absolute. If no grammar claims it, its extension is tried in lower case.
std::optional<GrammarClaim> find_grammar(const std::string& document_path,
                                         const GrammarSearch& search);

// The first with that name, unless it is bundled.
std::optional<std::string> own_grammar_named(std::string_view name,
                                             std::span<const GrammarClaim> known);

// Every grammar that a document in `folder` could get, each once, in the order of search.
std::vector<GrammarClaim> known_grammars(const std::optional<std::string>& folder,
                                         const GrammarSearch& search);

}  // namespace inkling
