// What an index is built from, apart from the files themselves. When it changes, indexing starts
// again.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "core/project/file_index.h"
#include "server/workspace/workspace.h"

namespace inkling {

struct IndexPlan {
  // The languages whose files are read, by grammar. One that is not loaded is null.
  std::map<std::string, std::shared_ptr<const Language>> languages;
  std::vector<GrammarClaim> their_claims;
  // These decide which language a file has, and whether it can be imported.
  std::vector<GrammarClaim> all_claims;
  SearchFolders folders;

  // A quick test. Another grammar may still come first.
  bool may_read(const std::string& path) const;
  bool operator==(const IndexPlan&) const = default;
};

bool links_files(const Language* language);

// A language is read if it links files and its grammar is in `used`, is given or lies in the
// workspace; or if such a language shares its names.
IndexPlan plan_index(Workspace& workspace, const std::set<std::string>& used,
                     const std::vector<std::string>& import_roots);

}  // namespace inkling
