#include <optional>
#include <utility>
#include <vector>

#include "core/analysis/names.h"
#include "server/features/features.h"
#include "server/features/grammar_names.h"
#include "server/features/locations.h"

namespace inkling {
namespace {

class ReferenceSearch {
 public:
  explicit ReferenceSearch(lsp::Position position) : position_(position) {}

  // Nothing until it has finished.
  std::optional<std::vector<Reference>> run(const FeatureContext& context, Deadline deadline) {
    const Offset offset = context.open.positions().to_bytes(position_);
    if (context.open.is_grammar) return references_in_grammar(context, offset);
    std::vector<Reference> references;
    if (!context.snapshot) return references;
    if (!find_) find_ = find_references_in_slices(*context.snapshot, offset);
    const std::optional<std::vector<NameInfo>> names = find_(deadline);
    if (!names) return std::nullopt;
    Locations locations(context);
    for (const NameInfo& name : *names) {
      if (!name.is_implicit) references.push_back({locations.of(name), name.is_definition});
    }
    return references;
  }

 private:
  lsp::Position position_;
  Sliced<std::vector<NameInfo>> find_;
};

}  // namespace

Job references(const lsp::ReferenceParams& params) {
  return [search = ReferenceSearch(params.position), has_definitions = params.include_declaration](
             const FeatureContext& context, const Reply& reply, Deadline deadline) mutable {
    std::optional<std::vector<Reference>> found = search.run(context, deadline);
    if (!found) return false;
    std::vector<lsp::Location> locations;
    for (auto& [location, is_definition] : *found) {
      if (has_definitions || !is_definition) locations.push_back(std::move(location));
    }
    reply.send(locations);
    return true;
  };
}

Job document_highlights(const lsp::PositionParams& params) {
  return [search = ReferenceSearch(params.position)](
             const FeatureContext& context, const Reply& reply, Deadline deadline) mutable {
    const std::optional<std::vector<Reference>> found = search.run(context, deadline);
    if (!found) return false;
    std::vector<lsp::DocumentHighlight> highlights;
    for (const auto& [location, is_definition] : *found) {
      if (location.uri == context.open.uri) highlights.push_back({location.range, is_definition});
    }
    reply.send(highlights);
    return true;
  };
}

}  // namespace inkling
