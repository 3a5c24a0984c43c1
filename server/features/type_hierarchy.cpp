#include <optional>
#include <vector>

#include "core/analysis/names.h"
#include "core/project/file_queries.h"
#include "server/features/features.h"
#include "server/features/locations.h"
#include "server/features/name_search.h"

namespace inkling {
namespace {

using TypeItems = std::vector<lsp::TypeHierarchyItem>;

lsp::TypeHierarchyItem type_item_for(const FeatureContext& context, const NameInfo& name,
                                     const lsp::Location& location) {
  return {.name = name.text,
          .kind = symbol_kind(name.token_class.type, context.client.capabilities.all_symbol_kinds),
          .detail = name.kind,
          .location = location};
}

TypeItems type_items_for(const FeatureContext& context, const std::vector<NameInfo>& definitions) {
  Locations locations(context);
  TypeItems items;
  for (const NameInfo& name : definitions) {
    if (const auto location = locations.of(name)) {
      items.push_back(type_item_for(context, name, *location));
    }
  }
  return items;
}

// The client keeps an item across edits, after which another name may be in its place.
std::optional<Offset> offset_of_item(const FeatureContext& context,
                                     const lsp::TypeHierarchyParams& item) {
  if (!context.snapshot) return std::nullopt;
  const Offset offset = context.positions().to_bytes(item.position);
  const std::optional<NameInfo> name = name_at(*context.snapshot, offset);
  return name && name->text == item.name ? std::optional(offset) : std::nullopt;
}

Sliced<std::vector<NameInfo>> search_for_subtypes(const FeatureContext& context,
                                                  const lsp::TypeHierarchyParams& item) {
  std::vector<NameInfo> found;
  if (const std::optional<Offset> offset = offset_of_item(context, item)) {
    const FileIndex* files = index_to_search(context, *offset);
    if (files != nullptr) return find_subtypes_in_files(*files, *context.snapshot, *offset);
    found = find_subtypes(*context.snapshot, *offset);
  }
  return [found](Deadline) { return found; };
}

}  // namespace

std::optional<TypeItems> type_hierarchy(const FeatureContext& context,
                                        const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  const Snapshot& snapshot = *context.snapshot;
  if (!snapshot.language.grammar().names.marks.has(MarkId::kExtends)) return std::nullopt;
  const std::vector<NameInfo> definitions =
      find_definitions(snapshot, context.positions().to_bytes(params.position));
  if (definitions.empty()) return std::nullopt;
  return type_items_for(context, {definitions.front()});
}

TypeItems supertypes(const FeatureContext& context, const lsp::TypeHierarchyParams& params) {
  const std::optional<Offset> offset = offset_of_item(context, params);
  if (!offset) return {};
  return type_items_for(context, find_supertypes(*context.snapshot, *offset));
}

Job subtypes(const lsp::TypeHierarchyParams& params) {
  return [params, search = std::optional<NameSearch>()](
             const FeatureContext& context, const Reply& reply, Deadline deadline) mutable {
    if (!search) search.emplace(search_for_subtypes(context, params));
    const std::optional<std::vector<PlacedName>> found = search->run(context, deadline);
    if (!found) return false;
    TypeItems items;
    for (const auto& [name, location] : *found) {
      items.push_back(type_item_for(context, name, location));
    }
    reply.send(items);
    return true;
  };
}

}  // namespace inkling
