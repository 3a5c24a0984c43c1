#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>

#include "core/project/imports.h"
#include "server/features/diagnostics.h"
#include "server/features/features.h"

namespace inkling {
namespace {

// Each tries its offers on a copy of the document, and a range may hold hundreds of errors.
constexpr int kMostSearchesForImports = 4;

std::string title_of(const lsp::TextEdit& fix) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::string& text = fix.new_text;
  if (text.empty()) return "Remove it";
  if (text.find_first_not_of(' ') == std::string::npos) {
    return text.size() == 1 ? "Change to a space" : "Change to spaces";
  }
  // The blanks and the line end around a token are no part of the advice.
  const std::size_t first = text.find_first_not_of(kBlanks);
  const std::string shown = first == std::string::npos
                                ? text
                                : text.substr(first, text.find_last_not_of(kBlanks) + 1 - first);
  return (fix.range.start == fix.range.end ? "Insert '" : "Change to '") + shown + "'";
}

std::vector<lsp::CodeAction> import_actions(const FeatureContext& context,
                                            const lsp::Diagnostic& diagnostic) {
  std::vector<lsp::CodeAction> actions;
  if (!context.open.index || !context.snapshot) return actions;
  Positions positions = context.open.positions();
  const Offset offset = positions.to_bytes(diagnostic.range.start);
  for (ImportOffer& offer : find_import_fixes(*context.open.index, *context.snapshot, offset)) {
    const lsp::Position place = positions.to_lsp(offer.insertion.offset);
    actions.push_back({.title = "Add '" + offer.statement + "'",
                       .diagnostic = diagnostic,
                       .uri = context.open.uri,
                       .edit = {{place, place}, std::move(offer.insertion.text)}});
  }
  return actions;
}

}  // namespace

std::vector<lsp::CodeAction> code_actions(const FeatureContext& context,
                                          const lsp::CodeActionParams& params) {
  const lsp::ClientCapabilities& capabilities = context.client.capabilities;
  if (!params.wants_quick_fixes || !capabilities.code_action_literals) return {};
  std::vector<lsp::CodeAction> actions;
  int searches = 0;
  for (const auto& [diagnostic, fixes] : findings_in(context)) {
    const lsp::Range& range = diagnostic.range;
    if (range.end < params.range.start || params.range.end < range.start) continue;
    const std::size_t first = actions.size();
    if (++searches <= kMostSearchesForImports) {
      std::ranges::move(import_actions(context, diagnostic), std::back_inserter(actions));
    }
    for (const lsp::TextEdit& fix : fixes) {
      actions.push_back(
          {.title = title_of(fix), .diagnostic = diagnostic, .uri = context.open.uri, .edit = fix});
    }
    if (actions.size() == first + 1)
      actions.back().is_preferred = capabilities.preferred_code_actions;
  }
  return actions;
}

}  // namespace inkling
