#include "server/features/diagnostics.h"
#include "server/features/features.h"

namespace inkling {
namespace {

std::string title_of_fix(const lsp::Range& range, const std::string& fix) {
  if (fix.empty()) return "Remove it";
  return (range.start == range.end ? "Insert '" : "Change to '") + fix + "'";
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
    for (const std::string& fix : fixes) {
      actions.push_back({.title = title_of_fix(range, fix),
                         .diagnostic = diagnostic,
                         .is_preferred = fixes.size() == 1 && capabilities.preferred_code_actions,
                         .uri = context.open.uri,
                         .edit = {range, fix}});
    }
  }
  return actions;
}

}  // namespace inkling
