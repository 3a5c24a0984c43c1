// The files that exports are made of, and that only Node and Emscripten can build. They lie in one
// folder, which scripts/export-kit writes:
//
//   bin/, lib/, notices/   the WebAssembly package
//   extension/             the VS Code client, and a manifest with holes
//   playground/            its pages, without the engine
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/source.h"
#include "server/system/file_system.h"

namespace inkling {

// Its methods throw std::runtime_error if a file is missing.
class ExportKit {
 public:
  ExportKit(const FileSystem& disk, std::string folder);

  bool is_there() const;
  std::string read(std::string_view path) const;
  // Adds the files directly in one of its folders, in order of name, under `destination`.
  void copy(std::string_view folder, std::string_view destination,
            std::vector<SourceFile>& files) const;

 private:
  const FileSystem& disk_;
  std::string folder_;
};

}  // namespace inkling
