#include "core/project/imports.h"

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/text/quote.h"
#include "server/features/features.h"
#include "server/features/file_edits.h"
#include "server/grammars/bundled.h"
#include "server/system/path.h"

namespace inkling {
namespace {

class MoveAnswer {
 public:
  explicit MoveAnswer(lsp::RenameFilesParams params) : params_(std::move(params)) {}

  // An error would not stop the move, and few editors would show it.
  bool operator()(const WorkspaceContext& context, const Reply& reply, Deadline deadline) {
    if (!mends_) mends_ = find_mends(context.index);
    std::optional<std::string> refusal;
    if (context.index.files() && !context.index.files()->is_complete()) {
      refusal = "The workspace is not indexed yet.";
    }
    while (!refusal && next_ < mends_->edits.size()) {
      refusal = add_next_file(context);
      if (!refusal && deadline.has_passed()) return false;
    }
    if (refusal) {
      context.client.show(lsp::MessageType::kWarning, "no import was updated. " + *refusal);
    } else if (const std::vector<std::string>& broken = mends_->broken_files; !broken.empty()) {
      context.client.show(
          lsp::MessageType::kWarning,
          "no import can name the new place, so one is left broken in " +
              in_quotes(file_name_of(broken.front())) +
              (broken.size() > 1 ? " and " + std::to_string(broken.size() - 1) + " more" : ""));
    }
    refusal || mends_->edits.empty() ? reply.send_null() : reply.send(edits_.take(context.client));
    return true;
  }

 private:
  ImportMends find_mends(const WorkspaceIndex& index) const {
    if (!index.files()) return {};
    std::vector<FileMove> moves;
    for (const auto& [old_uri, new_uri] : params_.files) {
      const std::optional<std::string> from = index.disk().path_of(old_uri);
      const std::optional<std::string> to = index.disk().path_of(new_uri);
      if (from && to) moves.push_back({*from, *to});
    }
    return mend_imports(*index.files(), moves);
  }

  std::optional<std::string> add_next_file(const WorkspaceContext& context) {
    const std::string& path = mends_->edits[next_].file;
    std::vector<FileEdits::Replacement> replacements;
    for (; next_ < mends_->edits.size() && mends_->edits[next_].file == path; ++next_) {
      replacements.push_back({mends_->edits[next_].range, mends_->edits[next_].text});
    }
    return edits_.add(context, path, replacements);
  }

  lsp::RenameFilesParams params_;
  std::optional<ImportMends> mends_;
  std::size_t next_ = 0;
  FileEdits edits_;
};

}  // namespace

std::vector<lsp::DocumentLink> document_links(const FeatureContext& context,
                                              const lsp::DocumentParams& /*params*/) {
  std::vector<lsp::DocumentLink> links;
  if (!context.snapshot || !context.open.index) return links;
  Positions positions = context.open.positions();
  for (const auto& [range, file] : find_imports(*context.snapshot)) {
    if (!file || is_bundled_path(*file)) continue;
    links.push_back({positions.to_lsp(range), context.index.uri_of(*file)});
  }
  return links;
}

WorkspaceJob imports_after_moves(const lsp::RenameFilesParams& params) {
  return MoveAnswer(params);
}

}  // namespace inkling
