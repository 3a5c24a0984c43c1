#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "server/diagrams/railroad.h"
#include "server/diagrams/rule_tracks.h"
#include "server/features/features.h"

namespace inkling {
namespace {

constexpr std::size_t kDiagramsEitherSide = 20;
constexpr std::uint32_t kWidestDiagram = 100'000;

}  // namespace

std::optional<lsp::DiagramsResult> rule_diagrams(const FeatureContext& context,
                                                 const lsp::DiagramsParams& params) {
  if (!context.open.is_grammar) return std::nullopt;
  FileContents contents = context.open.as_grammar();
  if (!contents.text) return std::nullopt;
  const RuleTracks tracks = read_rule_tracks({context.open.path, std::move(*contents.text)});

  Positions positions = context.open.positions();
  const Offset caret = positions.to_bytes(params.position);
  const auto started = static_cast<std::size_t>(std::ranges::count_if(
      tracks.rules, [caret](const RuleTrack& rule) { return rule.name_range.start <= caret; }));
  lsp::DiagramsResult result{.version = context.open.version,
                             .has_errors = tracks.has_errors,
                             .current = std::max<std::size_t>(started, 1) - 1};
  const auto width = static_cast<int>(std::min(params.width, kWidestDiagram));
  for (const RuleTrack& rule : tracks.rules) {
    const std::size_t index = result.rules.size();
    result.rules.push_back({rule.name, positions.to_lsp(rule.name_range)});
    if (std::max(index, result.current) - std::min(index, result.current) <= kDiagramsEitherSide) {
      result.rules.back().svg = draw_railroad(rule.track, rule.name, width);
    }
  }
  return result;
}

}  // namespace inkling
