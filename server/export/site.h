// Static files for any web server: the playground with one language in it, and its reference page.
#pragma once

#include <string>
#include <vector>

#include "core/grammar/source.h"
#include "core/language/language.h"
#include "server/export/kit.h"
#include "server/export/packed_grammar.h"

namespace inkling {

// Paths are relative. `documents` are what the playground opens, each under its file's name. Throws
// std::runtime_error if it could not.
std::vector<SourceFile> write_site(const ExportKit& kit, const std::string& title,
                                   const LoadResult& loaded, const PackedGrammar& grammar,
                                   std::vector<SourceFile> documents);

}  // namespace inkling
