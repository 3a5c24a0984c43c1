// A grammar with every file that it reads, fit to be put into any folder.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/grammar/source.h"
#include "core/language/language.h"
#include "server/system/file_system.h"

namespace inkling {

struct PackedGrammar {
  // The first is the one to load. Paths are relative, and none has `..` in it.
  std::vector<SourceFile> files;
};

// What the copy says in place of the grammar's own %start and %files.
struct GrammarOverrides {
  std::optional<std::string> start_rule;
  std::vector<std::string> file_patterns;
};

// `loaded` came from `disk`, and has no errors. Throws std::runtime_error if a copy would not load.
PackedGrammar pack_grammar(const FileSystem& disk, const LoadResult& loaded,
                           const GrammarOverrides& overrides);

}  // namespace inkling
