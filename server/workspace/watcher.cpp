#include "server/workspace/watcher.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "server/grammars/bundled.h"
#include "server/grammars/grammar_file.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr auto kPollInterval = std::chrono::seconds(1);
constexpr std::size_t kScannedFoldersPerPoll = 256;
constexpr std::size_t kDocumentsPerPoll = 1024;
// No event says that a writer has finished, so a file must have been left alone for this long.
constexpr auto kQuietTime = std::chrono::milliseconds(10);
// Many editors remove or empty a file as the first step of saving it.
constexpr auto kQuietTimeIfEmpty = std::chrono::milliseconds(100);

bool is_plain_folder(FileKind kind, bool is_link) {
  return kind == FileKind::kFolder && !is_link;
}

std::set<std::string> folders_and_grammars(const std::vector<FolderEntry>& entries) {
  std::set<std::string> paths;
  for (const FolderEntry& entry : entries) {
    if (is_plain_folder(entry.kind, entry.is_link) || is_grammar_path(entry.path)) {
      paths.insert(entry.path);
    }
  }
  return paths;
}

}  // namespace

Watcher::Watcher(const System& system)
    : system_(system),
      events_(system.files.open_events(system.wake)),
      next_poll_(system.clock.now() + kPollInterval) {}

void Watcher::watch_file(const std::string& path, Watch& watch) {
  if (is_bundled_path(path)) return;
  hold_file(path, watch);
  if (!system_.files.status(path).is_link) return;
  const std::shared_ptr<File> target = hold_file(system_.files.real_path(path), watch);
  const std::lock_guard lock(mutex_);
  target->links.insert(path);
}

std::vector<FolderEntry> Watcher::list(const std::string& folder, Watch& watch) {
  return list_held(folder, *hold_folder(folder, true, watch), watch);
}

std::vector<FolderEntry> Watcher::list_for_scan(const std::string& folder, Watch& watch) {
  std::unique_lock lock(mutex_);
  const bool has_room = folders_.size() < kMaxWatchedFolders || folders_.contains(folder);
  lock.unlock();
  if (!has_room) return system_.files.list(folder);
  return list_held(folder, *hold_folder(folder, false, watch), watch);
}

void Watcher::watch_document(const std::string& path, Watch& watch) {
  hold_one_of_many(folder_of(path), watch);
  const FileStatus status = system_.files.status(path);
  if (status.is_link) return watch_file(path, watch);
  const std::lock_guard lock(mutex_);
  std::shared_ptr<FileStatus>& document = documents_[path];
  if (!document) document = std::make_shared<FileStatus>(status);
  watch.push_back(document);
}

void Watcher::watch_listing(const std::string& folder, Watch& watch) {
  const std::shared_ptr<Folder> held = hold_one_of_many(folder, watch);
  const std::lock_guard lock(mutex_);
  held->reports_listing = true;
}

// Past the limit it gets no events, and only the poll follows it.
std::shared_ptr<Watcher::Folder> Watcher::hold_one_of_many(const std::string& path, Watch& watch) {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<Folder>& folder = folders_[path];
  if (!folder) {
    folder = std::make_shared<Folder>(Folder{system_.files.status(path)});
    folder->has_events = folders_.size() <= kMaxWatchedFolders && events_->watch(path);
  }
  watch.push_back(folder);
  return folder;
}

std::shared_ptr<Watcher::File> Watcher::hold_file(const std::string& path, Watch& watch) {
  hold_folder(folder_of(path), false, watch);
  const FileStatus status = system_.files.status(path);
  const std::lock_guard lock(mutex_);
  std::shared_ptr<File>& file = files_[path];
  if (!file) file = std::make_shared<File>(File{status});
  watch.push_back(file);
  return file;
}

std::shared_ptr<Watcher::Folder> Watcher::hold_folder(const std::string& path,
                                                      bool is_always_polled, Watch& watch) {
  const FileStatus status = system_.files.status(path);
  const std::lock_guard lock(mutex_);
  std::shared_ptr<Folder>& folder = folders_[path];
  if (!folder) folder = std::make_shared<Folder>(Folder{status});
  if (!folder->has_events) folder->has_events = events_->watch(path);
  if (is_always_polled) folder->is_always_polled = true;
  watch.push_back(folder);
  return folder;
}

std::vector<FolderEntry> Watcher::list_held(const std::string& path, Folder& folder, Watch& watch) {
  std::vector<FolderEntry> entries = system_.files.list(path);
  // Whether a link is a grammar depends on its target, which may come and go.
  for (const FolderEntry& entry : entries) {
    if (entry.is_link && is_grammar_path(entry.path)) watch_file(entry.path, watch);
  }
  const std::lock_guard lock(mutex_);
  if (!folder.entries) folder.entries = folders_and_grammars(entries);
  return entries;
}

DiskChanges Watcher::take_changes() {
  DiskChanges changes;
  const std::lock_guard lock(mutex_);
  for (const FileEvent& event : events_->take()) note_event(event, changes);
  if (poll_ && poll_->is_done()) {
    for (const Sighting& sighting : std::exchange(poll_, nullptr)->take()) {
      note_sighting(sighting, changes);
    }
  }
  report_settled_files(changes);
  report_links(changes);
  for (const std::string& folder : changes.folders) drop_folders(folder);
  if (!poll_ && system_.clock.now() >= next_poll_) {
    free_unheld();
    start_poll();
  }
  return changes;
}

void Watcher::note_event(const FileEvent& event, DiskChanges& changes) {
  const std::string& path = event.path;
  const bool is_grammar = is_grammar_path(path);
  if (is_grammar || files_.contains(path) || documents_.contains(path) ||
      (event.is_entry && is_in_listing(path))) {
    unsettled_[path] = system_.clock.now();
  }
  if (!event.is_entry) return;

  const FileStatus status = system_.files.status(path);
  const bool is_folder = is_plain_folder(status.kind, status.is_link);
  bool was_folder = folders_.contains(path);
  // Kept current, so that the poll does not report this again.
  const auto parent = folders_.find(folder_of(path));
  if (parent != folders_.end() && parent->second->entries) {
    std::set<std::string>& entries = *parent->second->entries;
    if (entries.erase(path) > 0 && !is_grammar) was_folder = true;
    const bool exists = status.kind != FileKind::kMissing || status.is_link;
    if (is_folder || (is_grammar && exists)) entries.insert(path);
  }
  if (is_folder || was_folder) changes.folders.insert(path);
}

bool Watcher::is_in_listing(const std::string& path) const {
  const auto parent = folders_.find(folder_of(path));
  return parent != folders_.end() && parent->second->reports_listing;
}

// Acts as if the events had come that would explain it.
void Watcher::note_sighting(const Sighting& sighting, DiskChanges& changes) {
  const auto& [path, status, entries] = sighting;
  if (const auto file = files_.find(path); file != files_.end() && file->second->status != status) {
    unsettled_.try_emplace(path, system_.clock.now());
  }
  const auto document = documents_.find(path);
  if (document != documents_.end() && *document->second != status) {
    unsettled_.try_emplace(path, system_.clock.now());
  }
  const auto found = folders_.find(path);
  if (found == folders_.end()) return;
  Folder& folder = *found->second;
  if (folder.reports_listing) changes.listings.insert(path);
  if (folder.status.kind != status.kind || folder.status.identity != status.identity) {
    changes.folders.insert(path);
  } else if (folder.entries && entries) {
    std::vector<std::string> came_or_went;
    std::ranges::set_symmetric_difference(*folder.entries, *entries,
                                          std::back_inserter(came_or_went));
    for (const std::string& entry : came_or_went) note_event({entry, true}, changes);
  }
  folder.status = status;
}

void Watcher::report_settled_files(DiskChanges& changes) {
  const Clock::Time now = system_.clock.now();
  std::vector<std::string> settled;
  for (const auto& [path, changed] : unsettled_) {
    if (now < changed + kQuietTime) continue;
    const FileStatus status = system_.files.status(path);
    if (status.size == 0 && now < changed + kQuietTimeIfEmpty) continue;
    settled.push_back(path);
    const auto file = files_.find(path);
    if (file != files_.end()) file->second->status = status;
    if (file != files_.end() || is_grammar_path(path)) changes.files.insert(path);
    if (const auto document = documents_.find(path); document != documents_.end()) {
      *document->second = status;
      changes.documents.insert(path);
    }
    if (is_in_listing(path)) changes.listings.insert(folder_of(path));
  }
  for (const std::string& path : settled) unsettled_.erase(path);
}

void Watcher::report_links(DiskChanges& changes) const {
  if (changes.files.empty() && changes.folders.empty()) return;
  for (const auto& watched : files_) {
    const std::set<std::string>& links = watched.second->links;
    if (links.empty()) continue;
    const auto holds_it = [&](const std::string& folder) {
      return is_at_or_below(watched.first, folder);
    };
    if (!changes.files.contains(watched.first) && std::ranges::none_of(changes.folders, holds_it)) {
      continue;
    }
    for (const std::string& link : links) {
      changes.files.insert(link);
      const auto file = files_.find(link);
      if (file != files_.end()) file->second->status = system_.files.status(link);
    }
  }
}

// Their paths may now name other folders.
void Watcher::drop_folders(const std::string& top) {
  auto folder = folders_.lower_bound(top);
  while (folder != folders_.end() && folder->first.starts_with(top)) {
    const bool is_inside = is_at_or_below(folder->first, top);
    if (is_inside) events_->unwatch(folder->first);
    folder = is_inside ? folders_.erase(folder) : std::next(folder);
  }
}

void Watcher::free_unheld() {
  std::erase_if(files_, [](const auto& file) { return file.second.use_count() == 1; });
  std::erase_if(documents_, [](const auto& document) { return document.second.use_count() == 1; });
  std::erase_if(folders_, [this](const auto& folder) {
    const bool is_unheld = folder.second.use_count() == 1;
    if (is_unheld) events_->unwatch(folder.first);
    return is_unheld;
  });
}

void Watcher::start_poll() {
  next_poll_ = system_.clock.now() + kPollInterval;
  std::vector<Sighting> known;
  known.reserve(files_.size());
  for (const auto& [path, file] : files_) known.push_back({path, file->status});
  std::size_t turns = 0;
  for (const auto& [path, folder] : folders_) {
    if (!folder->is_always_polled) {
      if (path <= last_in_turn_ || turns == kScannedFoldersPerPoll) continue;
      last_in_turn_ = path;
      ++turns;
    }
    known.push_back({path, folder->status});
    if (folder->entries) known.back().entries.emplace();
  }
  if (turns < kScannedFoldersPerPoll) last_in_turn_.clear();
  auto document = documents_.upper_bound(last_document_in_turn_);
  for (turns = 0; turns < kDocumentsPerPoll && document != documents_.end(); ++turns, ++document) {
    known.push_back({document->first, *document->second});
  }
  last_document_in_turn_ = document == documents_.end() ? "" : known.back().path;

  poll_ = std::make_unique<Background<std::vector<Sighting>>>(
      system_, [&files = system_.files, known = std::move(known)] {
        std::vector<Sighting> changed;
        for (const auto& [path, before, entries] : known) {
          const FileStatus status = files.status(path);
          if (status == before) continue;
          changed.push_back({path, status});
          if (entries) changed.back().entries = folders_and_grammars(files.list(path));
        }
        return changed;
      });
}

}  // namespace inkling
