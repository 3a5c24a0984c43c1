#include "server/workspace/catalog.h"

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

#include "server/workspace/paths.h"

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

Catalog::Catalog(Watcher& watcher, const Buffers& buffers, Wake wake)
    : watcher_(watcher), buffers_(buffers), wake_(std::move(wake)) {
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

bool Catalog::may_improve(const std::string& document_path,
                          const std::optional<std::string>& grammar) const {
  if (!is_scanning()) return false;
  return !grammar || (std::ranges::count(search_.given, *grammar) == 0 &&
                      !is_at_or_below(document_path, folder_of(*grammar)));
}

std::vector<GrammarClaim> Catalog::known() {
  return known_grammars(std::nullopt, search_);
}

GrammarClaim Catalog::claim_of(const std::string& path) {
  auto [entry, is_new] = claims_.try_emplace(path);
  if (is_new) {
    if (path.starts_with('/')) watcher_.watch_folder(folder_of(path));
    entry->second = read_claim(
        path, [this](const std::string& file) { return read_buffer_or_file(buffers_, file); });
  }
  GrammarClaim claim = entry->second;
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
  std::vector<std::string>& paths = entry->second;
  if (is_new) {
    watcher_.watch_folder(folder);
    paths = grammars_in_folder(folder);
    for (const auto& [path, buffer] : buffers_) {
      if (has_extension(path, ".inkling") && folder_of(path) == folder) paths.push_back(path);
    }
    sort_by_depth(paths);
  }
  return paths;
}

void Catalog::note_file(const std::string& path) {
  claims_.erase(path);
  ++generation_;
  if (!has_extension(path, ".inkling")) return;
  std::error_code ignored;
  const bool exists = buffers_.contains(path) || std::filesystem::is_regular_file(path, ignored);
  const auto update = [&](std::vector<std::string>& paths) {
    if (exists == (std::ranges::count(paths, path) > 0)) return;
    if (std::erase(paths, path) == 0) paths.push_back(path);
    sort_by_depth(paths);
  };
  if (const auto listing = listings_.find(folder_of(path)); listing != listings_.end()) {
    update(listing->second);
  }
  if (is_in_workspace(path)) update(search_.workspace);
  if (search_.workspace.size() > kMaxWorkspaceGrammars) search_.workspace.pop_back();
  if (!exists && std::ranges::count(search_.given, path) == 0) good_claims_.erase(path);
}

void Catalog::note_folder(const std::string& folder) {
  if (erase_at_or_below(listings_, folder)) ++generation_;
  if (erase_at_or_below(claims_, folder)) ++generation_;
  if (is_in_workspace(folder)) unscanned_.insert(folder);
  for (const std::string& root : roots_) {
    if (is_at_or_below(root, folder)) unscanned_.insert(root);
  }
}

bool Catalog::is_in_workspace(const std::string& path) const {
  return std::ranges::any_of(roots_, [&](const std::string& root) {
    if (!is_at_or_below(path, root)) return false;
    const std::string inside = "/" + path.substr(root.size()) + "/";
    return inside.find("/.git/") == std::string::npos &&
           inside.find("/node_modules/") == std::string::npos;
  });
}

// Files come and go while a scan runs, so neither list is taken on trust.
void Catalog::revise_workspace(std::vector<std::string> additions) {
  std::vector<std::string> paths = std::move(additions);
  paths.insert(paths.end(), search_.workspace.begin(), search_.workspace.end());
  std::erase_if(paths, [&](const std::string& path) {
    std::error_code ignored;
    return !is_in_workspace(path) ||
           !(buffers_.contains(path) || std::filesystem::is_regular_file(path, ignored));
  });
  keep_shallowest(paths);
  if (paths == search_.workspace) return;
  search_.workspace = std::move(paths);
  ++generation_;
}

void Catalog::advance() {
  if (scan_ && scan_->is_done()) revise_workspace(std::exchange(scan_, nullptr)->take());
  if (!scan_ && !unscanned_.empty()) start_scan();
}

void Catalog::start_scan() {
  const auto scan = [this, folders = std::exchange(unscanned_, {})] {
    const auto enter = [this](const std::string& folder) {
      watcher_.watch_folder_if_cheap(folder);
      return !is_stopping_;
    };
    std::vector<std::string> found;
    for (const std::string& folder : folders) {
      std::ranges::move(grammars_below(folder, enter), std::back_inserter(found));
    }
    keep_shallowest(found);
    return found;
  };
  scan_ = std::make_unique<Background<std::vector<std::string>>>(scan, wake_);
}

}  // namespace inkling
