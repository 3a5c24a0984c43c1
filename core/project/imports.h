// What an editor does with imports: follow, complete, add and mend them. Each snapshot is that of a
// document that is linked to the index.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/names.h"
#include "core/analysis/problems.h"
#include "core/project/file_index.h"

namespace inkling {

struct ImportLink {
  // The whole path, without quotes.
  Range range;
  std::optional<std::string> file;

  bool operator==(const ImportLink&) const = default;
};

// In order.
std::vector<ImportLink> find_imports(const Snapshot& snapshot);

struct ImportPaths {
  struct Choice {
    std::string text;
    bool is_folder = false;

    auto operator<=>(const Choice&) const = default;
  };

  // What was typed of the path's last part. It ends at the offset asked about.
  Range typed;
  // Each can replace it, in order. A folder's text has no separator at its end.
  std::vector<Choice> choices;
};

// Nothing unless the offset is in an import's path.
std::optional<ImportPaths> complete_import_path(const FileIndex& index, const Snapshot& snapshot,
                                                Offset offset);

// A name that the document does not see, and the import that would bring it in.
struct ImportOffer {
  std::string name;
  std::string kind;
  TokenClass token_class;
  std::string file;
  // On one line, such as `import "a/b.proto";`.
  std::string statement;
  // The statement with its line end, and where it goes.
  Insertion insertion;
};

// For the unknown name at the offset. Each was tried on a copy of the document, and mends it.
std::vector<ImportOffer> find_import_fixes(const FileIndex& index, const Snapshot& snapshot,
                                           Offset offset);
// For the names that start with what is typed before the offset, if that is not empty. The name
// replaces `VisibleNames::typed`.
std::vector<ImportOffer> find_importable_names(const FileIndex& index, const Snapshot& snapshot,
                                               Offset offset, std::size_t limit = 50);

struct FileMove {
  // Two files, or two folders.
  std::string from;
  std::string to;
};

struct ImportEdit {
  // Where it is before the moves. The range is in the text that its summary was made from.
  std::string file;
  Range range;
  std::string text;

  bool operator==(const ImportEdit&) const = default;
};

struct ImportMends {
  // In order of file and place.
  std::vector<ImportEdit> edits;
  // The files with an import that no text could mend, in order.
  std::vector<std::string> broken_files;
};

// What keeps each import leading to the same file. Call it before the index hears of the moves.
ImportMends mend_imports(const FileIndex& index, const std::vector<FileMove>& moves);

}  // namespace inkling
