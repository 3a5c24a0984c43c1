#include <vector>

#include "core/analysis/names.h"
#include "server/features/features.h"
#include "server/features/grammar_names.h"
#include "server/features/locations.h"

namespace inkling {
namespace {

using FindDefinitions = std::vector<NameInfo> (*)(const Snapshot&, Offset);

std::vector<lsp::Location> locate_definitions(const FeatureContext& context, Offset offset,
                                              FindDefinitions find) {
  if (!context.snapshot) return {};
  Locations locations(context);
  std::vector<lsp::Location> found;
  for (const NameInfo& name : find(*context.snapshot, offset)) found.push_back(locations.of(name));
  return found;
}

}  // namespace

lsp::Definitions definition(const FeatureContext& context, const lsp::PositionParams& params) {
  const Offset offset = context.open.positions().to_bytes(params.position);
  if (context.open.is_grammar) return {definition_in_grammar(context, offset)};
  return {locate_definitions(context, offset, find_definitions)};
}

lsp::Definitions type_definition(const FeatureContext& context, const lsp::PositionParams& params) {
  const Offset offset = context.open.positions().to_bytes(params.position);
  return {locate_definitions(context, offset, find_type_definitions)};
}

}  // namespace inkling
