#include "core/analysis/inner_texts.h"

#include <algorithm>
#include <utility>

namespace inkling {
namespace {

Range out_of_layer(const InnerText::Layer& layer, Range inner) {
  const auto& [texts, map, start, asked, document] = layer;
  if (asked && inner.empty() && map->to_inner(*asked - start) == inner.start) {
    return {*asked, *asked};
  }
  const Range range = map->to_host(inner);
  return {start + range.start, start + range.end};
}

}  // namespace

Offset InnerText::to_inner(Offset host) const {
  for (const Layer& layer : layers) host = layer.map->to_inner(host - std::min(host, layer.start));
  return host;
}

Range InnerText::to_host(Range inner) const {
  for (std::size_t at = layers.size(); at-- > 0;) inner = out_of_layer(layers[at], inner);
  return inner;
}

bool InnerText::can_write(Range inner, std::string_view text) const {
  for (std::size_t at = layers.size(); at-- > 0;) {
    inner = out_of_layer(layers[at], inner);
    if (!layers[at].texts->can_write(inner, text)) return false;
  }
  return true;
}

bool InnerText::has_hole_in(Range inner) const {
  for (std::size_t at = layers.size(); at-- > 0;) {
    if (layers[at].map->has_hole_in(inner)) return true;
    inner = out_of_layer(layers[at], inner);
  }
  return false;
}

std::optional<InnerText> find_inner_text(const Snapshot& snapshot, Offset offset) {
  std::optional<InnerText> found =
      snapshot.inner != nullptr ? snapshot.inner->at(offset) : std::nullopt;
  while (found && found->snapshot.inner != nullptr) {
    std::optional<InnerText> deeper = found->snapshot.inner->at(found->to_inner(offset));
    if (!deeper) break;
    deeper->layers.insert(deeper->layers.begin(), found->layers.begin(), found->layers.end());
    found.emplace(std::move(*deeper));
  }
  return found;
}

std::vector<NameInfo> find_inner_names(const Snapshot& snapshot) {
  std::vector<NameInfo> names;
  if (snapshot.inner == nullptr) return names;
  snapshot.inner->for_each([&](const InnerText& inner) {
    for (auto found : {find_names_in(inner.snapshot), find_inner_names(inner.snapshot)}) {
      for (NameInfo& name : found) {
        name.range = inner.to_host(name.range);
        if (name.target && name.target_file.empty()) name.target = inner.to_host(*name.target);
        names.push_back(std::move(name));
      }
    }
  });
  std::ranges::sort(names, {}, [](const NameInfo& name) {
    return std::pair(name.range.start, !name.is_definition);
  });
  return names;
}

}  // namespace inkling
