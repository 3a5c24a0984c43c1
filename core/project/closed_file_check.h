// Says which files of an index have errors, with no text and no parsing.
//
// Files that are checked in a row mostly look into the same others. So what one check has unpacked
// and worked out is kept for the next, up to a limit. Each thread needs its own.
#pragma once

#include <memory>
#include <string>

#include "core/project/file_index.h"

namespace inkling {

class ClosedFileCheck {
 public:
  // The index must outlive it, and may change between calls.
  explicit ClosedFileCheck(const FileIndex& index);
  ~ClosedFileCheck();

  // Whether opening the file would show any error or warning.
  bool may_have_problems(const std::string& path);

 private:
  struct Visitor;

  const FileIndex& index_;
  std::unique_ptr<Visitor> visitor_;
};

}  // namespace inkling
