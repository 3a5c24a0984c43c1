#include "server/index/folder_tree.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "server/grammars/walk_folder.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr std::string_view kIgnoreFileName = ".gitignore";

std::string_view key_of(const std::string& path) {
  return path;
}
template <typename Value>
std::string_view key_of(const std::pair<const std::string, Value>& entry) {
  return entry.first;
}

template <typename Sorted>
std::vector<std::string> keys_at_or_below(const Sorted& sorted, const std::string& top) {
  std::vector<std::string> keys;
  for (auto at = sorted.lower_bound(top); at != sorted.end() && key_of(*at).starts_with(top);
       ++at) {
    if (is_at_or_below(key_of(*at), top)) keys.emplace_back(key_of(*at));
  }
  return keys;
}

}  // namespace

void FolderTree::set_roots(const std::vector<std::string>& roots) {
  std::set<std::string> wanted(roots.begin(), roots.end());
  if (wanted == roots_) return;
  roots_ = std::move(wanted);
  for (const std::string& root : roots_) {
    if (!walked_.contains(root)) unsurveyed_.insert(root);
  }
  drop_unreachable();
}

void FolderTree::set_extra_folders(std::set<std::string> folders) {
  if (folders == wanted_extras_) return;
  wanted_extras_ = std::move(folders);
  are_extras_stale_ = true;
}

void FolderTree::note(const DiskChanges& changes) {
  notes_.documents.insert(changes.documents.begin(), changes.documents.end());
  // A document that is a symbolic link is watched as a grammar is.
  notes_.documents.insert(changes.files.begin(), changes.files.end());
  notes_.listings.insert(changes.listings.begin(), changes.listings.end());
  notes_.folders.insert(changes.folders.begin(), changes.folders.end());
}

bool FolderTree::is_busy() const {
  return survey_ || are_extras_stale_ || !unsurveyed_.empty() || !changed_.empty() ||
         !notes_.documents.empty() || !notes_.listings.empty() || !notes_.folders.empty();
}

// Notes wait for a survey to end, since they may be about folders that only it has seen.
void FolderTree::advance() {
  if (survey_ && survey_->is_done()) finish_survey();
  if (survey_) return;
  take_notes();
  if (!unsurveyed_.empty()) return start_survey();
  if (std::exchange(are_extras_stale_, false)) list_extra_folders();
}

const FolderTree::Folder* FolderTree::find(const std::string& folder) const {
  if (const auto walked = walked_.find(folder); walked != walked_.end()) return &walked->second;
  const auto extra = extras_.find(folder);
  return extra == extras_.end() ? nullptr : &extra->second;
}

bool FolderTree::lists(const std::string& path) const {
  const Folder* folder = find(folder_of(path));
  if (folder == nullptr) return false;
  const auto entry = folder->entries.find(file_name_of(path));
  return entry != folder->entries.end() && entry->second == Entry::kFile;
}

bool FolderTree::is_known_to_be_missing(const std::string& path) const {
  for (std::string below = path; below != root_of(below); below = folder_of(below)) {
    const Folder* folder = find(folder_of(below));
    if (folder != nullptr) return !folder->entries.contains(file_name_of(below));
  }
  return false;
}

bool FolderTree::has_file(const std::string& path) {
  if (missed_.contains(path)) return false;
  if (lists(path)) return true;
  if (is_known_to_be_missing(path)) {
    missed_.insert(path);
    return false;
  }
  const auto [probe, is_new] = probes_.try_emplace(path);
  if (is_new) {
    watcher_.watch_document(path, probe->second.watch);
    probe->second.is_there = system_.files.status(path).kind == FileKind::kFile;
  }
  return probe->second.is_there;
}

std::vector<std::string> FolderTree::take_changed() {
  return std::exchange(changed_, {});
}

void FolderTree::report_all() {
  for (const Folders* folders : {&walked_, &extras_}) {
    for (const auto& [path, folder] : *folders) {
      for (const auto& [name, entry] : folder.entries) {
        if (entry == Entry::kFile) changed_.push_back(path_in(path, name));
      }
    }
  }
}

// Everything is left out, until a walk says otherwise.
FolderTree::Folder FolderTree::list(const std::string& path) const {
  Folder folder;
  watcher_.watch_listing(path, folder.watch);
  for (const FolderEntry& entry : system_.files.list(path)) {
    const std::string_view name = file_name_of(entry.path);
    if (entry.kind == FileKind::kFolder) folder.entries.emplace(name, Entry::kUnwalkedFolder);
    if (entry.kind != FileKind::kFile) continue;
    folder.entries.emplace(name, Entry::kIgnoredFile);
    if (name == kIgnoreFileName) watcher_.watch_document(entry.path, folder.watch);
  }
  return folder;
}

void FolderTree::walk(const std::string& root, const std::string& top,
                      const std::set<std::string>& spared, Folders& found) const {
  const auto take_in = [&](const std::string& path, Entry entry) {
    found[folder_of(path)].entries.insert_or_assign(std::string(file_name_of(path)), entry);
  };
  const auto enters = [&](const std::string& folder) {
    if (folder != top) take_in(folder, Entry::kFolder);
    if (is_stopping_ || found.contains(folder) || (folder != top && spared.contains(folder))) {
      return false;
    }
    found[folder] = list(folder);
    return true;
  };
  for (const std::string& file : walk_part(system_.files, root, top, enters).files) {
    take_in(file, Entry::kFile);
  }
}

void FolderTree::take_notes() {
  const DiskChanges notes = std::exchange(notes_, {});
  for (const std::string& path : notes.documents) {
    if (file_name_of(path) == kIgnoreFileName) mark_stale(folder_of(path));
    probes_.erase(path);
    changed_.push_back(path);
  }
  for (const std::string& path : notes.folders) {
    mark_stale(path);
    forget_answers(path);
    if (walked_.contains(folder_of(path))) unsurveyed_.insert(folder_of(path));
  }
  for (const std::string& path : notes.listings) {
    if (walked_.contains(path)) unsurveyed_.insert(path);
    if (extras_.contains(path)) are_extras_stale_ = true;
  }
}

void FolderTree::mark_stale(const std::string& top) {
  for (const std::string& path : keys_at_or_below(walked_, top)) {
    walked_[path].is_stale = true;
    if (roots_.contains(path)) unsurveyed_.insert(path);
    // The rules above a folder say whether it is walked at all.
    if (path == top && walked_.contains(folder_of(top))) unsurveyed_.insert(folder_of(top));
  }
  for (const std::string& path : keys_at_or_below(extras_, top)) {
    extras_[path].is_stale = are_extras_stale_ = true;
  }
}

void FolderTree::start_survey() {
  std::set<std::string> spared;
  // Each folder, with the innermost root above it.
  std::map<std::string, std::string> tops;
  for (const std::string& top : std::exchange(unsurveyed_, {})) {
    for (const std::string& root : roots_) {
      if (is_at_or_below(top, root)) tops[top] = root;
    }
    const auto known = walked_.find(top);
    if (known == walked_.end()) continue;
    for (const auto& [name, entry] : known->second.entries) {
      const auto below = entry == Entry::kFolder ? walked_.find(path_in(top, name)) : walked_.end();
      if (below != walked_.end() && !below->second.is_stale) spared.insert(below->first);
    }
  }
  survey_ = std::make_unique<Background<Folders>>(
      system_, [this, tops = std::move(tops), spared = std::move(spared)] {
        Folders found;
        for (const auto& [top, root] : tops) walk(root, top, spared, found);
        return found;
      });
}

void FolderTree::finish_survey() {
  const auto subfolders_of = [](const Folder& folder) {
    std::vector<std::string> names;
    for (const auto& [name, entry] : folder.entries) {
      if (entry == Entry::kFolder) names.push_back(name);
    }
    return names;
  };
  bool has_new_shape = false;
  std::vector<std::string> with_new_rules;
  for (auto& [path, fresh] : std::exchange(survey_, nullptr)->take()) {
    const auto [known, is_new] = walked_.try_emplace(path);
    Folder& folder = known->second;
    if (is_new || subfolders_of(folder) != subfolders_of(fresh)) has_new_shape = true;
    if (!is_new && !folder.is_stale && !folder.entries.contains(kIgnoreFileName) &&
        fresh.entries.contains(kIgnoreFileName)) {
      with_new_rules.push_back(path);
    }
    replace(path, folder, std::move(fresh));
  }
  if (has_new_shape) drop_unreachable();
  for (const std::string& path : with_new_rules) mark_stale(path);
}

void FolderTree::drop_unreachable() {
  Folders reached;
  for (std::vector<std::string> due(roots_.begin(), roots_.end()); !due.empty();) {
    auto node = walked_.extract(due.back());
    due.pop_back();
    if (!node) continue;
    for (const auto& [name, entry] : node.mapped().entries) {
      if (entry == Entry::kFolder) due.push_back(path_in(node.key(), name));
    }
    reached.insert(std::move(node));
  }
  for (auto& [path, folder] : std::exchange(walked_, std::move(reached))) {
    replace(path, folder, {});
    forget_answers(path);
  }
  are_extras_stale_ = true;
}

void FolderTree::list_extra_folders() {
  std::set<std::string> paths = wanted_extras_;
  for (const auto& [path, folder] : extras_) paths.insert(path);
  for (const std::string& path : paths) {
    if (wanted_extras_.contains(path) && !walked_.contains(path)) {
      Folder fresh = list(path);
      for (auto& [name, entry] : fresh.entries) {
        if (entry == Entry::kIgnoredFile) entry = Entry::kFile;
      }
      replace(path, extras_[path], std::move(fresh));
    } else if (auto node = extras_.extract(path)) {
      replace(path, node.mapped(), {});
      forget_answers(path);
    }
  }
}

void FolderTree::replace(const std::string& path, Folder& folder, Folder fresh) {
  const auto report = [&](const std::string& name, Entry entry) {
    std::string changed = path_in(path, name);
    forget_answers(changed);
    if (entry == Entry::kFile) changed_.push_back(std::move(changed));
  };
  const auto is_in = [](const Folder& other, const std::string& name, Entry entry) {
    const auto same = other.entries.find(name);
    return same != other.entries.end() && same->second == entry;
  };
  for (const auto& [name, entry] : folder.entries) {
    if (!is_in(fresh, name, entry)) report(name, entry);
  }
  for (const auto& [name, entry] : fresh.entries) {
    if (folder.is_stale || !is_in(folder, name, entry)) report(name, entry);
  }
  folder = std::move(fresh);
}

void FolderTree::forget_answers(const std::string& top) {
  for (std::string& path : keys_at_or_below(missed_, top)) {
    missed_.erase(path);
    changed_.push_back(std::move(path));
  }
  for (std::string& path : keys_at_or_below(probes_, top)) {
    probes_.erase(path);
    changed_.push_back(std::move(path));
  }
}

}  // namespace inkling
