#include <optional>
#include <utility>
#include <vector>

#include "core/analysis/names.h"
#include "core/project/file_queries.h"
#include "server/features/features.h"
#include "server/features/grammar_names.h"
#include "server/features/name_search.h"

namespace inkling {
namespace {

class ReferenceSearch {
 public:
  ReferenceSearch(lsp::Position position, bool leaves_document)
      : position_(position), leaves_document_(leaves_document) {}

  // Nothing until it has finished.
  std::optional<std::vector<Reference>> run(const FeatureContext& context, Deadline deadline) {
    const Offset offset = context.positions().to_bytes(position_);
    if (context.open.is_grammar) return references_in_grammar(context, offset);
    std::vector<Reference> references;
    if (!context.snapshot) return references;
    if (!search_) {
      const FileIndex* files = leaves_document_ ? index_to_search(context, offset) : nullptr;
      search_.emplace(files != nullptr ? find_references_in_files(*files, *context.snapshot, offset)
                                       : find_references_in_slices(*context.snapshot, offset));
    }
    std::optional<std::vector<PlacedName>> found = search_->run(context, deadline);
    if (!found) return std::nullopt;
    for (auto& [name, location] : *found) {
      if (!name.is_implicit) references.push_back({std::move(location), name.is_definition});
    }
    return references;
  }

 private:
  lsp::Position position_;
  bool leaves_document_;
  std::optional<NameSearch> search_;
};

}  // namespace

Job references(const lsp::ReferenceParams& params) {
  return [search = ReferenceSearch(params.position, true),
          has_definitions = params.include_declaration](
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
  return [search = ReferenceSearch(params.position, false)](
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
