#include <utility>
#include <vector>

#include "core/analysis/names.h"
#include "core/project/imports.h"
#include "server/features/features.h"
#include "server/features/grammar_names.h"
#include "server/features/locations.h"
#include "server/grammars/bundled.h"

namespace inkling {
namespace {

using FindDefinitions = std::vector<NameInfo> (*)(const Snapshot&, Offset);

std::vector<lsp::Location> locate_definitions(const FeatureContext& context, Offset offset,
                                              FindDefinitions find) {
  if (!context.snapshot) return {};
  Locations locations(context);
  std::vector<lsp::Location> found;
  for (const NameInfo& name : find(*context.snapshot, offset)) {
    if (auto location = locations.of(name)) found.push_back(std::move(*location));
  }
  return found;
}

}  // namespace

lsp::Definitions definition(const FeatureContext& context, const lsp::PositionParams& params) {
  const Offset offset = context.positions().to_bytes(params.position);
  if (context.open.is_grammar) return {definition_in_grammar(context, offset)};
  if (context.snapshot && context.files() != nullptr && !name_at(*context.snapshot, offset)) {
    for (const auto& [range, file] : find_imports(*context.snapshot)) {
      if (range.start > offset || offset > range.end || !file || is_bundled_path(*file)) continue;
      return {{{.uri = context.index.uri_of(*file)}}};
    }
  }
  return {locate_definitions(context, offset, find_definitions)};
}

lsp::Definitions type_definition(const FeatureContext& context, const lsp::PositionParams& params) {
  const Offset offset = context.positions().to_bytes(params.position);
  return {locate_definitions(context, offset, find_type_definitions)};
}

}  // namespace inkling
