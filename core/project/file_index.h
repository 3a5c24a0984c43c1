// The summaries of many files, and the links between them.
//
//   FileIndex index(host, {.workspaces = {"/work"}});
//   index.put("/work/a.proto", summarize(text, language));
//   for (const std::string& path : index.take_wanted()) ...    // Summarize and put these too.
//   for (const std::string& path : index.take_affected()) ...  // Their errors may differ now.
//   document.link(&index, "/work/b.proto");                    // Its queries now see other files.
//
// Paths are absolute, with `/` between their names and no `.` or `..`. Many threads may read an
// index at once, through its const methods or linked documents, while none changes it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/names/other_files.h"

namespace inkling {

// All that the index has of a file system. They are called on the threads that use the index.
struct FileHost {
  // Whether it is a regular file that some language claims. Only those can be imported.
  std::function<bool(const std::string& path)> is_document;
  // The names in a folder, in any order. That of a folder ends in `/`. Only completion calls it.
  std::function<std::vector<std::string>(const std::string& folder)> list;
  // A file's text as the user sees it, unsaved edits included. Only a rename calls it.
  std::function<std::optional<std::string>(const std::string& path)> read;
  // A path of Windows in the case that the disk has it in, so that an import may have any other.
  std::function<std::string(const std::string& path)> spell;
};

struct SearchFolders {
  // Imports are looked for up to these, `%share workspace` reaches through them, and a rename may
  // edit what is in them. For a file in none of them, its own folder is the workspace.
  std::vector<std::string> workspaces;
  std::vector<std::string> import_roots;

  bool operator==(const SearchFolders&) const = default;
};

class FileIndex final : public OtherFiles {
 public:
  FileIndex(FileHost host, SearchFolders folders);
  // A copy shares the summaries, and then changes on its own.
  FileIndex(const FileIndex& other);
  FileIndex& operator=(const FileIndex&) = delete;
  ~FileIndex() override;

  const FileHost& host() const;
  const SearchFolders& folders() const;
  void set_folders(SearchFolders folders);
  // While files are still to be put, a name that `%share` could explain is silent, and a rename
  // that leaves its file is refused. It is complete at first.
  void set_complete(bool is_complete);
  bool is_complete() const;

  // Adds a file or replaces it. A null summary is for a file that is there but cannot be read: an
  // import of it is no error, and silences what it might explain.
  void put(const std::string& path, std::shared_ptr<const FileSummary> summary);
  // Reads the language's preludes, as `put` does for that of each summary.
  void note_language(const std::shared_ptr<const Language>& language);
  // Also call it for a file that was never put, when `is_document` may give another answer for it.
  void remove(const std::string& path);

  // The files that are imported but have not been put, in order. Each is given once.
  std::vector<std::string> take_wanted();
  // The files whose names may mean something else since the last call, in order: those that are
  // new or whose imports lead elsewhere, and those that see a file which offers something else.
  // A file is not affected by its own edit. Call `Document::recheck_names` for the open ones.
  std::vector<std::string> take_affected();

  bool contains(const std::string& path) const;
  // In order.
  std::vector<std::string> paths() const;
  // The files that define or use a name spelt so, in any case, in order. A few may not.
  std::vector<std::string> files_mentioning(std::string_view name) const;
  // The files with an import that leads to this one, in order.
  std::vector<std::string> importers_of(const std::string& path) const;
  bool is_in_workspace(const std::string& path) const;
  // The outermost that holds the file, or else its own folder.
  std::string workspace_of(const std::string& path) const;
  bool is_prelude(const std::string& path) const;
  // The folders in which a file's imports are looked for, in order.
  std::vector<std::string> import_folders(const std::string& path) const;

  std::uint64_t version() const override;
  // Null if it was not put, or cannot be read.
  std::shared_ptr<const FileSummary> summary_of(const std::string& path) const override;
  std::shared_ptr<const FileNames> names_of(
      const std::shared_ptr<const FileSummary>& summary) const override;
  std::optional<std::string> find_import(const Viewer& from, std::string_view text) const override;
  bool shares(const Viewer& from, const Viewer& other) const override;
  bool for_each_shared(const Viewer& from, std::optional<NameHash> offered,
                       const FileVisit& visit) const override;
  bool could_share(const Viewer& from, NameHash name) const override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace inkling
