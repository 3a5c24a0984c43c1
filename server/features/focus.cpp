// Which text a request is about: the document, a text that it embeds, or none.
#include <memory>
#include <utility>

#include "core/analysis/candidates.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/names.h"
#include "server/features/features.h"

namespace inkling {
namespace {

std::shared_ptr<const InnerText> inner_text_at(const FeatureContext& context,
                                               lsp::Position position) {
  if (!context.snapshot || context.snapshot->inner == nullptr) return nullptr;
  const Snapshot& host = *context.snapshot;
  const Offset offset = context.positions().to_bytes(position);
  // The host's own word may touch the text, as `$name` touches the prose after it.
  if (name_at(host, offset) || (host.caret == offset && being_typed(host))) return nullptr;
  std::optional<InnerText> inner = find_inner_text(host, offset);
  return inner ? std::make_shared<const InnerText>(std::move(*inner)) : nullptr;
}

}  // namespace

Job unless_markdown(Job job) {
  return
      [job = std::move(job)](const FeatureContext& context, const Reply& reply, Deadline deadline) {
        if (!context.open.is_markdown()) return job(context, reply, deadline);
        return job({context.open, context.client, context.library, context.index, std::nullopt},
                   reply, deadline);
      };
}

Job at_position(lsp::Position position, Job job) {
  return [position, job = std::move(job), inner = std::shared_ptr<const InnerText>(),
          has_looked = false](const FeatureContext& context, const Reply& reply,
                              Deadline deadline) mutable {
    if (!std::exchange(has_looked, true)) {
      inner = inner_text_at(context, position);
      if (!inner) job = unless_markdown(std::move(job));
    }
    if (!inner) return job(context, reply, deadline);
    return job({context.open, context.client, context.library, context.index, inner->snapshot,
                inner.get()},
               reply, deadline);
  };
}

}  // namespace inkling
