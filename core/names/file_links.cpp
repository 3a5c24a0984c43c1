#include "core/names/file_links.h"

#include <unordered_set>
#include <utility>

#include "core/names/resolver.h"

namespace inkling {

std::string text_of_import(const Neighbours& near, const NameTable& table, const EventList& events,
                           Spot open) {
  std::string text;
  for (const Spot name : near.names_of_import(open)) {
    if (events[name].name == kMissingName) return "";
    text += !text.empty() ? "/" : events[name].is_rooted ? "./" : "";
    text += table.text(events[name].name);
  }
  return text;
}

FileLinks::FileLinks(Resolver& home) : files_(1), resolvers_{&home} {}
FileLinks::~FileLinks() = default;

void FileLinks::link(const OtherFiles* others, std::string path) {
  others_ = others;
  files_.front().path = std::move(path);
}

void FileLinks::forget() {
  files_.resize(1);
  files_.front() = {.path = std::move(files_.front().path)};
  resolvers_.resize(1);
  numbers_.clear();
  bytes_held_ = 0;
  version_ = others_ != nullptr ? others_->version() : 0;
}

FileNumber FileLinks::reach(const std::string& path) {
  if (others_ == nullptr) return kUnreadFile;
  if (path == files_.front().path) return kHomeFile;
  const auto [known, is_new] = numbers_.try_emplace(path, kUnreadFile);
  if (!is_new) return known->second;
  std::shared_ptr<const FileSummary> summary = others_->summary_of(path);
  if (!summary) return kUnreadFile;
  const auto number = static_cast<FileNumber>(files_.size());
  File& file = files_.emplace_back(File{path, summary, others_->names_of(summary)});
  file.resolver = std::make_unique<Resolver>(summary->language()->grammar(), file.names->table,
                                             file.names->events, resolvers_.front(), number);
  resolvers_.push_back(file.resolver.get());
  bytes_held_ += file.names->rough_size();
  return known->second = number;
}

FileNumber FileLinks::target_of(FileNumber file, Spot open) {
  const auto [known, is_new] = files_[file].targets.try_emplace(open, kUnreadFile);
  if (!is_new || others_ == nullptr) return known->second;
  const Resolver& from = resolver(file);
  const std::string text = text_of_import(from.near(), from.table(), from.events(), open);
  if (text.empty()) return kUnreadFile;
  const std::optional<std::string> found = others_->find_import({path(file), from.grammar()}, text);
  return known->second = found ? reach(*found) : kMissingFile;
}

const std::vector<Spot>& FileLinks::imports_in(FileNumber file, Spot scope) {
  auto& imports = files_[file].imports;
  if (!imports) {
    imports.emplace();
    const Neighbours& near = resolver(file).near();
    for (const Spot open : resolver(file).events().regions_listed_as(kImportRegions)) {
      if (near.marks_of(open).has(MarkId::kFrom) || near.has_alias(open)) continue;
      (*imports)[near.enclosing(open, kScopeMarks)].push_back(open);
    }
  }
  static const std::vector<Spot> none;
  const auto found = imports->find(scope);
  return found == imports->end() ? none : found->second;
}

ImportedFiles FileLinks::follow_imports(FileNumber file, Spot scope, bool only_exported) {
  ImportedFiles imported;
  std::unordered_set<FileNumber> seen = {file};
  const auto follow = [&](FileNumber from, Spot in, bool needs_export) {
    for (const Spot open : imports_in(from, in)) {
      if (needs_export && !resolver(from).near().is_exported(open)) continue;
      const FileNumber target = target_of(from, open);
      imported.has_gap |= target >= kUnreadFile;
      if (target < kUnreadFile && seen.insert(target).second) imported.files.push_back(target);
    }
  };
  follow(file, scope, only_exported);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
  for (std::size_t at = 0; at < imported.files.size(); ++at) {
    follow(imported.files[at], kTopScope, true);
  }
  return imported;
}

const ImportedFiles& FileLinks::imported_into(FileNumber file, Spot scope) {
  static const ImportedFiles none;
  if (imports_in(file, scope).empty()) return none;
  const auto [known, is_new] = files_[file].imported.try_emplace(scope);
  if (is_new) known->second = follow_imports(file, scope, false);
  return known->second;
}

const ImportedFiles& FileLinks::exported_by(FileNumber file) {
  if (!files_[file].exported) files_[file].exported = follow_imports(file, kTopScope, true);
  return *files_[file].exported;
}

const ImportedFiles& FileLinks::preludes_of(FileNumber file) {
  if (files_[file].preludes) return *files_[file].preludes;
  ImportedFiles preludes;
  for (const Prelude& prelude : resolver(file).grammar().names.preludes) {
    const FileNumber number = prelude.stands_for.empty() ? reach(prelude.path) : file;
    preludes.has_gap |= number == kUnreadFile;
    if (number != file && number != kUnreadFile) preludes.files.push_back(number);
  }
  return files_[file].preludes.emplace(std::move(preludes));
}

}  // namespace inkling
