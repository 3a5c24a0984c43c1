#include "core/parser/tree/definitions.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace inkling {

void LabelFinder::end_definition(SyntaxRange tokens) {
  auto own = waiting.end();
  while (own != waiting.begin() && std::prev(own)->tokens.start >= tokens.start) --own;
  for (auto label = own; label != waiting.end(); ++label) {
    finds.push_back({label->tokens, label->token_class, label == own, tokens});
  }
  waiting.erase(own, waiting.end());
}

std::vector<Nested> nest_ranges(std::span<const SyntaxRange> ranges, std::size_t limit) {
  std::vector<Nested> nested(ranges.size());
  std::vector<SyntaxRange> around;
  for (std::size_t i = ranges.size(); i-- > 0;) {
    while (!around.empty() && !around.back().contains(ranges[i].start)) around.pop_back();
    nested[i] = {i, static_cast<std::uint32_t>(around.size())};
    around.push_back(ranges[i]);
  }
  keep_shallowest(nested, limit);
  std::ranges::sort(nested, {}, [ranges](const Nested& one) {
    return std::pair(ranges[one.index].start, one.depth);
  });
  return nested;
}

std::vector<Definition> gather_definitions(std::span<const DefinitionLabel> labels,
                                           std::size_t limit) {
  std::vector<SyntaxRange> ranges;
  std::vector<std::size_t> first_labels;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (!labels[i].is_first) continue;
    ranges.push_back(labels[i].definition);
    first_labels.push_back(i);
  }
  first_labels.push_back(labels.size());
  std::vector<Definition> definitions;
  for (const auto [index, depth] : nest_ranges(ranges, limit)) {
    Definition& definition =
        definitions.emplace_back(Definition{.token_class = labels[first_labels[index]].token_class,
                                            .tokens = ranges[index],
                                            .depth = depth});
    for (std::size_t i = first_labels[index]; i < first_labels[index + 1]; ++i) {
      definition.labels.push_back(labels[i].tokens);
    }
  }
  return definitions;
}

}  // namespace inkling
