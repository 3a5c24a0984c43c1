// A search for names in one file or many, and the placing of what it finds, both in slices.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "core/analysis/names.h"
#include "server/features/features.h"

namespace inkling {

struct PlacedName {
  NameInfo name;
  lsp::Location location;
};

class NameSearch {
 public:
  explicit NameSearch(Sliced<std::vector<NameInfo>> find) : find_(std::move(find)) {}

  // Nothing until it has finished.
  std::optional<std::vector<PlacedName>> run(const FeatureContext& context, Deadline deadline);

 private:
  Sliced<std::vector<NameInfo>> find_;
  std::optional<std::vector<NameInfo>> names_;
  std::size_t next_ = 0;
  std::vector<PlacedName> placed_;
};

// The index to search, if the document is linked. The user is told if it lacks files.
const FileIndex* index_to_search(const FeatureContext& context, Offset offset);

}  // namespace inkling
