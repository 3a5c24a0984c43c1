#include "server/workspace/loaded_grammar.h"

#include <algorithm>
#include <exception>

#include "core/language/dead_alternatives.h"
#include "core/text/utf8.h"
#include "server/client/positions.h"
#include "server/grammars/bundled.h"
#include "server/system/path.h"

namespace inkling {
namespace {

LoadResult failed_load(const std::string& path, const std::string& message) {
  LoadResult result;
  result.sources.files.push_back({path, ""});
  result.sources.problems.push_back({.message = message});
  return result;
}

LoadResult read_and_load(const LoadOrder& order, const FileSystem& files,
                         const ReadFile& read_file) try {
  FileContents contents = read_file(order.path);
  if (!contents.text) return failed_load(order.path, "cannot read this grammar: " + contents.error);
  const auto find_named = [&](const std::string& name) {
    return order.named.contains(name) ? std::optional(order.named.at(name)) : std::nullopt;
  };
  return load_through_links(files, {order.path, std::move(*contents.text)}, read_file,
                            order.start_rule, find_named);
} catch (const std::exception& error) {
  return failed_load(order.path, std::string("cannot load this grammar: ") + error.what());
}

}  // namespace

bool LoadedGrammar::depends_on(const std::string& path) const {
  const auto is_inside = [&](const std::string& file) { return is_at_or_below(file, path); };
  return std::ranges::any_of(result.sources.files, is_inside, &SourceFile::path) ||
         std::ranges::any_of(result.sources.preludes, is_inside) ||
         std::ranges::any_of(result.sources.missing_paths, is_inside);
}

bool LoadedGrammar::is_changed_by(const std::string& path) const {
  return depends_on(path) || real_paths.contains(path) ||
         std::ranges::any_of(result.sources.embedded_files, [&](const SourceFile& file) {
           return is_at_or_below(file.path, path);
         });
}

bool LoadedGrammar::has_same_files(const LoadedGrammar& other) const {
  const auto is_same = [](const auto& one, const auto& another) {
    return one.path == another.path && one.text == another.text;
  };
  return std::ranges::equal(result.sources.files, other.result.sources.files, is_same) &&
         std::ranges::equal(result.sources.embedded_files, other.result.sources.embedded_files,
                            is_same) &&
         std::ranges::equal(result.language->grammar().names.preludes,
                            other.result.language->grammar().names.preludes, is_same);
}

LoadedGrammar load_grammar(const LoadOrder& order, const FileSystem& files, Watcher& watcher) {
  LoadedGrammar loaded;
  loaded.result = read_and_load(order, files, [&](const std::string& path) {
    watcher.watch_file(path, loaded.watch);
    return read_buffer_or_file(files, order.buffers, path);
  });
  const GrammarSources& sources = loaded.result.sources;
  warn_of_dead_alternatives(loaded.result, [&](std::uint32_t file) {
    return order.buffers.contains(sources.files[file].path);
  });
  for (const std::vector<SourceFile>* read : {&sources.files, &sources.embedded_files}) {
    for (const SourceFile& file : *read) loaded.real_paths.insert(files.real_path(file.path));
  }
  std::map<std::uint32_t, Text> texts;
  for (const GrammarProblem& problem : sources.problems) {
    const auto& [path, source] = sources.files[problem.place.file];
    const Text& text = texts.try_emplace(problem.place.file, source).first->second;
    const bool is_error = problem.severity == Severity::kError;
    Finding finding;
    finding.diagnostic = {
        range_in_grammar(text, problem.place.range, order.buffers.contains(path), order.encoding),
        is_error ? lsp::Severity::kError : lsp::Severity::kWarning, problem.message};
    if (problem.fix) finding.fixes = {{finding.diagnostic.range, *problem.fix}};
    const std::string placed_message = path + ":" +
                                       std::to_string(finding.diagnostic.range.start.line + 1) +
                                       ": " + problem.message;
    if (is_error && loaded.failure.empty()) loaded.failure = placed_message;
    if (!is_bundled_path(path)) {
      loaded.findings[path].push_back(std::move(finding));
    } else if (is_error && !is_bundled_path(order.path)) {
      loaded.findings[order.path].push_back({.diagnostic = {.message = placed_message}});
    }
  }
  return loaded;
}

lsp::Range range_in_grammar(const Text& text, Range range, bool is_open, Encoding encoding) {
  Positions positions(text, encoding);
  const bool hides_mark = !is_open && text.piece_at(0).starts_with(kByteOrderMark);
  const std::uint32_t hidden = hides_mark ? positions.to_lsp(kByteOrderMark.size()).character : 0;
  lsp::Range shown = positions.to_lsp(range);
  for (lsp::Position* position : {&shown.start, &shown.end}) {
    if (position->line == 0) position->character -= std::min(position->character, hidden);
  }
  return shown;
}

}  // namespace inkling
