#include "server/index/workspace_index.h"

#include <algorithm>
#include <chrono>
#include <functional>
#include <utility>

#include "protocol/log.h"
#include "protocol/uri.h"
#include "server/grammars/bundled.h"
#include "server/system/path.h"

namespace inkling {
namespace {

// A summary costs a pass over the document, and what it changes may cost one over many files.
constexpr auto kPauseBeforeSummary = std::chrono::milliseconds(200);
// A larger document is summarized in the background.
constexpr Offset kBytesSummarizedAtOnce = 512 << 10;
// How often open documents follow an index that is being built.
constexpr auto kConclusionInterval = std::chrono::milliseconds(100);
// With more files than this to read, as after a switch of branches, the index counts as incomplete.
constexpr std::size_t kFewFiles = 16;

// Those that no other file imports, directly or through one of them.
std::set<std::string> unimported_among(const FileIndex& files, std::set<std::string> paths) {
  const auto is_imported = [&](const std::string& path) {
    return std::ranges::any_of(files.importers_of(path),
                               [&](const std::string& other) { return !paths.contains(other); });
  };
  for (std::size_t before = 0; std::exchange(before, paths.size()) != paths.size();) {
    std::erase_if(paths, is_imported);
  }
  return paths;
}

}  // namespace

WorkspaceIndex::WorkspaceIndex(Client& client, Workspace& workspace)
    : client_(client),
      workspace_(workspace),
      tree_(workspace.system, workspace.watcher),
      reader_(workspace.system, workspace.watcher),
      progress_(client, workspace.system.clock, "Indexing") {}

void WorkspaceIndex::set_import_roots(std::vector<std::string> roots) {
  import_roots_ = std::move(roots);
  catalog_generation_ = 0;
}

void WorkspaceIndex::note_disk(const DiskChanges& changes) {
  tree_.note(changes);
}

void WorkspaceIndex::note_open(OpenDocument& open) {
  if (!open.is_file || open.is_grammar) return;
  open_[open.path] = &open;
  unreviewed_.push_front(open.path);
  has_other_documents_ = true;
  if (links_files(open.document.language().get()) && used_.insert(*open.grammar).second) {
    catalog_generation_ = 0;
  }
}

void WorkspaceIndex::note_edit(const OpenDocument& open) {
  if (!files_ || find_open(open.path) != &open) return;
  if (open.index) {
    edited_[open.path] = now() + kPauseBeforeSummary;
  } else if (open.refusal) {
    unreviewed_.push_front(open.path);
  }
}

void WorkspaceIndex::note_closed(const OpenDocument& open) {
  if (find_open(open.path) != &open) return;
  open_.erase(open.path);
  edited_.erase(open.path);
  unreviewed_.push_front(open.path);
  has_other_documents_ = true;
}

bool WorkspaceIndex::takes_part(const OpenDocument& open) const {
  if (!files_ || !open.is_file || !open.grammar || !open.document.language()) return false;
  const auto planned = plan_.languages.find(*open.grammar);
  if (planned != plan_.languages.end()) return planned->second == open.document.language();
  return !files_->importers_of(open.path).empty();
}

void WorkspaceIndex::link(OpenDocument& open) const {
  if (!takes_part(open)) return open.link(nullptr);
  const bool lacks_neighbours = files_->is_complete() && plan_.languages.contains(*open.grammar) &&
                                !tree_.covers(folder_of(open.path));
  if (!lacks_neighbours) open.link(files_);
}

void WorkspaceIndex::cancel_progress(const std::string& token) {
  if (!progress_.has_token(token)) return;
  reader_.set_paused(is_paused_ = true);
  progress_.end();
}

void WorkspaceIndex::resume() {
  reader_.set_paused(is_paused_ = false);
}

Progress WorkspaceIndex::work(Deadline deadline) {
  if (is_plan_stale()) follow_plan();
  if (std::exchange(has_other_documents_, false)) list_folders_of_documents();
  tree_.advance();
  for (std::string& path : tree_.take_changed()) unreviewed_.push_back(std::move(path));
  if (!files_) {
    unreviewed_.clear();
    return affected_.empty() ? Progress::kDone : Progress::kMore;
  }
  bool has_worked = false;
  while (!(has_worked && deadline.has_passed()) && step()) has_worked = true;
  if (edited_.empty()) is_hurried_ = false;
  reader_.advance();
  conclude();
  if (has_worked || has_new_imports_ || !affected_.empty()) return Progress::kMore;
  return is_current() || (is_paused_ && edited_.empty()) ? Progress::kDone : Progress::kWaiting;
}

bool WorkspaceIndex::is_plan_stale() const {
  return catalog_generation_ != workspace_.catalog.generation() ||
         library_generation_ != workspace_.library.generation();
}

void WorkspaceIndex::follow_plan() {
  const Library& library = workspace_.library;
  catalog_generation_ = workspace_.catalog.generation();
  library_generation_ = library.generation();
  std::erase_if(used_, [&](const std::string& grammar) {
    return !is_bundled_path(grammar) && !library.is_open(grammar) &&
           disk().status(grammar).kind != FileKind::kFile;
  });
  IndexPlan plan = plan_index(workspace_, used_, import_roots_);
  const bool has_old_language = std::ranges::any_of(imported_languages_, [&](const auto& named) {
    return named.second != library.language(named.first);
  });
  if (plan != plan_ || has_old_language) {
    plan_ = std::move(plan);
    restart();
  }
  for (const std::string& path : std::exchange(awaiting_language_, {})) unreviewed_.push_back(path);
}

void WorkspaceIndex::restart() {
  for (const auto& [path, file] : std::exchange(closed_, {})) affected_.insert(path);
  reader_.cancel_all();
  resume();
  imported_languages_.clear();
  edited_.clear();
  unreviewed_.clear();
  grammars_.clear();
  for (const auto& [grammar, language] : plan_.languages) grammars_.insert(grammar);
  files_ = nullptr;
  if (plan_.languages.empty()) {
    progress_.end();
  } else {
    files_ = std::make_shared<FileIndex>(
        FileHost{
            .is_document = std::bind_front(&WorkspaceIndex::is_document, this),
            .list = std::bind_front(&WorkspaceIndex::names_in, this),
            .read = std::bind_front(&WorkspaceIndex::read, this),
            .spell =
                [this](const std::string& path) { return disk().resolve(path, folder_of(path)); }},
        plan_.folders);
    files_->set_complete(false);
  }
  for (const auto& [path, open] : open_) {
    if (open->index) affected_.insert(path);
    open->link(nullptr);
    unreviewed_.push_back(path);
  }
  has_other_documents_ = true;
  tree_.set_roots(plan_.folders.workspaces);
  tree_.report_all();
}

// A document outside the workspace, or in an ignored folder, still sees the files beside it.
void WorkspaceIndex::list_folders_of_documents() {
  std::set<std::string> folders;
  for (const auto& [path, open] : open_) {
    if (open->grammar && plan_.languages.contains(*open->grammar)) folders.insert(folder_of(path));
  }
  const auto is_covered = [this](const std::string& folder) { return tree_.covers(folder); };
  if (!std::ranges::all_of(folders, is_covered)) set_complete(false);
  tree_.set_extra_folders(std::move(folders));
}

bool WorkspaceIndex::is_document(const std::string& path) {
  if (const OpenDocument* open = find_open(path)) return open->grammar.has_value();
  return closed_.contains(path) ||
         (tree_.has_file(path) && workspace_.catalog.grammar_for_closed(path));
}

std::vector<std::string> WorkspaceIndex::names_in(const std::string& folder) const {
  std::vector<std::string> names;
  for (const FolderEntry& entry : disk().list(folder)) {
    names.emplace_back(file_name_of(entry.path));
    if (entry.kind == FileKind::kFolder) names.back() += '/';
  }
  return names;
}

// What open documents need comes first.
bool WorkspaceIndex::step() {
  return take_edit() || review_next() || take_wanted() || take_reading();
}

bool WorkspaceIndex::take_edit() {
  const auto due = std::ranges::find_if(edited_, [this](const auto& edit) {
    return (is_hurried_ || edit.second <= now()) && open_.at(edit.first)->document.is_current();
  });
  if (due == edited_.end()) return false;
  OpenDocument& open = *open_.at(due->first);
  edited_.erase(due);
  const std::optional<Snapshot> snapshot = open.document.snapshot();
  if (!snapshot || !open.index) return true;
  if (snapshot->text.size() > kBytesSummarizedAtOnce) {
    reader_.order(open.path, open.document.language(), snapshot->text.str());
    return reader_.hurry(open.path);
  }
  reader_.cancel(open.path);
  put(open.path, summarize(*snapshot, open.document.language()));
  next_conclusion_ = {};
  return true;
}

bool WorkspaceIndex::take_wanted() {
  if (!std::exchange(has_new_imports_, false)) return false;
  for (const std::string& path : files_->take_wanted()) {
    if (reader_.hurry(path)) continue;
    if (OpenDocument* open = find_open(path)) {
      review_open(*open);
    } else {
      review_closed(path);
      reader_.hurry(path);
    }
  }
  return true;
}

bool WorkspaceIndex::review_next() {
  if (unreviewed_.empty()) return false;
  const std::string path = std::move(unreviewed_.front());
  unreviewed_.pop_front();
  OpenDocument* open = find_open(path);
  open != nullptr ? review_open(*open) : review_closed(path);
  if (reader_.backlog() > kFewFiles) set_complete(false);
  return true;
}

void WorkspaceIndex::review_open(OpenDocument& open) {
  const bool was_closed = closed_.erase(open.path) > 0;
  const std::shared_ptr<FileIndex> before = open.index;
  link(open);
  if (was_closed || open.index != before) affected_.insert(open.path);
  reader_.cancel(open.path);
  if (open.index) {
    edited_.try_emplace(open.path, now());
  } else if (open.refusal && files_->contains(open.path)) {
    put(open.path, nullptr);
  } else if (!open.grammar || open.document.language()) {
    drop(open.path);
  }
}

void WorkspaceIndex::review_closed(const std::string& path) {
  const bool is_listed = !is_ignored(path);
  const bool is_imported =
      !is_listed && !files_->importers_of(path).empty() && tree_.has_file(path);
  if (!is_listed && !is_imported) return drop(path);
  const std::optional<std::string> grammar = workspace_.catalog.grammar_for_closed(path);
  if (!grammar) return drop(path);
  const bool is_planned = plan_.languages.contains(*grammar);
  if (!is_planned && files_->importers_of(path).empty()) return drop(path);
  if (!has_language_yet(*grammar)) {
    awaiting_language_.insert(path);
    return;
  }
  const auto is_below = [&](const std::string& root) { return is_at_or_below(path, root); };
  ClosedFile& file = closed_[path];
  file.language = workspace_.library.language(*grammar);
  file.is_reported =
      is_listed && is_planned && std::ranges::any_of(plan_.folders.workspaces, is_below);
  if (!is_planned) imported_languages_[*grammar] = file.language;
  if (file.language) return reader_.order(path, file.language);
  reader_.cancel(path);
  put(path, nullptr);
}

bool WorkspaceIndex::has_language_yet(const std::string& grammar) {
  grammars_.insert(grammar);
  return workspace_.library.loaded(grammar) != nullptr;
}

// Also for a file that was never put: an import may lead to it now, or no longer.
void WorkspaceIndex::drop(const std::string& path) {
  if (closed_.erase(path) > 0) affected_.insert(path);
  reader_.cancel(path);
  edited_.erase(path);
  skipped_.erase(path);
  files_->remove(path);
  has_new_imports_ = has_changed_ = true;
}

void WorkspaceIndex::put(const std::string& path, std::shared_ptr<const FileSummary> summary) {
  files_->put(path, std::move(summary));
  if (closed_.contains(path)) affected_.insert(path);
  has_new_imports_ = has_changed_ = true;
}

bool WorkspaceIndex::take_reading() {
  std::optional<FileReader::Reading> reading = reader_.take();
  if (!reading) return false;
  const std::string& path = reading->path;
  ++files_read_;
  if (const auto file = closed_.find(path); file != closed_.end()) {
    file->second.watch = std::move(reading->watch);
  } else {
    // Other files may have changed while it was summarized.
    affected_.insert(path);
  }
  // The tree will hear that it has gone, or the watch that it is back.
  if (reading->is_missing) return true;
  if (reading->summary) {
    skipped_.erase(path);
  } else if (skipped_.insert(path).second) {
    write_log(LogLevel::kWarning, "skipped " + encode(path) + ": " + reading->why_skipped);
    unannounced_skips_.push_back(std::string(file_name_of(path)) +
                                 " is not indexed: " + reading->why_skipped);
  }
  put(path, std::move(reading->summary));
  return true;
}

// A grammar that is still to be found or loaded may claim files.
bool WorkspaceIndex::is_reading() const {
  return is_plan_stale() || workspace_.catalog.is_scanning() || workspace_.library.is_busy() ||
         has_other_documents_ || tree_.is_busy() || !unreviewed_.empty() ||
         !awaiting_language_.empty() || reader_.backlog() > 0 || (files_ && has_new_imports_);
}

bool WorkspaceIndex::is_current() const {
  if (is_reading() || workspace_.watcher.holds_changes_back()) return false;
  return !files_ || (files_->is_complete() && edited_.empty() && !has_changed_);
}

bool WorkspaceIndex::lacks_edits_beside(const OpenDocument& open) const {
  return edited_.size() > edited_.count(open.path);
}

bool WorkspaceIndex::has_all_beside(const OpenDocument& open) const {
  const auto has_queued_edits = [&](const auto& other) {
    return other.second != &open && other.second->index && other.second->queued_edits > 0;
  };
  return files_ && open.index == files_ && files_->is_complete() && !is_reading() &&
         !lacks_edits_beside(open) && std::ranges::none_of(open_, has_queued_edits);
}

void WorkspaceIndex::set_complete(bool is_complete) {
  if (!files_ || files_->is_complete() == is_complete) return;
  files_->set_complete(is_complete);
  for (const auto& [path, open] : open_) {
    if (open->index) affected_.insert(path);
  }
  if (!is_complete) return;
  for (const auto& [path, file] : closed_) affected_.insert(path);
}

// Says what follows from the latest steps.
void WorkspaceIndex::conclude() {
  if (has_changed_ && !is_reading()) {
    std::set<std::string> guests;
    for (const auto& [path, file] : closed_) {
      if (!file.is_reported && is_ignored(path)) guests.insert(path);
    }
    for (const std::string& path : unimported_among(*files_, std::move(guests))) drop(path);
  }
  const bool is_done = !is_reading();
  if (has_changed_ && (is_done || is_paused_ || now() >= next_conclusion_)) {
    for (std::string& path : files_->take_affected()) affected_.insert(std::move(path));
    // The index does not know yet what these import.
    for (const auto& [path, due] : edited_) affected_.insert(path);
    has_changed_ = false;
    next_conclusion_ = now() + kConclusionInterval;
  } else if (has_changed_) {
    // It is not known yet which are affected, and none may answer from an older check.
    for (const auto& [path, open] : open_) {
      if (open->index) open->document.recheck_names();
    }
  }
  if (!is_done) {
    if (files_->is_complete() || is_paused_) return;
    return progress_.report(files_read_, files_read_ + reader_.backlog());
  }
  const auto is_missing = [this](const auto& edit) { return !files_->contains(edit.first); };
  if (files_->is_complete() || std::ranges::none_of(edited_, is_missing)) set_complete(true);
  progress_.end();
  files_read_ = 0;
  if (unannounced_skips_.empty()) return;
  const std::size_t more = unannounced_skips_.size() - 1;
  client_.show(lsp::MessageType::kWarning,
               std::exchange(unannounced_skips_, {}).front() +
                   (more == 0 ? "" : ". The log names " + std::to_string(more) + " more"));
}

std::set<std::string> WorkspaceIndex::take_affected() {
  return std::exchange(affected_, {});
}

bool WorkspaceIndex::reports_on(const std::string& path) const {
  const auto file = closed_.find(path);
  return file != closed_.end() && file->second.is_reported && !open_.contains(path);
}

OpenDocument* WorkspaceIndex::find_open(const std::string& path) const {
  const auto open = open_.find(path);
  return open == open_.end() ? nullptr : open->second;
}

std::string WorkspaceIndex::uri_of(const std::string& path) const {
  const OpenDocument* open = find_open(path);
  return open != nullptr ? open->uri : path_to_uri(path);
}

std::optional<std::string> WorkspaceIndex::read(const std::string& path) const {
  const OpenDocument* open = find_open(path);
  if (open == nullptr) return read_source_file(disk(), path).text;
  return open->refusal ? std::nullopt : std::optional(open->document.text().str());
}

std::shared_ptr<const Language> WorkspaceIndex::language_of_closed(const std::string& path) const {
  const auto file = closed_.find(path);
  return file == closed_.end() ? nullptr : file->second.language;
}

}  // namespace inkling
