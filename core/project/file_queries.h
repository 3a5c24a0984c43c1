// The queries that go through many files. Each takes the snapshot of a document that is linked to
// the index, and works on a copy of the index with that snapshot in it. So the index may change,
// and the document too, between the slices of those that give places in many files.
//
// Ranges are bytes in the text that a file's summary was made from.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/analysis/names.h"
#include "core/project/file_index.h"

namespace inkling {

// Called after each file.
using FileProgress = std::function<void(std::size_t done, std::size_t total)>;

// The files that may use the symbol there, this one included, in order.
std::vector<std::string> find_possible_users(const FileIndex& index, const Snapshot& snapshot,
                                             Offset offset);

// As `find_references` and `find_subtypes`, in order of file. `NameInfo::file` is always set.
Sliced<std::vector<NameInfo>> find_references_in_files(const FileIndex& index,
                                                       const Snapshot& snapshot, Offset offset,
                                                       FileProgress progress = {});
Sliced<std::vector<NameInfo>> find_subtypes_in_files(const FileIndex& index,
                                                     const Snapshot& snapshot, Offset offset,
                                                     FileProgress progress = {});

struct WorkspaceSymbol {
  std::string file;
  Range range;
  std::string text;
  // The path of what it is a member of, or nothing.
  std::string container;
  std::string kind;
  TokenClass token_class;
};

// The definitions outside any `scope`, in the workspace's files, whose names have the letters of
// `query` in order and in any case. The best come first.
Sliced<std::vector<WorkspaceSymbol>> find_workspace_symbols(const FileIndex& index,
                                                            const std::string& query,
                                                            std::size_t limit);

}  // namespace inkling
