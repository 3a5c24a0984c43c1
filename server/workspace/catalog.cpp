#include "server/workspace/catalog.h"

#include <algorithm>
#include <utility>

#include "server/system/path.h"

namespace inkling {
namespace {

void sort_by_depth(std::vector<std::string>& paths) {
  std::ranges::sort(paths, {}, [](const std::string& path) {
    return std::pair(std::ranges::count(path, '/'), std::string_view(path));
  });
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
}

void keep_shallowest(std::vector<std::string>& paths) {
  sort_by_depth(paths);
  paths.resize(std::min(paths.size(), kMaxWorkspaceGrammars));
}

template <typename Value>
bool erase_at_or_below(std::map<std::string, Value>& by_path, const std::string& folder) {
  const auto is_inside = [&](const auto& entry) { return is_at_or_below(entry.first, folder); };
  return std::erase_if(by_path, is_inside) > 0;
}

}  // namespace

Catalog::Catalog(const System& system, Watcher& watcher, const Buffers& buffers)
    : system_(system), watcher_(watcher), buffers_(buffers) {
  search_.user_folder = user_grammar_folder(system.files);
  search_.list_folder = [this](const std::string& folder) { return grammars_in(folder); };
  search_.claim_of = [this](const std::string& path) { return claim_of(path); };
}

Catalog::~Catalog() {
  is_stopping_ = true;
}

void Catalog::set_given(std::vector<std::string> paths) {
  search_.given = std::move(paths);
  ++generation_;
}

void Catalog::add_root(const std::string& folder) {
  roots_.insert(folder);
  unscanned_.insert(folder);
}

void Catalog::remove_root(const std::string& folder) {
  roots_.erase(folder);
  unscanned_.erase(folder);
  forget_below(folder);
  std::erase_if(scanned_, [this](const auto& scanned) { return !is_in_workspace(scanned.first); });
  revise_workspace({});
}

std::optional<std::string> Catalog::grammar_for(const std::string& document_path,
                                                const std::string& language_id) {
  if (const auto claim = find_grammar(document_path, search_)) return claim->path;
  if (language_id.empty()) return std::nullopt;
  for (const GrammarClaim& claim : known_grammars(folder_of(document_path), search_)) {
    if (std::ranges::equal(claim.name, language_id, {}, to_ascii_lower, to_ascii_lower)) {
      return claim.path;
    }
  }
  return std::nullopt;
}

std::optional<std::string> Catalog::grammar_for_closed(const std::string& document_path) {
  GrammarSearch search = search_;
  search.list_folder = [this](const std::string& folder) {
    if (!is_in_workspace(folder)) return grammars_in(folder);
    std::vector<std::string> paths;
    for (const std::string& path : search_.workspace) {
      if (path.starts_with(folder) && folder_of(path) == folder) paths.push_back(path);
    }
    return paths;
  };
  const std::optional<GrammarClaim> claim = find_grammar(document_path, search);
  return claim ? std::optional(claim->path) : std::nullopt;
}

bool Catalog::may_improve(const std::string& document_path,
                          const std::optional<std::string>& grammar) const {
  if (!is_scanning()) return false;
  return !grammar || (std::ranges::count(search_.given, *grammar) == 0 &&
                      !is_at_or_below(document_path, folder_of(*grammar)));
}

std::vector<GrammarClaim> Catalog::known(const std::optional<std::string>& folder) {
  return known_grammars(folder, search_);
}

GrammarClaim Catalog::claim_of(const std::string& path) {
  auto [entry, is_new] = claims_.try_emplace(path);
  if (is_new) {
    watcher_.watch_file(path, entry->second.watch);
    entry->second.claim = read_claim(path, [this](const std::string& file) {
      return read_buffer_or_file(system_.files, buffers_, file);
    });
  }
  GrammarClaim claim = entry->second.claim;
  if (const auto good = good_claims_.find(path); good != good_claims_.end()) {
    for (const std::string& pattern : good->second.file_patterns) {
      if (std::ranges::count(claim.file_patterns, pattern) == 0) {
        claim.file_patterns.push_back(pattern);
      }
    }
  }
  return claim;
}

void Catalog::note_good_load(const GrammarClaim& claim) {
  const GrammarClaim before = claim_of(claim.path);
  claims_.erase(claim.path);
  good_claims_[claim.path] = claim;
  if (claim_of(claim.path) != before) ++generation_;
}

const std::vector<std::string>& Catalog::grammars_in(const std::string& folder) {
  auto [entry, is_new] = listings_.try_emplace(folder);
  std::vector<std::string>& paths = entry->second.grammars;
  if (is_new) {
    paths = grammars_among(watcher_.list(folder, entry->second.watch));
    for (const auto& [path, buffer] : buffers_) {
      if (has_extension(path, ".inkling") && folder_of(path) == folder) paths.push_back(path);
    }
    sort_by_depth(paths);
  }
  return paths;
}

bool Catalog::exists(const std::string& path) const {
  return buffers_.contains(path) || system_.files.status(path).kind == FileKind::kFile;
}

void Catalog::note_file(const std::string& path) {
  claims_.erase(path);
  ++generation_;
  if (!has_extension(path, ".inkling")) return;
  const bool is_there = exists(path);
  const auto listing = listings_.find(folder_of(path));
  if (listing != listings_.end() &&
      (!is_there || std::ranges::count(listing->second.grammars, path) == 0)) {
    listings_.erase(listing);
  }
  std::vector<std::string>& workspace = search_.workspace;
  if (!is_there) {
    std::erase(workspace, path);
    if (std::ranges::count(search_.given, path) == 0) good_claims_.erase(path);
  } else if (is_in_workspace(path) && std::ranges::count(workspace, path) == 0) {
    workspace.push_back(path);
    keep_shallowest(workspace);
  }
}

void Catalog::note_folder(const std::string& folder) {
  forget_below(folder);
  erase_at_or_below(scanned_, folder);
  if (is_in_workspace(folder)) unscanned_.insert(folder);
  for (const std::string& root : roots_) {
    if (is_at_or_below(root, folder)) unscanned_.insert(root);
  }
}

// What a document still needs is read, and watched, again.
void Catalog::forget_below(const std::string& folder) {
  if (erase_at_or_below(listings_, folder)) ++generation_;
  if (erase_at_or_below(claims_, folder)) ++generation_;
}

bool Catalog::is_in_workspace(const std::string& path) const {
  return scans_ && std::ranges::any_of(roots_, [&](const std::string& root) {
           if (!is_at_or_below(path, root)) return false;
           for (std::string above = path; above.size() > root.size(); above = folder_of(above)) {
             if (is_skipped_folder(above)) return false;
           }
           return true;
         });
}

// Files come and go while a scan runs, so neither list is taken on trust.
void Catalog::revise_workspace(std::vector<std::string> additions) {
  std::vector<std::string> paths = std::move(additions);
  paths.insert(paths.end(), search_.workspace.begin(), search_.workspace.end());
  std::erase_if(paths,
                [&](const std::string& path) { return !is_in_workspace(path) || !exists(path); });
  keep_shallowest(paths);
  if (paths == search_.workspace) return;
  search_.workspace = std::move(paths);
  ++generation_;
}

void Catalog::advance() {
  if (scan_ && scan_->is_done()) finish_scan();
  if (!scans_) unscanned_.clear();
  if (!scan_ && !unscanned_.empty()) start_scan();
}

void Catalog::start_scan() {
  scan_ = std::make_unique<Background<Scan>>(system_, [this, tops = std::exchange(unscanned_, {})] {
    Scan scan;
    const auto list = [&](const std::string& folder) {
      if (is_stopping_) return std::vector<FolderEntry>();
      Watch watch;
      std::vector<FolderEntry> entries = watcher_.list_for_scan(folder, watch);
      if (!watch.empty()) scan.watches[folder] = std::move(watch);
      return entries;
    };
    for (const std::string& top : tops) {
      std::ranges::move(grammars_below(top, list), std::back_inserter(scan.grammars));
    }
    keep_shallowest(scan.grammars);
    return scan;
  });
}

void Catalog::finish_scan() {
  Scan scan = std::exchange(scan_, nullptr)->take();
  for (auto& [folder, watch] : scan.watches) {
    if (is_in_workspace(folder)) scanned_[folder] = std::move(watch);
  }
  revise_workspace(std::move(scan.grammars));
}

}  // namespace inkling
