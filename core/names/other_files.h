// What a look-up needs of the files around its own. `FileIndex` is the one that there is.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/names/file_summary.h"

namespace inkling {

// The file from which others are seen.
struct Viewer {
  const std::string& path;
  const Grammar& grammar;
};

// True ends the search.
using FileVisit = std::function<bool(const std::string& path, const FileSummary& summary)>;

class OtherFiles {
 public:
  virtual ~OtherFiles() = default;

  // It differs after every change.
  virtual std::uint64_t version() const = 0;

  virtual std::shared_ptr<const FileSummary> summary_of(const std::string& path) const = 0;
  // The latest that were unpacked are remembered.
  virtual std::shared_ptr<const FileNames> names_of(
      const std::shared_ptr<const FileSummary>& summary) const = 0;
  virtual std::optional<std::string> find_import(const Viewer& from,
                                                 std::string_view text) const = 0;
  virtual bool shares(const Viewer& from, const Viewer& other) const = 0;
  // The files that `%share` lets it see, in order: those that offer this, or else all. It says
  // whether the search ended early.
  virtual bool for_each_shared(const Viewer& from, std::optional<NameHash> offered,
                               const FileVisit& visit) const = 0;
  // Whether a shared file that is broken, or not yet read, may define the name.
  virtual bool could_share(const Viewer& from, NameHash name) const = 0;
};

}  // namespace inkling
