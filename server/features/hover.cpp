#include "core/analysis/hover.h"

#include "server/features/features.h"
#include "server/features/markup.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxHoverCandidates = 20;

}  // namespace

std::optional<lsp::Hover> hover(const FeatureContext& context, const lsp::PositionParams& params) {
  if (!context.snapshot) return std::nullopt;
  Positions positions = context.open.positions();
  const auto found = find_hover(*context.snapshot, positions.to_bytes(params.position));
  if (!found) return std::nullopt;

  Markup markup(context.client.capabilities.markdown_hover);
  markup.code(found->kind);
  if (found->token_class.type != ClassType::kNone) {
    markup.text(" (" + class_name(found->token_class) + ")");
  }
  std::string documentation = documentation_of_name(context, params.position);
  if (documentation.empty()) documentation = found->documentation;
  if (!documentation.empty()) markup.paragraph().markdown(documentation);
  if (!found->candidates.empty()) markup.paragraph().text("Could become ");
  for (std::size_t i = 0; i < found->candidates.size(); ++i) {
    if (i == kMaxHoverCandidates) {
      markup.text(" and " + std::to_string(found->candidates.size() - i) + " more");
      break;
    }
    markup.text(i == 0 ? "" : ", ").code(found->candidates[i]);
  }
  return lsp::Hover{markup.content(), positions.to_lsp(found->range)};
}

}  // namespace inkling
