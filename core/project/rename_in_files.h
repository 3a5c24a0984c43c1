// Renames a symbol in every file, or refuses. The edits are tried on a copy of the index, and are
// given only if each file reads as before and every name means what it did.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/document/rename.h"
#include "core/project/file_queries.h"

namespace inkling {

struct FileRenaming {
  struct File {
    std::string path;
    // The new name replaces each. They are in order, in the text that `FileHost::read` gave.
    std::vector<Range> places;
  };

  // In order of path.
  std::vector<File> files;
  // Why nothing may change, as one sentence for the user. Then there are no files.
  std::optional<std::string> refusal;
};

// These take any symbol of a linked document. One that no other file can see goes to
// document/rename.h, and then the document must not change between slices.
Renaming prepare_rename_in_files(const FileIndex& index, const Snapshot& snapshot, Offset offset);
Sliced<FileRenaming> rename_in_files(const FileIndex& index, const Snapshot& snapshot,
                                     Offset offset, const std::string& new_name,
                                     FileProgress progress = {});

}  // namespace inkling
