#include "core/document/rename.h"

#include <optional>
#include <string>
#include <utility>

#include "server/features/features.h"
#include "server/features/grammar_names.h"
#include "server/features/locations.h"

namespace inkling {
namespace {

RenamedPlaces locate_renaming(const FeatureContext& context, Renaming renaming) {
  Locations locations(context);
  RenamedPlaces renamed{.refusal = std::move(renaming.refusal)};
  for (const Range place : renaming.places) renamed.places.push_back(locations.of(place));
  return renamed;
}

// With its version, the client rejects an edit of a document that has changed since.
lsp::WorkspaceEdit edit_for(const FeatureContext& context, const RenamedPlaces& renamed,
                            const std::string& new_name) {
  lsp::WorkspaceEdit edit{.has_versions = context.client.capabilities.document_changes};
  for (const auto& [uri, range] : renamed.places) {
    lsp::DocumentEdits& document = edit.documents[uri];
    if (uri == context.open.uri) document.version = context.open.version;
    document.edits.push_back({range, new_name});
  }
  return edit;
}

// Editors show an error's message to the user. True if there was one to send.
bool send_refusal(const RenamedPlaces& renamed, const Reply& reply) {
  if (renamed.refusal) reply.fail({ErrorCode::kRequestFailed, *renamed.refusal});
  return renamed.refusal.has_value();
}

class RenameAnswer {
 public:
  explicit RenameAnswer(lsp::RenameParams params) : params_(std::move(params)) {}

  bool operator()(const FeatureContext& context, const Reply& reply, Deadline deadline) {
    if (!context.snapshot && !context.open.is_grammar) {
      reply.send_null();
      return true;
    }
    const std::optional<RenamedPlaces> renamed = find(context, deadline);
    if (!renamed) return false;
    if (!send_refusal(*renamed, reply)) reply.send(edit_for(context, *renamed, params_.new_name));
    return true;
  }

 private:
  std::optional<RenamedPlaces> find(const FeatureContext& context, Deadline deadline) {
    const Offset offset = context.open.positions().to_bytes(params_.position);
    if (context.open.is_grammar) return renamed_in_grammar(context, offset, params_.new_name);
    if (!rename_) rename_ = rename_symbol_in_slices(*context.snapshot, offset, params_.new_name);
    std::optional<Renaming> renaming = rename_(deadline);
    if (!renaming) return std::nullopt;
    return locate_renaming(context, std::move(*renaming));
  }

  lsp::RenameParams params_;
  Sliced<Renaming> rename_;
};

}  // namespace

Job range_to_rename(const lsp::PositionParams& params) {
  return [position = params.position](const FeatureContext& context, const Reply& reply, Deadline) {
    if (!context.snapshot && !context.open.is_grammar) {
      reply.send_null();
      return true;
    }
    const Offset offset = context.open.positions().to_bytes(position);
    const RenamedPlaces own =
        context.open.is_grammar
            ? prepare_rename_in_grammar(context, offset)
            : locate_renaming(context, prepare_rename(*context.snapshot, offset));
    if (!send_refusal(own, reply)) reply.send(own.places.front().range);
    return true;
  };
}

Job rename_edits(const lsp::RenameParams& params) {
  return RenameAnswer(params);
}

}  // namespace inkling
