#include "core/project/file_queries.h"

#include <algorithm>
#include <memory>
#include <tuple>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/project/symbol_search.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

using NameList = std::vector<NameInfo>;

Sliced<NameList> in_own_file(const Snapshot& snapshot, NameList names) {
  for (NameInfo& name : names) {
    name.file = snapshot.names->resolver().path();
    if (name.target && name.target_file.empty()) name.target_file = name.file;
  }
  return [names = std::move(names)](Deadline) { return names; };
}

// `pick` adds what it wants of each hit.
template <typename Pick>
Sliced<NameList> search_files_for(const FileIndex& index, const Snapshot& snapshot, Offset offset,
                                  FileProgress progress, Pick pick) {
  auto search =
      std::make_shared<SymbolSearch>(index_with(index, snapshot), snapshot.names->resolver().path(),
                                     name_at(snapshot, offset)->range.start, std::move(progress));
  return [search, pick](Deadline deadline) -> std::optional<NameList> {
    if (!search->run(deadline)) return std::nullopt;
    NameList names;
    for (const SymbolSearch::Hit& hit : search->hits()) pick(hit, names);
    return names;
  };
}

// Lower is better: the name itself, its start, a part of it, and then scattered letters.
std::optional<int> rank_of_match(std::string_view query, std::string_view name) {
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  std::string lower;
  if (!std::ranges::all_of(name, is_ascii)) name = lower = folded(name);
  std::size_t matched = 0;
  for (const char byte : name) {
    if (matched < query.size() && to_ascii_lower(byte) == query[matched]) ++matched;
  }
  if (matched < query.size()) return std::nullopt;
  const auto part = std::ranges::search(name, query, {}, to_ascii_lower);
  if (part.begin() == name.begin()) return name.size() == query.size() ? 0 : 1;
  return part.empty() ? 3 : 2;
}

class WorkspaceSymbolFinder {
 public:
  WorkspaceSymbolFinder(const FileIndex& index, const std::string& query, std::size_t limit)
      : query_(folded(query)), limit_(limit) {
    for (std::string& path : index.paths()) {
      const bool is_listed = index.folders().workspaces.empty() || index.is_in_workspace(path);
      if (auto summary = index.summary_of(path); summary && is_listed) {
        files_.emplace_back(std::move(path), std::move(summary));
      }
    }
  }

  std::optional<std::vector<WorkspaceSymbol>> operator()(Deadline deadline) {
    while (searched_ < files_.size() && limit_ > 0) {
      const auto& [path, summary] = files_[searched_++];
      if (summary->lists([&](std::string_view name) { return score_of(name).has_value(); })) {
        search(path, *summary);
      }
      if (deadline.has_passed()) return std::nullopt;
    }
    std::vector<WorkspaceSymbol> symbols;
    symbols.reserve(best_.size());
    for (auto& [score, symbol] : best_) symbols.push_back(std::move(symbol));
    return symbols;
  }

 private:
  using Score = std::pair<int, std::size_t>;
  using Scored = std::pair<Score, WorkspaceSymbol>;

  // Nothing unless it would be among the best so far.
  std::optional<Score> score_of(std::string_view name) const {
    const std::optional<int> rank = rank_of_match(query_, name);
    if (!rank) return std::nullopt;
    const Score score{*rank, query_.empty() ? 0 : name.size()};
    return best_.size() < limit_ || score < best_.back().first ? std::optional(score)
                                                               : std::nullopt;
  }

  void search(const std::string& path, const FileSummary& summary) {
    const std::unique_ptr<FileNames> names = summary.unpack();
    const EventList& events = names->events;
    Resolver file(summary.language()->grammar(), names->table, events);
    const Neighbours& near = file.near();
    for (Spot at = 0; at != events.end(); at = events.next(at)) {
      if (!near.is_definition(at) || !is_written_name(events[at])) continue;
      const std::optional<Score> score = score_of(file.text_of(at));
      if (!score || is_implicit_name(file, at) || near.marks_of(at).has(MarkId::kPackage)) continue;
      if (near.container_of(at) != kTopScope && near.enclosing(at, {MarkId::kScope}) != kTopScope) {
        continue;
      }
      const NameKind& kind = file.grammar().names.kinds[near.kind_of(at)];
      best_.emplace(std::ranges::upper_bound(best_, *score, {}, &Scored::first), *score,
                    WorkspaceSymbol{path, names->ranges[at], std::string(file.text_of(at)),
                                    container_path_of(file, at), kind.name, kind.token_class});
      if (best_.size() > limit_) best_.pop_back();
    }
  }

  std::string query_;
  std::size_t limit_;
  std::vector<std::pair<std::string, std::shared_ptr<const FileSummary>>> files_;
  std::size_t searched_ = 0;
  // In order.
  std::vector<Scored> best_;
};

}  // namespace

std::vector<std::string> find_possible_users(const FileIndex& index, const Snapshot& snapshot,
                                             Offset offset) {
  const std::optional<NameInfo> name = name_at(snapshot, offset);
  if (!name) return {};
  std::vector<std::string> paths;
  if (is_seen_elsewhere(snapshot, offset)) paths = index.files_mentioning(name->text);
  const std::string& own = snapshot.names->resolver().path();
  if (!std::ranges::binary_search(paths, own))
    paths.insert(std::ranges::lower_bound(paths, own), own);
  return paths;
}

Sliced<NameList> find_references_in_files(const FileIndex& index, const Snapshot& snapshot,
                                          Offset offset, FileProgress progress) {
  if (!is_seen_elsewhere(snapshot, offset)) {
    return in_own_file(snapshot, find_references(snapshot, offset));
  }
  return search_files_for(index, snapshot, offset, std::move(progress),
                          [](const auto& hit, NameList& names) { names.push_back(hit.info); });
}

Sliced<NameList> find_subtypes_in_files(const FileIndex& index, const Snapshot& snapshot,
                                        Offset offset, FileProgress progress) {
  if (!is_seen_elsewhere(snapshot, offset)) {
    return in_own_file(snapshot, find_subtypes(snapshot, offset));
  }
  return search_files_for(index, snapshot, offset, std::move(progress),
                          [](const auto& hit, NameList& names) {
                            if (hit.heir && (names.empty() || names.back() != *hit.heir)) {
                              names.push_back(*hit.heir);
                            }
                          });
}

Sliced<std::vector<WorkspaceSymbol>> find_workspace_symbols(const FileIndex& index,
                                                            const std::string& query,
                                                            std::size_t limit) {
  return WorkspaceSymbolFinder(index, query, limit);
}

}  // namespace inkling
