#include "server/cli/export.h"

#include <utility>

#include "server/cli/choose_language.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/input.h"
#include "server/export/extension.h"
#include "server/export/kit.h"
#include "server/export/packed_grammar.h"
#include "server/export/site.h"
#include "server/export/text.h"
#include "server/export/textmate/textmate.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::cli {
namespace {

void show_problems(const GrammarSources& sources, bool shows_source) {
  std::string text;
  append_grammar_problems(text, sources,
                          {.colour = uses_colour({}, Stream::kErr), .shows_source = shows_source});
  write_to(Stream::kErr, text);
}

LoadResult load_for_export(const ExportOptions& options) {
  const std::string path = given_grammar_path(options.grammar);
  LoadResult loaded = load_grammar(path, options.start_rule);
  show_problems(loaded.sources, !loaded.language);
  if (!loaded.language) throw Refusal("the grammar " + short_path(path) + " has errors");
  if (!options.file_patterns.empty()) loaded.file_patterns = options.file_patterns;
  return loaded;
}

std::string textmate_json(const LoadResult& loaded, const std::string& scope) {
  Grammar grammar = loaded.language->grammar();
  grammar.file_patterns = loaded.file_patterns;
  TextMateGrammar exported = to_textmate(std::move(grammar), scope);
  show_problems({.files = loaded.sources.files, .problems = std::move(exported.warnings)}, false);
  return std::move(exported.json);
}

// If one of them is in the way, none is written.
void write_exported(const std::vector<SourceFile>& files, const LoadResult& loaded, bool force) {
  const FileSystem& disk = local_files();
  for (const SourceFile& file : files) {
    const FileKind kind = disk.status(file.path).kind;
    if (kind == FileKind::kMissing) continue;
    const std::string name = short_path(file.path);
    if (kind == FileKind::kFolder) throw Refusal(name + " is a folder");
    for (const SourceFile& source : loaded.sources.files) {
      if (disk.real_path(source.path) != disk.real_path(file.path)) continue;
      throw Refusal(name + " is a part of the grammar. Choose another place with -o");
    }
    if (!force) throw Refusal(name + " exists. --force overwrites it");
  }
  for (const SourceFile& file : files) {
    const bool exists = disk.status(file.path).kind != FileKind::kMissing;
    (exists && force ? replace_file : create_file)(file.path, file.text);
  }
}

// A package has it beside the program.
ExportKit find_kit() {
  const FileSystem& disk = local_files();
  if (const std::optional<std::string> given = environment_variable("INKLING_EXPORT_KIT")) {
    ExportKit kit(disk, absolute_path(*given));
    if (kit.is_there()) return kit;
    throw Refusal("INKLING_EXPORT_KIT is " + *given +
                  ", which holds no export kit. scripts/export-kit writes one");
  }
  const std::string prefix = disk.resolve("../..", disk.real_path(absolute_path(program_path())));
  ExportKit kit(disk, path_in(prefix, "share/inkling/export"));
  if (kit.is_there()) return kit;
  throw Refusal(
      "this build lacks the VS Code client, the WebAssembly server and the playground, which the "
      "export is made of. To add them, run this in Inkling's source folder: scripts/export-kit " +
      string_literal(prefix));
}

void export_textmate(const ExportOptions& options, const LoadResult& loaded) {
  std::string json = textmate_json(loaded, "source." + plain_name(loaded.name));
  if (options.output) {
    write_exported({{absolute_path(*options.output), std::move(json)}}, loaded, options.force);
  } else {
    write_to(Stream::kOut, json);
  }
}

void export_extension(const ExportOptions& options, const LoadResult& loaded) {
  if (is_foreign_grammar_path(loaded.sources.files[0].path) && options.file_patterns.empty()) {
    throw Refusal("a .g4 grammar does not name its documents. Add such as --files '*.sql'");
  }
  const std::string title = options.title.value_or(loaded.name);
  const ExtensionIdentity identity = {
      .name = options.name.value_or(plain_name(loaded.name)),
      .publisher = options.publisher,
      .version = options.version,
      .display_name = title,
      .description = options.description.value_or("Colours, errors and live hints for " + title)};
  check_identity(identity);
  const ExportKit kit = find_kit();
  const PackedGrammar grammar =
      pack_grammar(local_files(), loaded, {options.start_rule, options.file_patterns});
  const std::string path = absolute_path(*options.output);
  const std::string textmate = textmate_json(loaded, "source." + identity.name);
  write_exported({{path, write_extension(kit, identity, grammar, loaded.file_patterns, textmate)}},
                 loaded, options.force);
  write_to(Stream::kOut, "Wrote " + printable(short_path(path)) + ": " + identity.publisher + "." +
                             identity.name + " " + identity.version + "\n");
}

void export_site(const ExportOptions& options, const LoadResult& loaded) {
  const std::string folder = absolute_path(*options.output);
  if (local_files().status(folder).kind == FileKind::kFile) {
    throw Refusal(short_path(folder) + " is a file, and -o takes a folder");
  }
  std::vector<SourceFile> documents;
  documents.reserve(options.examples.size());
  for (const std::string& example : options.examples) {
    documents.push_back({absolute_path(example), read_document(example)});
  }
  const ExportKit kit = find_kit();
  const PackedGrammar grammar =
      pack_grammar(local_files(), loaded, {options.start_rule, options.file_patterns});
  std::vector<SourceFile> files =
      write_site(kit, options.title.value_or(loaded.name), loaded, grammar, std::move(documents));
  for (SourceFile& file : files) file.path = path_in(folder, file.path);
  write_exported(files, loaded, options.force);
  write_to(Stream::kOut, "Wrote " + printable(short_path(folder)) +
                             ": index.html and reference.html, for any web server\n");
}

}  // namespace

Exit export_language(const ExportOptions& options) {
  if (!options.kind) throw Refusal("say what to export: textmate, vscode or web");
  if (options.output == "") throw Refusal("-o needs a path");
  const auto write = options.kind == ExportKind::kTextMate ? export_textmate
                     : options.kind == ExportKind::kVsCode ? export_extension
                                                           : export_site;
  write(options, load_for_export(options));
  return Exit::kFine;
}

}  // namespace inkling::cli
