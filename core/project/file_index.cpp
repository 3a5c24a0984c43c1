#include "core/project/file_index.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/project/file_postings.h"
#include "core/project/import_paths.h"
#include "core/project/summarize.h"
#include "core/project/unpacked_files.h"
#include "core/text/unicode.h"

namespace inkling {
namespace {

constexpr FileId kNoFileId = UINT32_MAX;

bool sees_language(const Grammar& viewer, const Grammar& other) {
  return &viewer == &other || viewer.name == other.name ||
         std::ranges::count(viewer.names.sharing.languages, other.name) > 0;
}

// Of the files that see one language in one folder, or in all that is below it.
NameHash hash_of_group(std::string_view folder, Sharing::Reach reach, std::string_view language) {
  return hash_of_name(language, hash_of_name(folder, static_cast<NameHash>(reach)));
}

// Of the end of a path that is on the same system as `other`.
NameHash hash_of_ending(std::string_view ending, std::string_view other) {
  return is_windows_path(other) ? hash_of_name(folded(ending)) : hash_of_name(ending);
}

}  // namespace

struct FileIndex::State {
  // A file that was put or is imported. Its id is never given to another.
  struct File {
    std::string path;
    std::shared_ptr<const FileSummary> summary;
    // Where each of its summary's imports leads.
    std::vector<FileId> targets;
    bool is_put = false;
    bool is_wanted = false;
  };

  FileHost host;
  SearchFolders folders;
  bool is_complete = true;
  std::uint64_t version = 1;

  std::vector<File> files;
  std::map<std::string, FileId, std::less<>> ids;
  // They count where no file of that path was put.
  std::map<std::string, std::shared_ptr<const FileSummary>> preludes;
  // By `FileSummary::offers`, by the id of an imported file, by the end of each path that an import
  // could mean, and by `hash_of_group`.
  FilePostings offerers;
  FilePostings importers;
  FilePostings seekers;
  FilePostings sharers;
  std::set<FileId> broken;

  std::vector<FileId> wanted;
  // Since `take_affected`: those that offer something else, the groups that they were or are in,
  // and those that see something else.
  std::set<FileId> changed;
  std::set<NameHash> changed_groups;
  std::set<FileId> affected;

  std::shared_ptr<UnpackedFiles> unpacked = std::make_shared<UnpackedFiles>();

  const File* find(std::string_view path) const {
    const auto id = ids.find(path);
    return id == ids.end() ? nullptr : &files[id->second];
  }

  FileId id_for(const std::string& path) {
    const auto [known, is_new] = ids.try_emplace(path, static_cast<FileId>(files.size()));
    if (is_new) files.push_back({.path = path});
    return known->second;
  }

  // The outermost that holds it.
  std::string_view workspace_of(std::string_view path) const {
    std::string_view found = parent_folder(path);
    for (const std::string& folder : folders.workspaces) {
      if (folder.size() < found.size() && is_below(path, folder)) found = folder;
    }
    return found;
  }

  std::string_view shared_folder(const Viewer& from) const {
    return from.grammar.names.sharing.reach == Sharing::Reach::kFolder ? parent_folder(from.path)
                                                                       : workspace_of(from.path);
  }

  bool shares(const Viewer& from, std::string_view folder, const Viewer& other) const {
    const Sharing::Reach reach = from.grammar.names.sharing.reach;
    if (reach == Sharing::Reach::kNone || !is_below(other.path, folder)) return false;
    return (reach == Sharing::Reach::kWorkspace || parent_folder(other.path) == folder) &&
           other.path != from.path && sees_language(from.grammar, other.grammar);
  }

  bool shares(const Viewer& from, std::string_view folder, const File& file) const {
    return file.summary && shares(from, folder, {file.path, file.summary->language()->grammar()});
  }

  std::vector<std::string_view> import_folders(std::string_view path) const {
    std::vector<std::string_view> found = {parent_folder(path)};
    for (const std::size_t top = workspace_of(path).size(); found.back().size() > top;) {
      found.push_back(parent_folder(found.back()));
    }
    found.insert(found.end(), folders.import_roots.begin(), folders.import_roots.end());
    return found;
  }

  bool is_put(std::string_view path) const {
    const File* file = find(path);
    return file != nullptr && file->is_put;
  }

  // `spells` asks for the disk's own spelling of every path that is tried, which is slow.
  std::optional<std::string> search_folders(const Viewer& from, std::string_view text,
                                            bool spells) const {
    const std::vector<std::string> relatives = paths_for_import(from.grammar.names, text);
    for (const std::string_view folder : import_folders(from.path)) {
      for (const std::string& relative : relatives) {
        std::string path = joined_path(folder, relative);
        if (spells) path = host.spell(path);
        // A file that has the name of what it imports means one further out.
        if (path == from.path) continue;
        if (is_put(path) || (host.is_document && host.is_document(path))) return path;
      }
      if (is_relative_import(text)) break;
    }
    return std::nullopt;
  }

  std::optional<std::string> search_import(const Viewer& from, std::string_view text) const {
    std::optional<std::string> found = search_folders(from, text, false);
    if (host.spell && is_windows_path(from.path)) {
      const bool is_sure = found && (is_put(*found) || host.spell(*found) == *found);
      if (!is_sure) found = search_folders(from, text, true);
    }
    if (found) return found;
    for (const Prelude& prelude : from.grammar.names.preludes) {
      if (std::ranges::count(prelude.stands_for, text) > 0) return prelude.path;
    }
    return std::nullopt;
  }

  void link_imports(FileId id) {
    const std::shared_ptr<const FileSummary> summary = files[id].summary;
    const std::string path = files[id].path;
    std::vector<FileId> targets;
    if (summary) {
      const Grammar& grammar = summary->language()->grammar();
      for (const std::string& text : summary->imports()) {
        const std::optional<std::string> found = search_import({path, grammar}, text);
        targets.push_back(found ? id_for(*found) : kNoFileId);
        if (!found || files[targets.back()].is_put || preludes.contains(*found)) continue;
        if (!std::exchange(files[targets.back()].is_wanted, true)) wanted.push_back(targets.back());
      }
      for (const Prelude& prelude : grammar.names.preludes) {
        if (prelude.stands_for.empty()) targets.push_back(id_for(prelude.path));
      }
    }
    for (const FileId target : files[id].targets) importers.set({target, id}, false);
    for (const FileId target : targets) importers.set({target, id}, target != kNoFileId);
    files[id].targets = std::move(targets);
  }

  void relink_imports(FileId id) {
    const std::vector<FileId> before = files[id].targets;
    link_imports(id);
    if (files[id].targets == before) return;
    affected.insert(id);
    note_changed(id);
  }

  // Whether each of its imports leads to that file already, or cannot mean it.
  bool has_found(const File& seeker, FileId sought) const {
    for (std::size_t at = 0; at < seeker.summary->imports().size(); ++at) {
      const std::string_view text = seeker.summary->imports()[at];
      const std::string_view name = text.substr(text.rfind('/') + 1);
      if (seeker.targets[at] != sought &&
          (name.starts_with('.') || files[sought].path.find(name) != std::string::npos)) {
        return false;
      }
    }
    return true;
  }

  // The imports that could mean this path are looked for again. `arrived` is its id, if it is
  // there.
  void relink_seekers(std::string_view path, FileId arrived = kNoFileId) {
    std::set<FileId> ids_to_link;
    for (std::size_t slash = path.find('/'); slash != std::string_view::npos;
         slash = path.find('/', slash + 1)) {
      for (const auto [key, id] : seekers.files_under(hash_of_ending(path.substr(slash), path))) {
        if (arrived == kNoFileId || !has_found(files[id], arrived)) ids_to_link.insert(id);
      }
    }
    for (const FileId id : ids_to_link) relink_imports(id);
  }

  void post(FileId id, bool is_listed) {
    const File& file = files[id];
    if (!file.summary) return;
    const Grammar& grammar = file.summary->language()->grammar();
    for (const NameHash offer : file.summary->offers()) offerers.set({offer, id}, is_listed);
    for (const std::string& text : file.summary->imports()) {
      for (const std::string& relative : paths_for_import(grammar.names, text)) {
        seekers.set({hash_of_ending(joined_path("/", relative), file.path), id}, is_listed);
      }
    }
    broken.erase(id);
    if (is_listed && file.summary->has_errors()) broken.insert(id);
    const Sharing& sharing = grammar.names.sharing;
    if (sharing.reach == Sharing::Reach::kNone) return;
    const std::string_view folder = shared_folder({file.path, grammar});
    sharers.set({hash_of_group(folder, sharing.reach, grammar.name), id}, is_listed);
    for (const std::string& language : sharing.languages) {
      sharers.set({hash_of_group(folder, sharing.reach, language), id}, is_listed);
    }
  }

  // Those of the files that could see this one with no import.
  std::vector<NameHash> groups_seeing(const File& file) const {
    if (!file.summary) return {};
    const std::string& language = file.summary->language()->grammar().name;
    std::string_view folder = parent_folder(file.path);
    std::vector<NameHash> groups = {hash_of_group(folder, Sharing::Reach::kFolder, language)};
    for (;; folder = parent_folder(folder)) {
      groups.push_back(hash_of_group(folder, Sharing::Reach::kWorkspace, language));
      if (parent_folder(folder) == folder) return groups;
    }
  }

  void note_changed(FileId id) {
    changed.insert(id);
    for (const NameHash group : groups_seeing(files[id])) changed_groups.insert(group);
  }

  void replace_summary(FileId id, std::shared_ptr<const FileSummary> summary) {
    const std::shared_ptr<const FileSummary> before = files[id].summary;
    if (before && summary && before->offers_the_same(*summary) &&
        before->imports() == summary->imports()) {
      files[id].summary = std::move(summary);
      return;
    }
    if (before && summary && before->language() != summary->language()) affected.insert(id);
    note_changed(id);
    post(id, false);
    files[id].summary = std::move(summary);
    post(id, true);
    note_changed(id);
    link_imports(id);
  }

  std::vector<std::string> paths_of(const std::set<FileId>& some) const {
    std::vector<std::string> paths;
    for (const FileId id : some) {
      if (files[id].is_put) paths.push_back(files[id].path);
    }
    std::ranges::sort(paths);
    return paths;
  }
};

FileIndex::FileIndex(FileHost host, SearchFolders folders)
    : state_(
          std::make_unique<State>(State{.host = std::move(host), .folders = std::move(folders)})) {}

FileIndex::FileIndex(const FileIndex& other) : state_(std::make_unique<State>(*other.state_)) {}
FileIndex::~FileIndex() = default;

const FileHost& FileIndex::host() const {
  return state_->host;
}

const SearchFolders& FileIndex::folders() const {
  return state_->folders;
}

void FileIndex::set_folders(SearchFolders folders) {
  State& state = *state_;
  if (folders == state.folders) return;
  ++state.version;
  for (FileId id = 0; id < state.files.size(); ++id) state.post(id, false);
  state.folders = std::move(folders);
  for (FileId id = 0; id < state.files.size(); ++id) {
    state.post(id, true);
    state.link_imports(id);
    state.affected.insert(id);
  }
}

void FileIndex::set_complete(bool is_complete) {
  State& state = *state_;
  if (std::exchange(state.is_complete, is_complete) == is_complete) return;
  ++state.version;
  for (FileId id = 0; id < state.files.size(); ++id) {
    const auto& summary = state.files[id].summary;
    if (summary && summary->language()->grammar().names.sharing.reach != Sharing::Reach::kNone) {
      state.affected.insert(id);
      state.changed.insert(id);
    }
  }
}

bool FileIndex::is_complete() const {
  return state_->is_complete;
}

void FileIndex::put(const std::string& path, std::shared_ptr<const FileSummary> summary) {
  State& state = *state_;
  ++state.version;
  if (summary) note_language(summary->language());
  const FileId id = state.id_for(path);
  const bool was_put = std::exchange(state.files[id].is_put, true);
  state.files[id].is_wanted = false;
  state.replace_summary(id, std::move(summary));
  if (was_put) return;
  state.affected.insert(id);
  state.relink_seekers(path, id);
}

void FileIndex::remove(const std::string& path) {
  State& state = *state_;
  ++state.version;
  if (const auto known = state.ids.find(path); known != state.ids.end()) {
    State::File& file = state.files[known->second];
    file.is_wanted = false;
    if (std::exchange(file.is_put, false)) state.replace_summary(known->second, nullptr);
  }
  state.relink_seekers(path);
}

std::vector<std::string> FileIndex::take_wanted() {
  std::vector<std::string> paths;
  for (const FileId id : std::exchange(state_->wanted, {})) {
    if (state_->files[id].is_wanted) paths.push_back(state_->files[id].path);
  }
  std::ranges::sort(paths);
  paths.erase(std::ranges::unique(paths).begin(), paths.end());
  return paths;
}

std::vector<std::string> FileIndex::take_affected() {
  State& state = *state_;
  std::set<FileId> affected = std::exchange(state.affected, {});
  std::vector<FileId> pending(state.changed.begin(), state.changed.end());
  const FileId edited = pending.size() == 1 ? pending.front() : kNoFileId;
  std::set<FileId> reached = std::exchange(state.changed, {});
  const auto reach = [&](std::span<const FilePostings::Posting> viewers) {
    for (const auto [key, id] : viewers) {
      if (id != edited) affected.insert(id);
      if (reached.insert(id).second) pending.push_back(id);
    }
  };
  std::set<NameHash> groups = std::exchange(state.changed_groups, {});
  for (const NameHash group : groups) reach(state.sharers.files_under(group));
  while (!pending.empty()) {
    const FileId id = pending.back();
    pending.pop_back();
    reach(state.importers.files_under(id));
    for (const NameHash group : state.groups_seeing(state.files[id])) {
      if (groups.insert(group).second) reach(state.sharers.files_under(group));
    }
  }
  return state.paths_of(affected);
}

bool FileIndex::contains(const std::string& path) const {
  const State::File* file = state_->find(path);
  return file != nullptr && file->is_put;
}

std::vector<std::string> FileIndex::paths() const {
  std::vector<std::string> paths;
  for (const auto& [path, id] : state_->ids) {
    if (state_->files[id].is_put) paths.push_back(path);
  }
  return paths;
}

std::vector<std::string> FileIndex::files_mentioning(std::string_view name) const {
  const NameHash hash = hash_of_name(name);
  std::vector<std::string> paths;
  for (const auto& [path, id] : state_->ids) {
    const auto& summary = state_->files[id].summary;
    if (summary && summary->mentions(hash)) paths.push_back(path);
  }
  return paths;
}

std::vector<std::string> FileIndex::importers_of(const std::string& path) const {
  const auto known = state_->ids.find(path);
  if (known == state_->ids.end()) return {};
  std::set<FileId> importers;
  for (const auto [key, id] : state_->importers.files_under(known->second)) importers.insert(id);
  return state_->paths_of(importers);
}

bool FileIndex::is_in_workspace(const std::string& path) const {
  return std::ranges::any_of(state_->folders.workspaces,
                             [&](const std::string& folder) { return is_below(path, folder); });
}

std::string FileIndex::workspace_of(const std::string& path) const {
  return std::string(state_->workspace_of(path));
}

bool FileIndex::is_prelude(const std::string& path) const {
  return state_->preludes.contains(path);
}

std::vector<std::string> FileIndex::import_folders(const std::string& path) const {
  const std::vector<std::string_view> folders = state_->import_folders(path);
  return {folders.begin(), folders.end()};
}

std::uint64_t FileIndex::version() const {
  return state_->version;
}

void FileIndex::note_language(const std::shared_ptr<const Language>& language) {
  State& state = *state_;
  for (const Prelude& prelude : language->grammar().names.preludes) {
    // Two languages may have one prelude, and so may two versions of a grammar.
    const auto known = state.preludes.find(prelude.path);
    if (known != state.preludes.end() &&
        (known->second->language() == language ||
         (known->second->language()->grammar().name != language->grammar().name &&
          known->second->is_of(prelude.text)))) {
      continue;
    }
    state.preludes[prelude.path] = summarize(prelude.text, language);
    state.changed.insert(state.id_for(prelude.path));
    ++state.version;
  }
}

std::shared_ptr<const FileSummary> FileIndex::summary_of(const std::string& path) const {
  if (const State::File* file = state_->find(path); file != nullptr && file->is_put) {
    return file->summary;
  }
  const auto prelude = state_->preludes.find(path);
  return prelude == state_->preludes.end() ? nullptr : prelude->second;
}

std::shared_ptr<const FileNames> FileIndex::names_of(
    const std::shared_ptr<const FileSummary>& summary) const {
  return state_->unpacked->get(summary);
}

std::optional<std::string> FileIndex::find_import(const Viewer& from, std::string_view text) const {
  const State::File* file = state_->find(from.path);
  if (file != nullptr && file->summary && &file->summary->language()->grammar() == &from.grammar) {
    const std::vector<std::string>& texts = file->summary->imports();
    const auto known = std::lower_bound(texts.begin(), texts.end(), text);
    if (known != texts.end() && *known == text) {
      const FileId target = file->targets[known - texts.begin()];
      return target == kNoFileId ? std::nullopt : std::optional(state_->files[target].path);
    }
  }
  return state_->search_import(from, text);
}

bool FileIndex::shares(const Viewer& from, const Viewer& other) const {
  return state_->shares(from, state_->shared_folder(from), other);
}

bool FileIndex::for_each_shared(const Viewer& from, std::optional<NameHash> offered,
                                const FileVisit& visit) const {
  const State& state = *state_;
  const std::string_view folder = state.shared_folder(from);
  if (!offered) {
    for (auto at = state.ids.upper_bound(folder);
         at != state.ids.end() && at->first.starts_with(folder); ++at) {
      const State::File& file = state.files[at->second];
      if (state.shares(from, folder, file) && visit(file.path, *file.summary)) return true;
    }
    return false;
  }
  // Most searches end at the first, so the rest are put in order only as they are needed.
  const std::span<const FilePostings::Posting> offerers = state.offerers.files_under(*offered);
  if (offerers.size() == 1) {
    const State::File& only = state.files[offerers.front().file];
    return state.shares(from, folder, only) && visit(only.path, *only.summary);
  }
  std::vector<const State::File*> files;
  for (const auto [key, id] : offerers) {
    if (state.shares(from, folder, state.files[id])) files.push_back(&state.files[id]);
  }
  std::ranges::make_heap(files, std::greater(), &State::File::path);
  for (; !files.empty(); files.pop_back()) {
    std::ranges::pop_heap(files, std::greater(), &State::File::path);
    if (visit(files.back()->path, *files.back()->summary)) return true;
  }
  return false;
}

bool FileIndex::could_share(const Viewer& from, NameHash name) const {
  const State& state = *state_;
  const std::string_view folder = state.shared_folder(from);
  return !state.is_complete || std::ranges::any_of(state.broken, [&](FileId id) {
    return state.shares(from, folder, state.files[id]) && state.files[id].summary->mentions(name);
  });
}

}  // namespace inkling
