// A VS Code extension for one language: Inkling's own client and WebAssembly server, under another
// name and with the grammar inside.
#pragma once

#include <string>
#include <vector>

#include "server/export/kit.h"
#include "server/export/packed_grammar.h"

namespace inkling {

struct ExtensionIdentity {
  // Also the id of the language.
  std::string name;
  std::string publisher;
  std::string version;
  std::string display_name;
  std::string description;
};

// Throws std::runtime_error, which names the flag to change, if VS Code would not take it.
void check_identity(const ExtensionIdentity& identity);

// The bytes of a .vsix file. `textmate` has the scope `source.NAME`.
std::string write_extension(const ExportKit& kit, const ExtensionIdentity& identity,
                            const PackedGrammar& grammar,
                            const std::vector<std::string>& file_patterns,
                            const std::string& textmate);

}  // namespace inkling
