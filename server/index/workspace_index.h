// Keeps a `FileIndex` equal to the workspace: its open documents, and the disk for the rest.
//
// Whatever may have changed, its path is queued and then reviewed: is the file open, to be read,
// or to be dropped? The `FileIndex` changes only in `work`, which the server calls only while no
// document is in the middle of something. So a request sees one index from start to end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/project/file_index.h"
#include "server/client/client.h"
#include "server/client/open_document.h"
#include "server/client/work_progress.h"
#include "server/index/file_reader.h"
#include "server/index/folder_tree.h"
#include "server/index/index_plan.h"
#include "server/system/progress.h"

namespace inkling {

class WorkspaceIndex {
 public:
  WorkspaceIndex(Client& client, Workspace& workspace);

  void set_import_roots(std::vector<std::string> roots);
  void note_new_roots() { catalog_generation_ = 0; }
  void note_disk(const DiskChanges& changes);
  // It was opened, or has another language now. It must be closed before it is destroyed.
  void note_open(OpenDocument& open);
  void note_edit(const OpenDocument& open);
  void note_closed(const OpenDocument& open);
  // Lets it see the other files, unless that would show errors which reading them will take back.
  void link(OpenDocument& open) const;

  // A request waits, so edits are taken in without a pause in typing.
  void hurry() { is_hurried_ = true; }
  // The user may cancel the indexing. It goes on when something needs all of it.
  void cancel_progress(const std::string& token);
  void resume();
  bool is_paused() const { return is_paused_; }

  Progress work(Deadline deadline);
  // The files, open or closed, whose errors or colours may have changed.
  std::set<std::string> take_affected();
  // The grammars that must be kept loaded for it.
  const std::set<std::string>& grammars() const { return grammars_; }

  // Null while no language links files.
  const std::shared_ptr<FileIndex>& files() const { return files_; }
  // Whether it has taken in every change that the server knows of.
  bool is_current() const;
  bool lacks_edits_beside(const OpenDocument& open) const;
  // Whether it is current but for this document, and no other has edits waiting.
  bool has_all_beside(const OpenDocument& open) const;
  // Whether it is closed, and one of those whose errors the user is shown.
  bool reports_on(const std::string& path) const;

  // Whether the index would not hold it, if nothing imported it and it were closed.
  bool is_ignored(const std::string& path) const {
    return !plan_.may_read(path) || !tree_.lists(path);
  }

  // Null if it is closed.
  OpenDocument* find_open(const std::string& path) const;
  std::string uri_of(const std::string& path) const;
  // As the user sees it.
  std::optional<std::string> read(const std::string& path) const;
  // Null unless it is a closed file of the index.
  std::shared_ptr<const Language> language_of_closed(const std::string& path) const;
  const FileSystem& disk() const { return workspace_.system.files; }

 private:
  struct ClosedFile {
    std::shared_ptr<const Language> language;
    Watch watch;
    bool is_reported = false;
  };

  bool is_plan_stale() const;
  void follow_plan();
  void restart();
  void list_folders_of_documents();
  bool is_document(const std::string& path);
  std::vector<std::string> names_in(const std::string& folder) const;

  // Each of these does one small thing, and says whether there was one to do.
  bool step();
  bool take_edit();
  bool take_wanted();
  bool review_next();
  bool take_reading();

  void review_open(OpenDocument& open);
  void review_closed(const std::string& path);
  bool takes_part(const OpenDocument& open) const;
  bool has_language_yet(const std::string& grammar);
  void drop(const std::string& path);
  void put(const std::string& path, std::shared_ptr<const FileSummary> summary);

  bool is_reading() const;
  void conclude();
  void set_complete(bool is_complete);
  Clock::Time now() const { return workspace_.system.clock.now(); }

  Client& client_;
  Workspace& workspace_;

  std::vector<std::string> import_roots_;
  // The grammars that open documents have had, and that link files.
  std::set<std::string> used_;
  IndexPlan plan_;
  // Those of imported files, where the plan has not got them.
  std::map<std::string, std::shared_ptr<const Language>> imported_languages_;
  std::set<std::string> grammars_;
  // As last followed. No generation is 0, so that asks for another look.
  std::uint64_t catalog_generation_ = 0;
  std::uint64_t library_generation_ = 0;

  FolderTree tree_;
  FileReader reader_;
  std::shared_ptr<FileIndex> files_;
  // These are by path.
  std::map<std::string, OpenDocument*> open_;
  std::map<std::string, ClosedFile> closed_;
  // The open documents whose summaries are behind, each with the time when it is due.
  std::map<std::string, Clock::Time> edited_;
  std::deque<std::string> unreviewed_;
  std::set<std::string> awaiting_language_;
  std::set<std::string> affected_;
  bool has_other_documents_ = false;
  bool has_new_imports_ = false;
  bool has_changed_ = false;
  bool is_hurried_ = false;
  bool is_paused_ = false;
  Clock::Time next_conclusion_;

  WorkProgress progress_;
  std::size_t files_read_ = 0;
  // Each is a file's name and a reason.
  std::vector<std::string> unannounced_skips_;
  std::set<std::string> skipped_;
};

}  // namespace inkling
