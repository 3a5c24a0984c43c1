// Files in memory, with an index that follows them. Paths are written from the workspace, `/w`.
#pragma once

#include <map>
#include <ranges>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/analysis/problems.h"
#include "core/project/closed_file_check.h"
#include "core/project/file_index.h"
#include "core/project/rename_in_files.h"
#include "core/project/summarize.h"
#include "tests/support/documents.h"

namespace inkling::project_test {

using documents::LanguagePtr;
using Files = std::map<std::string, std::string>;

inline constexpr std::string_view kModelRules = R"g(
%brackets "{" "}"
%kind entity @class
%builtin type "Text"
file: item*
item: "package" path[package] ";"
    | "module" path[def namespace, merge] ("{" item* "}")[members]
    | "public"[export]? "import" STRING[import] ("as" NAME[def namespace, alias])? ";"
    | "from" STRING[from] "import" imported ("," imported)* ";"
    | "relay" (STRING[from] imported)[export] ";"
    | "open" path[ref namespace, open] ";"
    | "use" path[ref entity, use] ";"
    | "private"[private]? "entity" NAME[def entity] ("extends" path[ref entity, extends])?
      ("{" feature* "}")[members]
    | "export"[export]? "const" NAME[def variable, private] ";"
    | "extend" NAME[ref entity] ("{" feature* "}")[members]
    | ("do" "{" item* "}")[scope]
    | "show" path[ref entity | property | variable] ";"
imported: NAME[ref entity | variable, use] ("as" NAME[def entity, alias])?
feature: NAME[def property] ":" path[ref entity | type, type] ";"
path: NAME ("." NAME)*
)g";

inline LanguagePtr model_with(const std::string& directives, const Files& preludes = {}) {
  const LoadResult result = load_language(
      {"/g/m.inkling", "%language m\n%files \"*.m\"\n" + directives + std::string(kModelRules)},
      [&](const std::string& path) { return FileContents{preludes.at(path)}; });
  if (!result.language) throw std::runtime_error(result.sources.problems.front().message);
  return result.language;
}

inline const LanguagePtr& importing() {
  static const LanguagePtr language = model_with("");
  return language;
}

inline const LanguagePtr& sharing() {
  static const LanguagePtr language = model_with("%share workspace");
  return language;
}

class Project {
 public:
  // `others` are the languages of the files that do not end in `.m`, by their ending.
  Project(LanguagePtr language, const Files& files, std::map<std::string, LanguagePtr> others = {})
      : languages_(std::move(others)), index(host(), {{"/w"}, {"/lib"}}) {
    languages_[".m"] = std::move(language);
    for (const auto& [name, text] : files) note_text(name, text);
    for (const auto& [path, text] : texts) index.put(path, summarize(text, language_of(path)));
    index.take_affected();
  }

  static std::string path_of(const std::string& name) {
    return name.starts_with('/') ? name : "/w/" + name;
  }
  static std::string name_of(const std::string& path) {
    return path.starts_with("/w/") ? path.substr(3) : path;
  }

  LanguagePtr language_of(const std::string& path) const {
    for (const auto& [ending, language] : languages_) {
      if (path.ends_with(ending)) return language;
    }
    return nullptr;
  }

  // These give the files that the change affects.
  std::vector<std::string> write(const std::string& name, const std::string& text) {
    const std::string path = note_text(name, text);
    index.put(path, summarize(texts[path], language_of(path)));
    return affected();
  }
  std::vector<std::string> erase(const std::string& name) {
    texts.erase(path_of(name));
    index.remove(path_of(name));
    return affected();
  }

  Document open(const std::string& name) {
    Document document(texts.at(path_of(name)), language_of(name));
    document.link(&index, path_of(name));
    document.advance(Deadline::never());
    return document;
  }
  // The file that was written with a `▸`, which stood at `caret`.
  Snapshot at_caret() {
    caret_document_.emplace(open(caret_file_));
    return *caret_document_->snapshot();
  }

  static std::string uses_in(Document& document) {
    std::string uses;
    for (const NameInfo& name : find_names_in(*document.snapshot())) {
      if (name.is_definition) continue;
      uses += (uses.empty() ? "" : " ") + name.text + " $~!?"[static_cast<int>(name.status)];
      if (name.target) uses.back() = '>';
      uses += name_of(name.target_file);
    }
    return uses;
  }
  // `A>b.m` is defined there, and `A>` here. `A!` is unknown, `A?` unsure and `A$` built in.
  std::string uses(const std::string& name) {
    Document document = open(name);
    return uses_in(document);
  }

  std::vector<std::string> errors(const std::string& name) {
    Document document = open(name);
    std::vector<std::string> messages;
    for (const Problem& problem : find_problems(*document.snapshot())) {
      messages.push_back(problem.message);
    }
    return messages;
  }

  // Each edited file as `name: text`, or the refusal.
  std::vector<std::string> renamed(const std::string& new_name) {
    const Snapshot snapshot = at_caret();
    const FileRenaming renaming = run_to_end(rename_in_files(index, snapshot, caret, new_name));
    if (renaming.refusal) return {*renaming.refusal};
    std::vector<std::string> edited;
    for (const auto& [path, places] : renaming.files) {
      std::string text = texts.at(path);
      for (const auto& place : std::views::reverse(places)) {
        text.replace(place.start, place.size(), new_name);
      }
      edited.push_back(name_of(path) + ": " + text);
    }
    return edited;
  }

 private:
  std::map<std::string, LanguagePtr> languages_;

 public:
  Files texts;
  FileIndex index;
  ClosedFileCheck check{index};
  Offset caret = 0;

 private:
  FileHost host() {
    return {.is_document = [this](const std::string& path) { return texts.contains(path); },
            .list =
                [this](const std::string& folder) {
                  std::set<std::string> names;
                  for (const auto& [path, text] : texts) {
                    if (!path.starts_with(folder + "/")) continue;
                    const std::string rest = path.substr(folder.size() + 1);
                    names.insert(rest.substr(0, std::min(rest.find('/'), rest.size()) + 1));
                  }
                  return std::vector<std::string>(names.begin(), names.end());
                },
            .read = [this](const std::string& path) { return std::optional(texts.at(path)); }};
  }

  std::string note_text(const std::string& name, std::string text) {
    if (const std::size_t at = text.find("▸"); at != std::string::npos) {
      text.erase(at, std::string_view("▸").size());
      caret = static_cast<Offset>(at);
      caret_file_ = name;
    }
    texts[path_of(name)] = std::move(text);
    return path_of(name);
  }

  std::vector<std::string> affected() {
    std::vector<std::string> names = index.take_affected();
    for (std::string& name : names) name = name_of(name);
    return names;
  }

  std::string caret_file_;
  std::optional<Document> caret_document_;
};

}  // namespace inkling::project_test
