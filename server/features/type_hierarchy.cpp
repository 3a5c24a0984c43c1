#include <optional>
#include <vector>

#include "core/analysis/names.h"
#include "server/features/features.h"
#include "server/features/locations.h"

namespace inkling {
namespace {

using TypeItems = std::vector<lsp::TypeHierarchyItem>;

TypeItems type_items_for(const FeatureContext& context, const std::vector<NameInfo>& definitions) {
  Locations locations(context);
  TypeItems items;
  for (const NameInfo& name : definitions) {
    items.push_back(
        {.name = name.text,
         .kind = symbol_kind(name.token_class.type, context.client.capabilities.all_symbol_kinds),
         .detail = name.kind,
         .location = locations.of(name)});
  }
  return items;
}

// The client keeps an item across edits, after which another name may be in its place.
TypeItems relatives_of(const FeatureContext& context, const lsp::TypeHierarchyParams& item,
                       std::vector<NameInfo> (*find)(const Snapshot&, Offset)) {
  if (!context.snapshot) return {};
  const Offset offset = context.open.positions().to_bytes(item.position);
  const std::optional<NameInfo> name = name_at(*context.snapshot, offset);
  if (!name || name->text != item.name) return {};
  return type_items_for(context, find(*context.snapshot, offset));
}

}  // namespace

std::optional<TypeItems> type_hierarchy(const FeatureContext& context,
                                        const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  const Snapshot& snapshot = *context.snapshot;
  if (!snapshot.language.grammar().names.marks.has(MarkId::kExtends)) return std::nullopt;
  const std::vector<NameInfo> definitions =
      find_definitions(snapshot, context.open.positions().to_bytes(params.position));
  if (definitions.empty()) return std::nullopt;
  return type_items_for(context, {definitions.front()});
}

TypeItems supertypes(const FeatureContext& context, const lsp::TypeHierarchyParams& params) {
  return relatives_of(context, params, find_supertypes);
}

TypeItems subtypes(const FeatureContext& context, const lsp::TypeHierarchyParams& params) {
  return relatives_of(context, params, find_subtypes);
}

}  // namespace inkling
