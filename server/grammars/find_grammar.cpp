#include "server/grammars/find_grammar.h"

#include <algorithm>
#include <set>
#include <span>

#include "core/grammar/read_grammar.h"
#include "core/text/utf8.h"
#include "server/grammars/bundled.h"
#include "server/grammars/glob.h"
#include "server/system/path.h"

namespace inkling {
namespace {

// The %language and %files definitions alone. A definition starts a line, and goes on over lines
// that are indented, blank or comments.
std::string claiming_lines(std::string_view text) {
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::string kept;
  bool keeping = false;
  while (!text.empty()) {
    const auto end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; });
    const std::string_view line(text.begin(), end == text.end() ? end : end + 1);
    if (std::string_view(" \t\r\n/").find(line[0]) == std::string_view::npos) {
      keeping = line.starts_with("%language") || line.starts_with("%files");
    }
    if (keeping) kept += line;
    text.remove_prefix(line.size());
  }
  return kept;
}

// Offers the grammars that are not bundled, in order, until `visit` returns true.
bool visit_own_grammars(const std::optional<std::string>& folder, const GrammarSearch& search,
                        const std::function<bool(const std::string&)>& visit) {
  if (std::ranges::any_of(search.given, visit)) return true;
  if (folder) {
    for (std::string above = *folder;; above = folder_of(above)) {
      if (std::ranges::any_of(search.list_folder(above), visit)) return true;
      if (above == root_of(above)) break;
    }
  }
  return std::ranges::any_of(search.workspace, visit) ||
         (search.user_folder &&
          std::ranges::any_of(search.list_folder(*search.user_folder), visit));
}

std::optional<GrammarClaim> find_as_spelled(const std::string& document_path,
                                            const GrammarSearch& search) {
  GrammarClaim claim;
  const auto covers = [&](const std::string& path) {
    claim = search.claim_of(path);
    return claim.covers(document_path);
  };
  if (visit_own_grammars(folder_of(document_path), search, covers)) return claim;
  for (const std::string& path : search.given) {
    if (is_foreign_grammar_path(path) && !is_grammar_path(document_path))
      return search.claim_of(path);
  }
  for (const BundledGrammar& grammar : bundled_grammars()) {
    if (covers(grammar.path())) return claim;
  }
  return std::nullopt;
}

}  // namespace

std::string with_lower_case_extension(std::string path) {
  const std::size_t size = extension_of(path).size();
  for (char& c : std::span(path).last(size)) c = to_ascii_lower(c);
  return path;
}

bool GrammarClaim::covers(std::string_view document_path) const {
  return std::ranges::any_of(file_patterns, [&](const std::string& pattern) {
    // A broad pattern, such as "*", does not mean grammar files.
    return (!is_grammar_path(document_path) || is_grammar_path(pattern)) &&
           glob_matches(pattern, document_path);
  });
}

GrammarClaim read_claim(const std::string& path, const ReadFile& read_file) {
  const std::string text = is_foreign_grammar_path(path) ? "" : read_file(path).text.value_or("");
  // %strict saves building the predefined tokens, which would be most of the cost.
  ReadResult result = read_grammar({path, "%strict\n" + claiming_lines(text)}, read_file);
  return {path, std::move(result.grammar.name), std::move(result.grammar.file_patterns)};
}

std::optional<GrammarClaim> find_grammar(const std::string& document_path,
                                         const GrammarSearch& search) {
  if (auto claim = find_as_spelled(document_path, search)) return claim;
  const std::string lowered = with_lower_case_extension(document_path);
  return lowered == document_path ? std::nullopt : find_as_spelled(lowered, search);
}

std::optional<std::string> own_grammar_named(std::string_view name,
                                             std::span<const GrammarClaim> known) {
  const auto claim = std::ranges::find(known, name, &GrammarClaim::name);
  if (claim == known.end() || is_bundled_path(claim->path)) return std::nullopt;
  return claim->path;
}

std::vector<GrammarClaim> known_grammars(const std::optional<std::string>& folder,
                                         const GrammarSearch& search) {
  std::vector<GrammarClaim> claims;
  std::set<std::string> seen;
  const auto add = [&](const std::string& path) {
    if (seen.insert(path).second) claims.push_back(search.claim_of(path));
    return false;
  };
  visit_own_grammars(folder, search, add);
  for (const BundledGrammar& grammar : bundled_grammars()) add(grammar.path());
  return claims;
}

}  // namespace inkling
