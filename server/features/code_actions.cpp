#include "server/features/diagnostics.h"
#include "server/features/features.h"

namespace inkling {
namespace {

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

}  // namespace

std::vector<lsp::CodeAction> code_actions(const FeatureContext& context,
                                          const lsp::CodeActionParams& params) {
  const lsp::ClientCapabilities& capabilities = context.client.capabilities;
  if (!params.wants_quick_fixes || !capabilities.code_action_literals) return {};
  std::vector<lsp::CodeAction> actions;
  for (const auto& [diagnostic, fixes] : findings_in(context)) {
    const lsp::Range& range = diagnostic.range;
    if (range.end < params.range.start || params.range.end < range.start) continue;
    for (const lsp::TextEdit& fix : fixes) {
      actions.push_back({.title = title_of(fix),
                         .diagnostic = diagnostic,
                         .is_preferred = fixes.size() == 1 && capabilities.preferred_code_actions,
                         .uri = context.open.uri,
                         .edit = fix});
    }
  }
  return actions;
}

}  // namespace inkling
