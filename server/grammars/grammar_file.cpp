#include "server/grammars/grammar_file.h"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "core/grammar/grammar.h"
#include "server/grammars/bundled.h"
#include "server/system/path.h"

namespace inkling {
namespace {

FileContents read_bundled_grammar(const std::string& path) {
  if (const auto text = bundled_text(path)) return {.text = std::string(*text)};
  return {.error = "no such file"};
}

// Reads the files of one grammar, and remembers where it found them.
class LinkFollower {
 public:
  LinkFollower(const FileSystem& files, const ReadFile& read_file)
      : files_(files), read_file_(read_file) {}

  // The engine knows the file at `path` as `asked`.
  void note_file(const std::string& asked, const std::string& path) {
    places_[asked] = path;
    if (is_bundled_path(path) || !files_.status(path).is_link) return;
    detours_.push_front({folder_of(asked), folder_of(files_.real_path(path))});
  }

  FileContents read(const std::string& asked) {
    FileContents contents = read_file_(asked);
    std::string path = asked;
    for (auto detour = detours_.begin(); !contents.text && detour != detours_.end(); ++detour) {
      path = files_.resolve(relative_path(asked, detour->link_folder), detour->target_folder);
      if (FileContents there = read_file_(path); there.text) contents = std::move(there);
      missed_.push_back(contents.text ? asked : path);
    }
    if (contents.text) note_file(asked, path);
    return contents;
  }

  // Mistakes are shown, and changes looked for, where the files really are.
  void correct(GrammarSources& sources) const {
    for (std::vector<SourceFile>* files : {&sources.files, &sources.embedded_files}) {
      for (SourceFile& file : *files) {
        if (const auto place = places_.find(file.path); place != places_.end()) {
          file.path = place->second;
        }
      }
    }
    sources.missing_paths.insert(sources.missing_paths.end(), missed_.begin(), missed_.end());
  }

 private:
  struct Detour {
    std::string link_folder;
    std::string target_folder;
  };

  const FileSystem& files_;
  const ReadFile& read_file_;
  // The latest first.
  std::deque<Detour> detours_;
  std::map<std::string, std::string> places_;
  std::vector<std::string> missed_;
};

}  // namespace

std::string grammar_path_for(const FileSystem& files, const std::string& path_or_name,
                             const std::string& folder) {
  const std::string path = files.resolve(path_or_name, folder);
  return files.status(path).kind == FileKind::kFile ? path
                                                    : bundled_path(path_or_name).value_or(path);
}

FileContents read_grammar_file(const FileSystem& files, const std::string& path) {
  if (is_bundled_path(path)) return read_bundled_grammar(path);
  if (path.find('\0') != std::string::npos) return {.error = "no such file"};
  // Opening a device can act on it, so look first.
  const FileStatus status = files.status(path);
  if (status.kind == FileKind::kFolder) return {.error = "it is a folder"};
  if (status.kind == FileKind::kOther) return {.error = "it is not a regular file"};
  if (status.size > kMaxGrammarBytes) return grammar_too_large();
  // It may have grown since, or report no size.
  FileContents contents = files.read(path, kMaxGrammarBytes + 1);
  if (contents.text && contents.text->size() > kMaxGrammarBytes) return grammar_too_large();
  return contents;
}

FileContents grammar_too_large() {
  return {.error = "it is larger than the limit of " + std::to_string(kMaxGrammarBytes >> 20) +
                   " MiB for a grammar"};
}

LoadResult load_through_links(const FileSystem& files, SourceFile root, const ReadFile& read_file,
                              const std::optional<std::string>& start_rule,
                              const FindGrammar& find_grammar) {
  LinkFollower follower(files, read_file);
  follower.note_file(root.path, root.path);
  LoadResult result = load_language(
      std::move(root), [&](const std::string& path) { return follower.read(path); }, start_rule,
      find_grammar);
  follower.correct(result.sources);
  return result;
}

std::vector<std::string> grammars_among(const std::vector<FolderEntry>& entries) {
  std::vector<std::string> grammars;
  for (const FolderEntry& entry : entries) {
    if (entry.kind == FileKind::kFile && has_extension(entry.path, ".inkling")) {
      grammars.push_back(entry.path);
    }
  }
  std::ranges::sort(grammars);
  return grammars;
}

bool is_skipped_folder(std::string_view path) {
  const std::string_view name = file_name_of(path);
  return name == ".git" || name == "node_modules";
}

std::vector<std::string> grammars_below(
    const std::string& root,
    const std::function<std::vector<FolderEntry>(const std::string&)>& list) {
  std::vector<std::string> grammars;
  for (std::deque<std::string> folders = {root}; !folders.empty(); folders.pop_front()) {
    std::vector<FolderEntry> entries = list(folders.front());
    std::ranges::move(grammars_among(entries), std::back_inserter(grammars));
    std::erase_if(entries, [](const FolderEntry& entry) {
      return entry.kind != FileKind::kFolder || entry.is_link || is_skipped_folder(entry.path);
    });
    std::ranges::sort(entries, {}, &FolderEntry::path);
    for (FolderEntry& entry : entries) folders.push_back(std::move(entry.path));
  }
  return grammars;
}

std::optional<std::string> user_grammar_folder(const FileSystem& files) {
  const std::optional<std::string> settings = files.settings_folder();
  return settings ? std::optional(files.resolve("inkling", *settings)) : std::nullopt;
}

}  // namespace inkling
