// The one place where a range of some file becomes a location that the client can open.
#pragma once

#include <map>
#include <string>

#include "core/analysis/names.h"
#include "core/grammar/source.h"
#include "server/features/features.h"

namespace inkling {

// Ranges in ascending order convert fastest.
class Locations {
 public:
  explicit Locations(const FeatureContext& context)
      : context_(context), positions_(context.open.positions()) {}

  // In the document that was asked about.
  lsp::Location of(Range range) { return {context_.open.uri, positions_.to_lsp(range)}; }
  // In any file, whether it is open or not.
  lsp::Location of(const SourceFile& file, Range range);
  lsp::Location of(const NameInfo& name) { return of(name.range); }

 private:
  const FeatureContext& context_;
  Positions positions_;
  // By path.
  std::map<std::string, Text> texts_;
};

}  // namespace inkling
