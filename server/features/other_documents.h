// The files that hold definitions, opened for the length of one request to show what they say.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/document/document.h"
#include "server/features/features.h"

namespace inkling {

class OtherDocuments {
 public:
  explicit OtherDocuments(const FeatureContext& context) : context_(context) {}

  // An empty path is the document that was asked about. Any other has only its tokens.
  std::optional<Snapshot> tokens_of(const std::string& path) { return snapshot_of(path, false); }
  std::optional<Snapshot> names_of(const std::string& path) { return snapshot_of(path, true); }

 private:
  std::optional<Snapshot> snapshot_of(const std::string& path, bool needs_names);
  Document load(const std::string& path) const;

  const FeatureContext& context_;
  std::map<std::string, Document> loaded_;
};

}  // namespace inkling
