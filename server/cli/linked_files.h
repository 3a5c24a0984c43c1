// The files of `check`, `format` and `names`: those that are named, those in the folders that are
// named, and an index of them with all that they import or share.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "core/document/document.h"
#include "core/project/file_index.h"
#include "server/cli/commands.h"
#include "server/cli/jobs.h"

namespace inkling::cli {

struct LinkedFile {
  // As it is printed.
  const std::string& name;
  // Null only for a file that `needs_language` turned down.
  const std::shared_ptr<const Language>& language;
  // With the folders' files in the place of the folders.
  const Options& options;
  // Its place among those.
  std::size_t index;
  // Both are cheap to call once. The first may save the second.
  std::function<bool()> may_have_problems;
  std::function<Document(Report&)> analyse;
  // Instead of `analyse`.
  std::function<std::string()> read;
};

struct FileSelection {
  // Of the files that are named. Without it, all do.
  std::function<bool(const std::string& path)> needs_language;
  // Of the files in folders. Without it, all are taken that a grammar claims.
  std::function<bool(const Language&)> is_wanted;
  // No index is made, and a file that has several names is taken once.
  bool is_for_rewriting = false;
};

Exit for_each_linked_file(const Options& options, const FileSelection& selection,
                          const std::function<Exit(const LinkedFile&, Report&)>& job);

}  // namespace inkling::cli
