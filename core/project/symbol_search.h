// Finds one symbol's definitions and uses in all files of an index, from their summaries.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/project/closed_file.h"
#include "core/project/file_queries.h"

namespace inkling {

// A copy of the index that has the snapshot in it, with what that imports.
std::shared_ptr<FileIndex> index_with(const FileIndex& index, const Snapshot& snapshot);

class SymbolSearch {
 public:
  struct Hit {
    Spot name = kNoSpot;
    NameInfo info;
    // The definition that it gives a base to.
    std::optional<NameInfo> heir;
  };

  // The name at `start` in the file must mean a symbol.
  SymbolSearch(std::shared_ptr<const FileIndex> index, const std::string& path, Offset start,
               FileProgress progress);

  // Whether it has finished.
  bool run(Deadline deadline);
  // In order of file and place.
  const std::vector<Hit>& hits() const { return hits_; }

 private:
  // A symbol, or one file's part of it.
  using Part = std::pair<std::string, Spot>;
  // The names of a file that mean one merged symbol with the right path, and the parts they see.
  struct Group {
    std::vector<Part> parts;
    std::vector<Hit> hits;
  };

  static std::string merged_name(Resolver& resolver, Meaning meaning);
  void search(const std::string& path);
  void join_groups();

  std::shared_ptr<const FileIndex> index_;
  FileProgress progress_;
  std::string text_;
  std::set<Part> parts_;
  // Its kind and path, if other files can add to it.
  std::string merged_name_;
  // A package is one symbol even in files that do not see each other.
  bool is_package_ = false;
  std::vector<std::string> paths_;
  std::size_t searched_ = 0;
  std::vector<Group> groups_;
  std::vector<Hit> hits_;
};

}  // namespace inkling
