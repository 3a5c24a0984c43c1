#include "server/export/packed_grammar.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "core/grammar/read_grammar.h"
#include "core/text/utf8.h"
#include "server/export/text.h"
#include "server/export/textmate/textmate.h"
#include "server/grammars/bundled.h"
#include "server/grammars/grammar_file.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr std::string_view kTrialFolder = "/a folder elsewhere";

// Each under the path by which the grammar asks for it. Through a symbolic link, that is not where
// the file lies.
std::vector<SourceFile> files_read(const FileSystem& disk, const LoadResult& loaded) {
  std::vector<SourceFile> known = loaded.sources.files;
  for (const std::string& path : loaded.sources.preludes) {
    known.push_back({path, read_grammar_file(disk, path).text.value_or("")});
  }
  std::ranges::copy(loaded.sources.embedded_files, std::back_inserter(known));
  std::vector<SourceFile> files = {known.front()};
  load_language(known.front(), [&](const std::string& path) {
    FileContents contents = read_grammar_file(disk, path);
    // The exported server has the bundled languages too.
    if (is_bundled_path(path) && !is_bundled_path(files[0].path)) return contents;
    const auto is_linked = [&](const SourceFile& file) {
      return file_name_of(file.path) == file_name_of(path) && !is_bundled_path(file.path);
    };
    const auto linked = std::ranges::find_if(known, is_linked);
    if (!contents.text && linked != known.end()) contents = {.text = linked->text};
    if (contents.text && std::ranges::count(files, path, &SourceFile::path) == 0) {
      files.push_back({path, *contents.text});
    }
    return contents;
  });
  return files;
}

// The first error of the files when they are put somewhere else.
std::optional<std::string> error_elsewhere(const std::vector<SourceFile>& files) {
  const auto read = [&](const std::string& path) -> FileContents {
    for (const SourceFile& file : files) {
      if (path_in(kTrialFolder, file.path) == path) return {.text = file.text};
    }
    if (const auto text = bundled_text(path)) return {.text = std::string(*text)};
    return {.error = "an exported grammar can name its files only by relative paths"};
  };
  const SourceFile root = {path_in(kTrialFolder, files[0].path), files[0].text};
  for (GrammarProblem& problem : load_language(root, read).sources.problems) {
    if (problem.severity == Severity::kError) return std::move(problem.message);
  }
  return std::nullopt;
}

// A file that includes the others, as `inkling init` writes for a .g4 grammar.
SourceFile wrapper_of(const std::vector<SourceFile>& files, const LoadResult& loaded,
                      const GrammarOverrides& overrides) {
  SourceFile wrapper = {.path = plain_name(loaded.name) + ".inkling"};
  const auto is_taken = [&](const SourceFile& file) {
    return std::ranges::equal(file.path, wrapper.path, {}, to_ascii_lower);
  };
  while (std::ranges::any_of(files, is_taken)) wrapper.path.insert(0, "_");
  wrapper.text = "%include " + string_literal(files[0].path) + "\n%files";
  const bool is_own = overrides.file_patterns.empty();
  for (const std::string& pattern : is_own ? loaded.file_patterns : overrides.file_patterns) {
    wrapper.text.append(" ").append(string_literal(pattern));
  }
  wrapper.text += "\n";
  if (const Grammar& grammar = loaded.language->grammar(); !grammar.rules.empty()) {
    wrapper.text += "%start " + grammar.rules[grammar.start_rule].name + "\n";
  }
  return wrapper;
}

}  // namespace

PackedGrammar pack_grammar(const FileSystem& disk, const LoadResult& loaded,
                           const GrammarOverrides& overrides) {
  const std::vector<SourceFile> originals = files_read(disk, loaded);
  // The deepest folder that will do. A path may climb out of the one that holds all, and back in.
  for (std::string top = folder_of(originals[0].path);; top = folder_of(top)) {
    std::vector<SourceFile> files;
    for (const SourceFile& file : originals) {
      if (!is_at_or_below(file.path, top)) continue;
      files.push_back({relative_path(file.path, top), file.text});
    }
    if (overrides.start_rule || !overrides.file_patterns.empty()) {
      files.insert(files.begin(), wrapper_of(files, loaded, overrides));
    }
    const bool is_last = top == root_of(top);
    if (files.size() < originals.size() && !is_last) continue;
    const std::optional<std::string> error = error_elsewhere(files);
    if (!error) return {std::move(files)};
    if (is_last) throw std::runtime_error(*error);
  }
}

}  // namespace inkling
