#include "core/document/rename.h"

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/parser/parser.h"
#include "core/project/file_queries.h"
#include "core/project/rename_in_files.h"
#include "core/text/quote.h"
#include "server/features/features.h"
#include "server/features/file_edits.h"
#include "server/features/grammar_names.h"
#include "server/features/locations.h"
#include "server/system/path.h"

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

// A use in a file that is not taken in yet would be left behind.
std::optional<std::string> refusal_for_now(const FeatureContext& context, Offset offset) {
  if (!context.snapshot || !context.open.is_file || context.inner != nullptr) return std::nullopt;
  if (context.files() == nullptr && !links_files(&context.snapshot->language)) return std::nullopt;
  if (context.index.has_all_beside(context.open)) return std::nullopt;
  if (!is_seen_elsewhere(*context.snapshot, offset)) return std::nullopt;
  context.index.resume();
  return "The workspace is still being indexed. Try again in a moment.";
}

std::optional<std::string> refusal_in_inner_text(const InnerText& inner, const Renaming& renaming,
                                                 const std::string& new_name) {
  const Snapshot& text = inner.snapshot;
  if (renaming.refusal && inner.has_hole_in({0, text.text.size()}) && text.parser != nullptr &&
      text.parser->tree().errors(0).total > 0) {
    return "Parts of this text are not known, so not every use can be found.";
  }
  for (const Range place : renaming.places) {
    if (inner.has_hole_in(place)) return "A use touches a part of this text that is not known.";
    if (!inner.can_write(place, new_name)) {
      return in_quotes(new_name) + " would break the token around this text.";
    }
  }
  return std::nullopt;
}

class RenameInFilesAnswer {
 public:
  explicit RenameInFilesAnswer(lsp::RenameParams params) : params_(std::move(params)) {}

  bool operator()(const FeatureContext& context, const Reply& reply, Deadline deadline) {
    const Offset offset = context.positions().to_bytes(params_.position);
    if (!rename_) {
      rename_ = rename_in_files(*context.files(), *context.snapshot, offset, params_.new_name);
    }
    if (!renaming_) {
      renaming_ = rename_(deadline);
      if (!renaming_) return false;
      if (!renaming_->refusal) renaming_->refusal = why_users_are_missed(context, offset);
    }
    std::optional<std::string> refusal = renaming_->refusal;
    while (!refusal && next_ < renaming_->files.size()) {
      refusal = add(context, renaming_->files[next_++]);
      if (!refusal && deadline.has_passed()) return false;
    }
    // Other files may have changed meanwhile.
    if (!refusal) refusal = refusal_for_now(context, offset);
    if (!send_refusal({.refusal = refusal}, reply)) reply.send(edits_.take(context.client));
    return true;
  }

 private:
  // The index knows files by their paths, and of ignored ones only those that are imported.
  std::optional<std::string> why_users_are_missed(const FeatureContext& context,
                                                  Offset offset) const {
    const WorkspaceIndex& index = context.index;
    std::set<std::string> paths;
    std::set<std::string> real_paths;
    for (const FileRenaming::File& file : renaming_->files) {
      if (file.path != context.open.path && index.is_ignored(file.path)) {
        return in_quotes(file_name_of(file.path)) +
               " is indexed only because it is imported, so not every use can be found.";
      }
      paths.insert(file.path);
      real_paths.insert(index.disk().real_path(file.path));
    }
    for (const std::string& path :
         find_possible_users(*context.files(), *context.snapshot, offset)) {
      if (!paths.contains(path) && !context.files()->importers_of(path).empty() &&
          real_paths.contains(index.disk().real_path(path))) {
        return in_quotes(file_name_of(path)) + " is in the workspace twice, through a link.";
      }
    }
    return std::nullopt;
  }

  std::optional<std::string> add(const FeatureContext& context, const FileRenaming::File& file) {
    std::vector<FileEdits::Replacement> replacements;
    replacements.reserve(file.places.size());
    for (const Range place : file.places) replacements.push_back({place, params_.new_name});
    return edits_.add({context.client, context.index}, file.path, replacements, &context.open);
  }

  lsp::RenameParams params_;
  Sliced<FileRenaming> rename_;
  std::optional<FileRenaming> renaming_;
  std::size_t next_ = 0;
  FileEdits edits_;
};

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
    const Offset offset = context.positions().to_bytes(params_.position);
    if (context.open.is_grammar) return renamed_in_grammar(context, offset, params_.new_name);
    if (!rename_) rename_ = rename_symbol_in_slices(*context.snapshot, offset, params_.new_name);
    std::optional<Renaming> renaming = rename_(deadline);
    if (!renaming) return std::nullopt;
    if (context.inner != nullptr) {
      if (auto refusal = refusal_in_inner_text(*context.inner, *renaming, params_.new_name)) {
        renaming->refusal = std::move(refusal);
      }
    }
    return locate_renaming(context, std::move(*renaming));
  }

  lsp::RenameParams params_;
  Sliced<Renaming> rename_;
};

RenamedPlaces place_to_rename(const FeatureContext& context, Offset offset) {
  if (context.open.is_grammar) return prepare_rename_in_grammar(context, offset);
  if (auto refusal = refusal_for_now(context, offset)) return {.refusal = std::move(refusal)};
  const FileIndex* files = context.files();
  return locate_renaming(context, files != nullptr
                                      ? prepare_rename_in_files(*files, *context.snapshot, offset)
                                      : prepare_rename(*context.snapshot, offset));
}

}  // namespace

Job range_to_rename(const lsp::PositionParams& params) {
  return [position = params.position](const FeatureContext& context, const Reply& reply, Deadline) {
    if (!context.snapshot && !context.open.is_grammar) {
      reply.send_null();
      return true;
    }
    const Offset offset = context.positions().to_bytes(position);
    const RenamedPlaces own = place_to_rename(context, offset);
    if (!send_refusal(own, reply)) reply.send(own.places.front().range);
    return true;
  };
}

Job rename_edits(const lsp::RenameParams& params) {
  return [params, answer = Job()](const FeatureContext& context, const Reply& reply,
                                  Deadline deadline) mutable {
    if (!answer) {
      const Offset offset = context.positions().to_bytes(params.position);
      if (send_refusal({.refusal = refusal_for_now(context, offset)}, reply)) return true;
      const bool is_linked = context.files() != nullptr && context.snapshot;
      answer = is_linked ? Job(RenameInFilesAnswer(params)) : Job(RenameAnswer(params));
    }
    return answer(context, reply, deadline);
  };
}

}  // namespace inkling
