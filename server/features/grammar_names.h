// The names of rules and tokens in an open grammar file. Each answer covers every grammar that
// holds the file of the definition.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/features/features.h"

namespace inkling {

// A symbol's definition, or one of its uses.
struct Reference {
  lsp::Location location;
  bool is_definition = false;

  auto operator<=>(const Reference&) const = default;
};

std::vector<lsp::Location> definition_in_grammar(const FeatureContext& context, Offset offset);
// The `///` text of what the name refers to.
std::string documentation_in_grammar(const FeatureContext& context, Offset offset);
std::vector<Reference> references_in_grammar(const FeatureContext& context, Offset offset);

// The places to replace, or why nothing may change.
struct RenamedPlaces {
  std::vector<lsp::Location> places;
  std::optional<std::string> refusal;
};

RenamedPlaces prepare_rename_in_grammar(const FeatureContext& context, Offset offset);
RenamedPlaces renamed_in_grammar(const FeatureContext& context, Offset offset,
                                 const std::string& new_name);

}  // namespace inkling
