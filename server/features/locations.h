// The one place where a range of some file becomes a location that the client can open.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/analysis/names.h"
#include "core/grammar/source.h"
#include "server/features/features.h"

namespace inkling {

// For the files of the index. It keeps the text of the last closed one, so go file by file.
class FileLocations {
 public:
  // Nothing if the file cannot be read.
  std::optional<lsp::Location> of(const WorkspaceContext& context, const std::string& path,
                                  Range range);

 private:
  std::string path_;
  std::shared_ptr<const Text> text_;
};

// Ranges in ascending order convert fastest.
class Locations {
 public:
  explicit Locations(const FeatureContext& context)
      : context_(context), positions_(context.positions()) {}

  // In the document that was asked about.
  lsp::Location of(Range range) { return {context_.open.uri, positions_.to_lsp(range)}; }
  // In a file of a grammar, whether it is open or not.
  lsp::Location of(const SourceFile& file, Range range);
  // Nothing for a place that the client cannot open, as in a bundled prelude.
  std::optional<lsp::Location> of(const NameInfo& name);

 private:
  const FeatureContext& context_;
  Positions positions_;
  // By path.
  std::map<std::string, Text> texts_;
  FileLocations others_;
};

// The prelude of the document's language with this path, or null.
const Prelude* find_prelude(const FeatureContext& context, const std::string& path);

}  // namespace inkling
