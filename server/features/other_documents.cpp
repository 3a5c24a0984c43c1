#include "server/features/other_documents.h"

#include <chrono>

#include "server/features/locations.h"

namespace inkling {

Document OtherDocuments::load(const std::string& path) const {
  if (const Prelude* prelude = find_prelude(context_, path)) {
    const InnerText* inner = context_.inner;
    return Document(prelude->text,
                    inner != nullptr ? inner->language : context_.open.document.language());
  }
  const OpenDocument* open = context_.index.find_open(path);
  return Document(
      context_.index.read(path).value_or(""),
      open != nullptr ? open->document.language() : context_.index.language_of_closed(path));
}

std::optional<Snapshot> OtherDocuments::snapshot_of(const std::string& path, bool needs_names) {
  if (path.empty() || path == context_.open.path) return context_.snapshot;
  OpenDocument* open = find_prelude(context_, path) ? nullptr : context_.index.find_open(path);
  if (open != nullptr && open->document.is_current()) return open->document.snapshot();
  auto found = loaded_.find(path);
  if (found == loaded_.end()) found = loaded_.emplace(path, load(path)).first;
  Document& document = found->second;
  if (!document.language()) return std::nullopt;
  if (needs_names) document.index_names();
  while (!document.snapshot()) document.advance(Deadline::after(std::chrono::microseconds(100)));
  return document.snapshot();
}

}  // namespace inkling
