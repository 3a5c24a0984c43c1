// The files that the look-ups from one file have reached so far. Each has a number and a resolver
// of its own. The first is the *home* file. It stands in for its own summary, so an import that
// leads back to it sees it as it is now.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/names/neighbours.h"
#include "core/names/other_files.h"

namespace inkling {

class Resolver;

using FileNumber = std::uint32_t;
inline constexpr FileNumber kHomeFile = 0;
// What an import leads to if there is no such file, and if nothing is known of it.
inline constexpr FileNumber kMissingFile = UINT32_MAX;
inline constexpr FileNumber kUnreadFile = kMissingFile - 1;

// With `/` between its names. It is empty if one of them is missing.
std::string text_of_import(const Neighbours& near, const NameTable& table, const EventList& events,
                           Spot open);

// The files whose names the imports of one scope bring in.
struct ImportedFiles {
  std::vector<FileNumber> files;
  // Some import leads nowhere, so any name could be there.
  bool has_gap = false;
};

class FileLinks {
 public:
  explicit FileLinks(Resolver& home);
  ~FileLinks();

  // With null, nothing is known of any other file.
  void link(const OtherFiles* others, std::string path);
  // Call it when the home file or the others change.
  void forget();

  const OtherFiles* others() const { return others_; }
  // The others have changed since `forget`.
  bool is_stale() const { return others_ != nullptr && others_->version() != version_; }

  // Roughly, for the files that it has reached.
  std::size_t bytes_held() const { return bytes_held_; }

  Resolver& resolver(FileNumber file) const { return *resolvers_[file]; }
  const std::string& path(FileNumber file) const { return files_[file].path; }
  // These two are null for the home file.
  const FileSummary* summary(FileNumber file) const { return files_[file].summary.get(); }
  const FileNames* names(FileNumber file) const { return files_[file].names.get(); }

  // It is `kUnreadFile` for one that has no summary.
  FileNumber reach(const std::string& path);
  // Where the import with this region leads.
  FileNumber target_of(FileNumber file, Spot open);
  // With the files that those export, and so on.
  const ImportedFiles& imported_into(FileNumber file, Spot scope);
  // Only through the imports that are marked `export`.
  const ImportedFiles& exported_by(FileNumber file);
  const ImportedFiles& preludes_of(FileNumber file);

 private:
  struct File {
    std::string path;
    std::shared_ptr<const FileSummary> summary;
    std::shared_ptr<const FileNames> names;
    std::unique_ptr<Resolver> resolver;
    std::unordered_map<Spot, FileNumber> targets;
    // By scope, the regions of the imports that bring in every name.
    std::optional<std::map<Spot, std::vector<Spot>>> imports;
    std::unordered_map<Spot, ImportedFiles> imported;
    std::optional<ImportedFiles> exported;
    std::optional<ImportedFiles> preludes;
  };

  const std::vector<Spot>& imports_in(FileNumber file, Spot scope);
  ImportedFiles follow_imports(FileNumber file, Spot scope, bool only_exported);

  const OtherFiles* others_ = nullptr;
  std::uint64_t version_ = 0;
  std::size_t bytes_held_ = 0;
  std::deque<File> files_;
  // As `files_`, for speed.
  std::vector<Resolver*> resolvers_;
  std::unordered_map<std::string, FileNumber> numbers_;
};

}  // namespace inkling
