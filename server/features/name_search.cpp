#include "server/features/name_search.h"

#include "server/features/locations.h"

namespace inkling {

std::optional<std::vector<PlacedName>> NameSearch::run(const FeatureContext& context,
                                                       Deadline deadline) {
  if (!names_) names_ = find_(deadline);
  if (!names_) return std::nullopt;
  Locations locations(context);
  while (next_ < names_->size()) {
    NameInfo& name = (*names_)[next_++];
    const bool ends_file = next_ < names_->size() && (*names_)[next_].file != name.file;
    if (std::optional<lsp::Location> location = locations.of(name)) {
      placed_.push_back({std::move(name), std::move(*location)});
    }
    if (ends_file && deadline.has_passed()) return std::nullopt;
  }
  return std::move(placed_);
}

const FileIndex* index_to_search(const FeatureContext& context, Offset offset) {
  if (context.inner != nullptr) return nullptr;
  const FileIndex* files = context.files();
  // A document is linked only once the folder around it has been listed.
  const bool is_early = files != nullptr
                            ? !files->is_complete()
                            : context.open.is_file && links_files(&context.snapshot->language);
  if (is_early && is_seen_elsewhere(*context.snapshot, offset)) {
    context.index.resume();
    context.client.show(lsp::MessageType::kWarning,
                        "the workspace is still being indexed, so some places may be missing");
  }
  return files;
}

}  // namespace inkling
