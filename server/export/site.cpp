#include "server/export/site.h"

#include <cstddef>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "core/grammar/read_grammar.h"
#include "core/text/quote.h"
#include "core/text/utf8.h"
#include "server/export/reference_page.h"
#include "server/export/textmate/textmate.h"
#include "server/system/path.h"

namespace inkling {
namespace {

// As in playground/src/project.ts.
constexpr std::size_t kMostTabs = 16;

nlohmann::json tab_of(std::string_view name, std::string_view text) {
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  return {{"name", name}, {"text", text}};
}

// Such as "example.todo". Its ending matters only to a grammar with imports.
std::string blank_document_name(const std::vector<std::string>& patterns) {
  for (const std::string& pattern : patterns) {
    if (pattern.starts_with("*.") && pattern.find_first_of("*?[{/\\", 1) == std::string::npos &&
        !is_grammar_path(pattern)) {
      return "example" + pattern.substr(1);
    }
  }
  return "example.txt";
}

}  // namespace

std::vector<SourceFile> write_site(const ExportKit& kit, const std::string& title,
                                   const LoadResult& loaded, const PackedGrammar& grammar,
                                   std::vector<SourceFile> documents) {
  // An `Example` of playground/src/project.ts.
  nlohmann::json example = {
      {"id", plain_name(loaded.name)},
      {"title", title},
      {"group", "Language"},
      {"tip", "Type in the document. It has colours, errors, hints and completion."},
      {"site", {{"support", nlohmann::json::object()}}}};
  std::set<std::string> taken;
  const std::string top = folder_of("/" + grammar.files[0].path);
  for (const SourceFile& file : grammar.files) {
    const std::string path = relative_path("/" + file.path, top);
    taken.insert(path);
    if (is_grammar_path(path) && path.find('/') == std::string::npos &&
        example["grammars"].size() < kMostTabs) {
      example["grammars"].push_back(tab_of(path, file.text));
    } else {
      example["site"]["support"][path] = file.text;
    }
  }
  if (documents.empty()) documents.push_back({.path = blank_document_name(loaded.file_patterns)});
  if (documents.size() > kMostTabs) {
    throw std::runtime_error("the playground opens at most " + std::to_string(kMostTabs) +
                             " documents");
  }
  for (const SourceFile& document : documents) {
    const std::string name(file_name_of(document.path));
    if (is_grammar_path(name)) {
      throw std::runtime_error("--example takes a document, and " + in_quotes(name) +
                               " is a grammar");
    }
    if (!taken.insert(name).second) {
      throw std::runtime_error("two files have the name " + in_quotes(name));
    }
    example["documents"].push_back(tab_of(name, document.text));
  }

  std::vector<SourceFile> files;
  kit.copy("playground", "", files);
  kit.copy("lib", "", files);
  const nlohmann::json examples = nlohmann::json::array({std::move(example)});
  files.push_back(
      {"examples.json", examples.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)});
  files.push_back({"reference.html", reference_page(loaded, title)});
  return files;
}

}  // namespace inkling
