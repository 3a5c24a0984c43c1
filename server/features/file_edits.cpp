#include "server/features/file_edits.h"

#include <algorithm>
#include <utility>

#include "core/text/quote.h"
#include "server/system/path.h"

namespace inkling {
namespace {

// For a file in no workspace folder, its own folder is the workspace.
bool leads_out_of_workspace(const WorkspaceIndex& index, const std::string& path,
                            const std::string& real_path) {
  const auto holds_it = [&](const std::string& folder) {
    return is_at_or_below(real_path, index.disk().real_path(folder));
  };
  return real_path != path && !holds_it(folder_of(path)) &&
         std::ranges::none_of(index.files()->folders().workspaces, holds_it);
}

}  // namespace

std::optional<std::string> FileEdits::add(const WorkspaceContext& context, const std::string& path,
                                          const std::vector<Replacement>& replacements,
                                          const OpenDocument* asked) {
  const WorkspaceIndex& index = context.index;
  const std::string name = in_quotes(file_name_of(path));
  const bool is_asked = asked != nullptr && asked->path == path;
  const OpenDocument* open = is_asked ? asked : index.find_open(path);
  const std::optional<std::string> text =
      is_asked ? asked->document.text().str() : index.read(path);
  const std::string real_path = index.disk().real_path(path);
  if (!is_asked) {
    const auto summary = index.files() ? index.files()->summary_of(path) : nullptr;
    if (!text || !summary || !summary->is_of(*text) ||
        (open != nullptr && open->queued_edits > 0)) {
      return name + " has just changed. Try again.";
    }
    if (leads_out_of_workspace(index, path, real_path)) {
      return name + " is a link to a file outside the workspace.";
    }
  }
  const auto [earlier, is_new] = added_.try_emplace(real_path, replacements);
  if (!is_new) {
    if (open == nullptr && earlier->second == replacements) return std::nullopt;
    return name + " is in the workspace twice, through a link.";
  }
  const Text lines(*text);
  Positions positions(lines, context.client.encoding);
  lsp::DocumentEdits& document = edit_.documents[open != nullptr ? open->uri : index.uri_of(path)];
  if (open != nullptr && open == index.find_open(path)) document.version = open->version;
  for (const Replacement& each : earlier->second) {
    document.edits.push_back({positions.to_lsp(each.range), each.text});
  }
  return std::nullopt;
}

lsp::WorkspaceEdit FileEdits::take(const Client& client) {
  edit_.has_versions = client.capabilities.document_changes;
  return std::move(edit_);
}

}  // namespace inkling
