#include "core/project/symbol_search.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/project/summarize.h"

namespace inkling {

std::shared_ptr<FileIndex> index_with(const FileIndex& index, const Snapshot& snapshot) {
  auto copy = std::make_shared<FileIndex>(index);
  const std::string& path = snapshot.names->resolver().path();
  copy->put(path, summarize(snapshot, snapshot.language.shared_from_this()));
  return copy;
}

SymbolSearch::SymbolSearch(std::shared_ptr<const FileIndex> index, const std::string& path,
                           Offset start, FileProgress progress)
    : index_(std::move(index)), progress_(std::move(progress)) {
  ClosedFile file(*index_, path);
  const Spot name = file.names().name_starting_at(start);
  const Meaning meaning = name == kNoSpot ? Meaning() : file.resolver().meaning_of(name);
  if (!meaning.is_symbol()) return;
  const Resolver& own = file.resolver().file_of(meaning);
  text_ = own.text_of(meaning.target);
  for (const Meaning& part : file.resolver().parts_of(meaning)) {
    parts_.emplace(file.resolver().file_of(part).path(), part.target);
  }
  merged_name_ = merged_name(file.resolver(), meaning);
  is_package_ = own.near().marks_of(meaning.target).has(MarkId::kPackage);
  paths_ = index_->files_mentioning(text_);
  if (!index_->contains(own.path())) paths_.push_back(own.path());
}

std::string SymbolSearch::merged_name(Resolver& resolver, Meaning meaning) {
  Resolver& own = resolver.file_of(meaning);
  std::string name;
  for (const Spot level : own.symbols().merged_path_of(meaning.target)) {
    const bool ignores_case = own.grammar().names.kinds[own.near().kind_of(level)].ignores_case;
    name += (ignores_case ? folded(own.text_of(level)) : std::string(own.text_of(level))) + '\n';
  }
  if (name.empty()) return name;
  return name + own.grammar().names.kinds[own.near().kind_of(meaning.target)].name;
}

void SymbolSearch::search(const std::string& path) {
  ClosedFile file(*index_, path);
  Resolver& resolver = file.resolver();
  const auto describe = [&](Spot name) {
    NameInfo info = describe_name(resolver, name, [&](Spot at) { return file.names().ranges[at]; });
    info.file = path;
    if (info.target_file.empty()) info.target_file = path;
    return info;
  };
  std::map<Part, Group> groups;
  const EventList& events = file.events();
  const NameTable& table = file.names().table;
  const std::optional<WantedName> wanted = resolver.sought(text_).own;
  for (Spot at = 0; wanted && at != events.end(); at = events.next(at)) {
    if (!is_written_name(events[at]) || table.key(events[at].name) != table.key(wanted->name)) {
      continue;
    }
    const Meaning meaning = resolver.meaning_of(at);
    if (!meaning.is_symbol()) continue;
    Part part{resolver.file_of(meaning).path(), meaning.target};
    if (merged_name_.empty() ? !parts_.contains(part)
                             : merged_name(resolver, meaning) != merged_name_) {
      continue;
    }
    Group& group = groups[std::move(part)];
    if (group.hits.empty() && !is_package_) {
      for (const Meaning& other : resolver.parts_of(meaning)) {
        group.parts.emplace_back(resolver.file_of(other).path(), other.target);
      }
    }
    group.hits.push_back({at, describe(at)});
    const Spot heir = resolver.near().is_use(at) ? resolver.near().heir_of(at) : kNoSpot;
    if (heir != kNoSpot) group.hits.back().heir = describe(heir);
  }
  for (auto& [part, group] : groups) groups_.push_back(std::move(group));
}

// Two merged definitions of one path are one symbol if some chain of files sees both.
void SymbolSearch::join_groups() {
  const auto is_joined = [&](const Part& part) { return parts_.contains(part); };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (Group& group : groups_) {
      if (group.hits.empty() || !(is_package_ || std::ranges::any_of(group.parts, is_joined))) {
        continue;
      }
      parts_.insert(group.parts.begin(), group.parts.end());
      for (Hit& hit : std::exchange(group.hits, {})) hits_.push_back(std::move(hit));
      has_grown = true;
    }
  }
  groups_.clear();
  std::ranges::sort(hits_, {}, [](const Hit& hit) { return std::tie(hit.info.file, hit.name); });
}

bool SymbolSearch::run(Deadline deadline) {
  while (searched_ < paths_.size()) {
    search(paths_[searched_++]);
    if (progress_) progress_(searched_, paths_.size());
    if (searched_ == paths_.size()) join_groups();
    if (deadline.has_passed()) break;
  }
  return searched_ == paths_.size();
}

}  // namespace inkling
