#include "core/project/imports.h"

#include <algorithm>
#include <ranges>
#include <set>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/token_lookup.h"
#include "core/names/next_names.h"
#include "core/parser/parser.h"
#include "core/project/closed_file.h"
#include "core/project/import_paths.h"
#include "core/project/import_texts.h"
#include "core/project/summarize.h"

namespace inkling {
namespace {

constexpr std::size_t kMostImportChoices = 1000;

// What is written of an import's path before an offset.
struct TypedImport {
  // Its folders, with a `/` after each.
  std::string folders;
  Range last;
  bool is_quoted = false;
};

bool expects_import(const Snapshot& snapshot, std::uint32_t token) {
  const auto next = find_next_names(snapshot.parser->tree(), token);
  return next && std::ranges::any_of(*next, [&](const NextName& name) {
           return snapshot.language.grammar().regions[name.naming].marks.has(MarkId::kImport);
         });
}

std::optional<TypedImport> typed_import_at(const Snapshot& snapshot, Offset offset) {
  const TokenStore& tokens = snapshot.tokens;
  const NameRules& rules = snapshot.language.grammar().names;
  TypedImport typed{.last = {offset, offset}};
  std::uint32_t token = tokens.syntax_index(tokens.index_after(offset));
  if (const auto index = token_holding(tokens, offset - 1); index && !tokens.at(*index).trivia) {
    const Token before = tokens.at(*index);
    const NameToken& rule = rules.tokens[before.kind];
    const std::string text = snapshot.text.slice({before.start, offset});
    // A string that is still open has no kind yet.
    typed.is_quoted =
        rule.open.empty() ? text.find_first_of("\"'`") == 0 : text.starts_with(rule.open);
    if (typed.is_quoted || rule.is_name) token = tokens.syntax_index(*index);
    if (typed.is_quoted && before.is_valid() && offset == before.end) return std::nullopt;
    if (typed.is_quoted) {
      const std::size_t start = std::max<std::size_t>(rule.open.size(), 1);
      typed.folders = text.substr(start, std::max(text.rfind('/') + 1, start) - start);
      typed.last.start = before.start + static_cast<Offset>(start + typed.folders.size());
    } else if (rule.is_name) {
      typed.last.start = before.start;
    }
  }
  if (!expects_import(snapshot, token)) return std::nullopt;
  const auto token_at = [&](std::uint32_t at) { return tokens.at(tokens.index_of_syntax(at)); };
  for (; !typed.is_quoted && token >= 2 && rules.tokens[token_at(token - 1).kind].is_separator;
       token -= 2) {
    typed.folders.insert(0, snapshot.text.slice(token_at(token - 2).range()) + "/");
  }
  const bool needs_quotes = !rules.import_forms.empty() &&
                            std::ranges::all_of(rules.import_forms, &ImportForm::is_quoted);
  return typed.is_quoted || !needs_quotes ? std::optional(typed) : std::nullopt;
}

// The last name of a path, up to its first dot.
std::string_view bare_name_of(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return path.substr(0, path.find('.'));
}

class ImportMender {
 public:
  ImportMender(const FileIndex& index, const std::vector<FileMove>& moves)
      : before_(index), moves_(moves), after_(host_after(), index.folders()) {}

  ImportMends mend() {
    const std::vector<std::string> all = before_.paths();
    std::set<std::string> paths;
    std::set<std::string, std::less<>> new_stems;
    for (const std::string& path : all) {
      const std::string new_path = moved(path, &FileMove::from, &FileMove::to);
      if (new_path == path) continue;
      paths.insert(path);
      new_stems.emplace(bare_name_of(new_path));
      for (std::string& importer : before_.importers_of(path)) paths.insert(std::move(importer));
    }
    // A file may come to stand in the way of another's import.
    const auto may_be_captured = [&](const std::string& text) {
      return new_stems.contains(bare_name_of(text));
    };
    for (const std::string& path : all) {
      const std::shared_ptr<const FileSummary> summary = before_.summary_of(path);
      if (!summary || summary->imports().empty() || !before_.is_in_workspace(path)) continue;
      if (paths.contains(path) || std::ranges::any_of(summary->imports(), may_be_captured)) {
        mend(path);
      }
    }
    return std::move(mends_);
  }

 private:
  std::string moved(const std::string& path, std::string FileMove::* from,
                    std::string FileMove::* to) const {
    for (const FileMove& move : moves_) {
      if (path == move.*from || is_below(path, move.*from)) {
        return move.*to + path.substr((move.*from).size());
      }
    }
    return path;
  }

  FileHost host_after() const {
    return {.is_document = [this](const std::string& path) {
      const std::string was = moved(path, &FileMove::to, &FileMove::from);
      return moved(was, &FileMove::from, &FileMove::to) == path &&
             (before_.contains(was) ||
              (before_.host().is_document && before_.host().is_document(was)));
    }};
  }

  void mend(const std::string& path) {
    ClosedFile file(before_, path);
    const Resolver& names = file.resolver();
    const std::string new_path = moved(path, &FileMove::from, &FileMove::to);
    const Viewer viewer{new_path, names.grammar()};
    std::vector<ImportEdit> edits;
    bool is_broken = false;
    for (const Spot open : file.events().regions_listed_as(kImportRegions)) {
      const std::string text = text_of_import(names.near(), names.table(), file.events(), open);
      const std::optional<std::string> target = before_.find_import({path, names.grammar()}, text);
      if (!target) continue;
      const std::string new_target = moved(*target, &FileMove::from, &FileMove::to);
      if (after_.find_import(viewer, text) == new_target) continue;
      ImportStyle style = style_of_import(names, open, *target);
      style.root = moved(style.root, &FileMove::from, &FileMove::to);
      std::optional<std::string> mended = write_import_path(after_, viewer, new_target, style);
      is_broken |= !mended;
      if (mended) edits.push_back({path, file.range_of_import(open), std::move(*mended)});
    }
    if (!edits.empty() && !still_parses(file.summary(), edits)) {
      edits.clear();
      is_broken = true;
    }
    mends_.edits.insert(mends_.edits.end(), edits.begin(), edits.end());
    if (is_broken) mends_.broken_files.push_back(path);
  }

  // A new name may be a keyword, or no name at all.
  bool still_parses(const FileSummary& summary, const std::vector<ImportEdit>& edits) const {
    std::optional<std::string> text =
        before_.host().read ? before_.host().read(edits.front().file) : std::nullopt;
    // Whoever applies the edits finds out that the text has changed.
    if (!text || !summary.is_of(*text)) return true;
    for (const ImportEdit& edit : std::views::reverse(edits)) {
      text->replace(edit.range.start, edit.range.size(), edit.text);
    }
    const std::shared_ptr<const FileSummary> now = summarize(*text, summary.language());
    return (summary.has_errors() || !now->has_errors()) &&
           now->imports().size() == summary.imports().size();
  }

  const FileIndex& before_;
  const std::vector<FileMove>& moves_;
  // It has no summaries, and only finds files.
  FileIndex after_;
  ImportMends mends_;
};

}  // namespace

std::vector<ImportLink> find_imports(const Snapshot& snapshot) {
  std::vector<ImportLink> links;
  if (snapshot.names == nullptr) return links;
  const Resolver& file = snapshot.names->resolver();
  for (const Spot open : file.events().regions_listed_as(kImportRegions)) {
    const std::string text = text_of_import(file.near(), file.table(), file.events(), open);
    if (text.empty()) continue;
    const OtherFiles* others = file.links().others();
    links.push_back({range_of_import(snapshot, open),
                     others != nullptr ? others->find_import({file.path(), file.grammar()}, text)
                                       : std::nullopt});
  }
  return links;
}

std::optional<ImportPaths> complete_import_path(const FileIndex& index, const Snapshot& snapshot,
                                                Offset offset) {
  const NameRules& rules = snapshot.language.grammar().names;
  if (snapshot.names == nullptr || !rules.marks.has(MarkId::kImport)) return std::nullopt;
  const std::optional<TypedImport> typed =
      typed_import_at(snapshot, std::min(offset, snapshot.text.size()));
  if (!typed) return std::nullopt;
  const std::string& path = snapshot.names->resolver().path();
  const std::string start = folded(snapshot.text.slice(typed->last));
  const ImportStyle style = usual_import_style(snapshot.names->resolver());
  std::set<ImportPaths::Choice> choices;
  const auto offer = [&](std::string_view text) {
    if (!text.starts_with(typed->folders) || choices.size() == kMostImportChoices) return;
    text.remove_prefix(typed->folders.size());
    const std::string_view name = text.substr(0, text.find('/'));
    if (can_write_import(name, typed->is_quoted) && !name.starts_with('.') &&
        folded(name).starts_with(start)) {
      choices.insert({std::string(name), name != text});
    }
  };
  for (const std::string& base : index.import_folders(path)) {
    for (const std::string& pattern : rules.import_patterns) {
      const std::string within = pattern.substr(0, pattern.find("{}")) + typed->folders;
      const std::string folder = joined_path(base, within);
      for (const std::string& name :
           index.host().list ? index.host().list(folder) : std::vector<std::string>()) {
        const std::string entry = joined_path(folder, name);
        if (name.ends_with('/')) offer(typed->folders + name);
        if (name.ends_with('/') || entry == path || !index.host().is_document(entry)) continue;
        const std::vector<std::string> texts = imports_for_path(rules, within + name);
        if (!texts.empty())
          offer(style.is_whole && typed->is_quoted ? texts.back() : texts.front());
      }
    }
    if (is_relative_import(typed->folders)) break;
  }
  for (const Prelude& prelude : rules.preludes) std::ranges::for_each(prelude.stands_for, offer);
  return ImportPaths{typed->last, {choices.begin(), choices.end()}};
}

ImportMends mend_imports(const FileIndex& index, const std::vector<FileMove>& moves) {
  return ImportMender(index, moves).mend();
}

}  // namespace inkling
