// `inkling languages`: every grammar that a file here could get, in the order of search.
#include <algorithm>

#include "server/cli/choose_language.h"
#include "server/cli/commands.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/grammars/bundled.h"

namespace inkling::cli {
namespace {

std::string language_objects(const std::vector<GrammarClaim>& claims) {
  std::string out;
  for (const GrammarClaim& claim : claims) {
    out += R"({"name":)";
    append_json(out, claim.name);
    out += R"(,"files":[)";
    for (const std::string& pattern : claim.file_patterns) {
      if (&pattern != claim.file_patterns.data()) out += ',';
      append_json(out, pattern);
    }
    out += R"(],"grammar":)";
    append_json(out, is_bundled_path(claim.path) ? "bundled" : claim.path);
    out += "}\n";
  }
  return out;
}

std::string language_table(const std::vector<GrammarClaim>& claims) {
  struct Row {
    std::string name;
    std::string files;
    std::string grammar;
  };
  std::vector<Row> rows = {{"LANGUAGE", "FILES", "GRAMMAR"}};
  for (const GrammarClaim& claim : claims) {
    std::string files;
    for (const std::string& pattern : claim.file_patterns) {
      files.append(files.empty() ? "" : " ").append(printable(pattern));
    }
    rows.push_back({printable(claim.name), files,
                    is_bundled_path(claim.path) ? "bundled" : printable(short_path(claim.path))});
  }
  std::size_t name_width = 0;
  std::size_t files_width = 0;
  for (const Row& row : rows) {
    name_width = std::max(name_width, width_of(row.name));
    files_width = std::max(files_width, width_of(row.files));
  }
  std::string out;
  for (const Row& row : rows) {
    append_cell(out, row.name, name_width);
    append_cell(out, row.files, files_width);
    out += row.grammar + "\n";
  }
  return out;
}

}  // namespace

Exit languages(const Options& options) {
  std::vector<std::string> given;
  if (options.grammar) given = {given_grammar_path(*options.grammar)};
  const std::vector<GrammarClaim> claims = grammars_known_here(given);
  write_to(Stream::kOut, options.jsonl ? language_objects(claims) : language_table(claims));
  return Exit::kFine;
}

}  // namespace inkling::cli
