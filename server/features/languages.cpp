#include "server/features/languages.h"

#include <algorithm>
#include <set>

#include "core/analysis/keyword_blocks.h"
#include "server/grammars/bundled.h"

namespace inkling {
namespace {

lsp::LanguageSettings editor_settings_of(const Grammar& grammar) {
  const EditorSettings& editor = grammar.editor;
  lsp::LanguageSettings settings{.line_comment = editor.line_comment,
                                 .quotes = editor.quotes,
                                 .block_openers = find_block_openers(grammar)};
  if (!editor.block_comment_open.empty()) {
    settings.block_comment = {editor.block_comment_open, editor.block_comment_close};
  }
  for (const BracketPair& pair : grammar.brackets) {
    settings.brackets.push_back({pair.open, pair.close});
  }
  return settings;
}

}  // namespace

std::string public_name_of(const std::string& grammar) {
  return bundled_name(grammar).value_or(grammar);
}

lsp::LanguagesParams list_languages(Workspace& workspace,
                                    const std::vector<const OpenDocument*>& documents) {
  lsp::LanguagesParams params;
  std::set<std::string> served;
  for (const OpenDocument* open : documents) {
    params.documents.push_back({open->uri});
    params.documents.back().fences = open->is_markdown() && !open->labelled_grammars.empty();
    if (!open->grammar || open->is_markdown()) continue;
    params.documents.back().grammar = public_name_of(*open->grammar);
    served.insert(*open->grammar);
  }
  std::vector<GrammarClaim> claims = workspace.catalog.known();
  for (const std::string& path : served) {
    if (std::ranges::count(claims, path, &GrammarClaim::path) > 0) continue;
    claims.push_back(workspace.catalog.claim_of(path));
  }
  for (const GrammarClaim& claim : claims) {
    params.languages.push_back({claim.name, public_name_of(claim.path), claim.file_patterns});
    if (!served.contains(claim.path)) continue;
    const auto language = workspace.library.language(claim.path);
    params.languages.back().editor =
        language ? editor_settings_of(language->grammar()) : lsp::LanguageSettings{};
  }
  return params;
}

}  // namespace inkling
