#include "server/workspace/library.h"

#include <algorithm>
#include <utility>

#include "protocol/log.h"
#include "protocol/uri.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr std::ptrdiff_t kMaxLoadsAtOnce = 4;
// Some editors close and reopen a document, which must not cost it its last good language.
constexpr std::size_t kMaxUnusedGrammars = 16;

}  // namespace

Library::Library(const System& system, Watcher& watcher, const Buffers& buffers, Catalog& catalog)
    : system_(system), watcher_(watcher), buffers_(buffers), catalog_(catalog) {}

void Library::configure(Encoding encoding, std::optional<std::string> start_rule) {
  encoding_ = encoding;
  start_rule_ = std::move(start_rule);
}

void Library::set_uses(const std::map<std::string, Use>& uses) {
  for (const auto& [path, use] : uses) entries_[path].last_wanted = generation_;
  for (auto& [path, entry] : entries_) {
    const auto wanted = uses.find(path);
    const Use use = wanted == uses.end() ? Use::kNone : wanted->second;
    if (std::exchange(entry.use, use) != use) ++generation_;
  }
}

void Library::note_change(const std::string& path) {
  for (auto& [grammar, entry] : entries_) {
    if (entry.load) entry.changed_during_load.insert(path);
    if (entry.loaded && entry.loaded->is_changed_by(path)) entry.is_stale = true;
  }
}

void Library::release(const std::string& folder) {
  for (auto& [path, entry] : entries_) {
    if (is_at_or_below(path, folder)) entry.is_released = true;
  }
}

void Library::advance() {
  std::erase_if(entries_, [](const auto& named) {
    const Entry& entry = named.second;
    return entry.is_released && entry.use == Use::kNone && (!entry.load || entry.load->is_done());
  });
  const bool is_catalog_new =
      std::exchange(catalog_generation_, catalog_.generation()) != catalog_.generation();
  const bool is_scan_new = std::exchange(was_scanning_, catalog_.is_scanning()) != was_scanning_;
  bool has_finished_one = false;
  for (auto& [path, entry] : entries_) {
    if (is_catalog_new || is_scan_new) follow_names(path, entry);
    if (!entry.load || !entry.load->is_done()) continue;
    finish_load(path, entry);
    has_finished_one = true;
  }
  auto running = std::ranges::count_if(
      entries_, [](const auto& entry) { return entry.second.load != nullptr; });
  if (has_finished_one && running == 0) drop_unused();
  for (const Use use : {Use::kServed, Use::kEdited, Use::kChecked}) {
    for (auto& [path, entry] : entries_) {
      if (running >= (use == Use::kChecked ? 1 : kMaxLoadsAtOnce)) return;
      if (entry.use != use || !entry.is_stale || entry.load) continue;
      start_load(path, entry);
      ++running;
    }
  }
}

void Library::start_load(const std::string& path, Entry& entry) {
  const bool is_given = std::ranges::count(catalog_.given(), path) > 0;
  LoadOrder order{path, is_given ? start_rule_ : std::nullopt, buffers_, encoding_, entry.named};
  entry.is_stale = false;
  entry.load = std::make_unique<Background<LoadedGrammar>>(
      system_,
      [this, order = std::move(order)] { return load_grammar(order, system_.files, watcher_); });
}

void Library::finish_load(const std::string& path, Entry& entry) {
  LoadedGrammar loaded = std::exchange(entry.load, nullptr)->take();
  for (const std::string& changed : std::exchange(entry.changed_during_load, {})) {
    if (loaded.is_changed_by(changed)) entry.is_stale = true;
  }
  // Opening or saving a grammar changes nothing, and its documents need not start again.
  if (entry.loaded && entry.loaded->result.language && loaded.result.language &&
      loaded.has_same_files(*entry.loaded)) {
    loaded.result.language = entry.language;
  }
  if (loaded.result.language) {
    entry.language = loaded.result.language;
    catalog_.note_good_load({path, loaded.result.name, loaded.result.file_patterns});
  }
  write_log(LogLevel::kDebug, loaded.result.language ? "loaded " + path : loaded.failure);
  entry.loaded = std::move(loaded);
  follow_names(path, entry);
  ++generation_;
}

// Only a load tells which names a grammar embeds. If one is the user's, it is loaded once more.
void Library::follow_names(const std::string& path, Entry& entry) {
  if (!entry.loaded) return;
  const std::vector<std::string>& names = entry.loaded->result.sources.language_names;
  const bool awaits_scan =
      !names.empty() && !entry.loaded->result.language && catalog_.is_scanning();
  if (std::exchange(entry.awaits_scan, awaits_scan) != awaits_scan) ++generation_;
  if (names.empty()) return;
  const std::vector<GrammarClaim> known = catalog_.known(folder_of(path));
  std::map<std::string, std::string> named;
  for (const std::string& name : names) {
    if (auto grammar = own_grammar_named(name, known)) named[name] = std::move(*grammar);
  }
  if (std::exchange(entry.named, named) != named) entry.is_stale = true;
}

void Library::drop_unused() {
  std::vector<std::pair<std::uint64_t, std::string>> unused;
  for (const auto& [path, entry] : entries_) {
    if (entry.use == Use::kNone) unused.emplace_back(entry.last_wanted, path);
  }
  std::ranges::sort(unused, std::greater());
  for (std::size_t i = kMaxUnusedGrammars; i < unused.size(); ++i) entries_.erase(unused[i].second);
}

std::string Library::uri_of(const std::string& file) const {
  return is_open(file) ? buffers_.at(file)->uri : path_to_uri(file);
}

bool Library::is_busy() const {
  return std::ranges::any_of(entries_, [](const auto& entry) { return entry.second.is_loading(); });
}

bool Library::is_loading(const std::string& grammar) const {
  const auto entry = entries_.find(grammar);
  return entry != entries_.end() && entry->second.is_loading();
}

bool Library::is_reading(const std::string& file) const {
  return std::ranges::any_of(entries_, [&](const auto& named) {
    const auto& [path, entry] = named;
    return entry.is_loading() && (path == file || (entry.loaded && entry.loaded->depends_on(file)));
  });
}

std::shared_ptr<const Language> Library::language(const std::string& grammar) const {
  const auto entry = entries_.find(grammar);
  return entry == entries_.end() ? nullptr : entry->second.language;
}

const LoadedGrammar* Library::loaded(const std::string& grammar) const {
  const auto entry = entries_.find(grammar);
  return entry == entries_.end() || !entry->second.loaded ? nullptr : &*entry->second.loaded;
}

// In a cycle of includes, each is more than a part of the other.
bool Library::is_only_a_part(const std::string& path, const Entry& entry) const {
  return entry.use != Use::kServed && std::ranges::any_of(entries_, [&](const auto& named) {
           const auto& [other_path, other] = named;
           return other.use != Use::kNone && other.loaded && other.loaded->depends_on(path) &&
                  !entry.loaded->depends_on(other_path);
         });
}

std::vector<const LoadedGrammar*> Library::readers_of(const std::string& file) const {
  std::vector<const LoadedGrammar*> readers;
  for (const auto& [path, entry] : entries_) {
    if (entry.use != Use::kNone && entry.loaded && entry.loaded->depends_on(file) &&
        !is_only_a_part(path, entry)) {
      readers.push_back(&*entry.loaded);
    }
  }
  return readers;
}

std::set<std::string> Library::files_with_findings() const {
  std::set<std::string> files;
  for (const auto& [path, entry] : entries_) {
    if (!entry.loaded) continue;
    for (const auto& [file, findings] : entry.loaded->findings) files.insert(file);
  }
  return files;
}

}  // namespace inkling
