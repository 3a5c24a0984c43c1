#include "core/names/symbols.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace inkling {
namespace {

// A search that looks at more binders than this is remembered.
constexpr std::size_t kCheapBinderSearch = 8;
// The chunks that are searched for a definition nearby, before all of a scope's are listed.
constexpr std::size_t kNearbyBinderChunks = 8;
// A scope that lies deeper in the one around it is searched through, not passed over.
constexpr int kRegionsBetweenScopes = 64;

constexpr std::size_t kLongestMergedPath = 100;

constexpr MarkSet kOrderMarks = {MarkId::kAfter, MarkId::kOrdered};

void append_spots(std::vector<Spot>& all, const std::vector<Spot>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

void Symbols::forget() {
  binders_.clear();
  symbols_ = decltype(symbols_)();
  shapes_ = decltype(shapes_)();
  extensions_ = decltype(extensions_)();
}

bool Symbols::defines(Spot binder, WantedName wanted) const {
  return near_.is_definition(binder) && (near_.region_of(binder).kinds & wanted.kinds) != 0 &&
         is_spelt_as(events_[binder].name, wanted.name, near_.kind_of(binder));
}

void Symbols::add_binder(Spot binder, WantedName wanted, Binders& binders) const {
  if (defines(binder, wanted)) {
    (near_.marks_of(binder).has_any(kOrderMarks) ? binders.ordered : binders.whole)
        .push_back(binder);
  } else if (wanted.name == kOpenRegions ||
             (near_.is_use(binder) && near_.next_in_path(binder) == kNoSpot &&
              is_spelt_as(events_[binder].name, wanted.name, near_.kind_of(binder)) &&
              !near_.has_alias(binder))) {
    binders.imports.push_back(binder);
  }
}

// A scope inside the container that holds all of the chunk, or `kNoSpot`. The top has none, since
// a definition anywhere can be made for it.
Spot Symbols::inner_scope_across(Spot container, std::uint32_t chunk) const {
  if (container == kTopScope || chunk == chunk_of(container)) return kNoSpot;
  Spot inner = events_.child_across(container, chunk);
  for (int steps = 0; inner != kNoSpot && !near_.marks_of(inner).has_any(kScopeMarks); ++steps) {
    inner = steps < kRegionsBetweenScopes ? events_.child_across(inner, chunk) : kNoSpot;
  }
  return inner;
}

const Binders& Symbols::binders_in(Spot container, WantedName wanted, Binders& scratch) {
  if (container != kTopScope && near_.is_definition(container)) {
    add_binder(near_.next_in_path(container), wanted, scratch);
    return scratch;
  }
  const NameId key = table_.key(wanted.name);
  const Spot first = container == kTopScope ? 0 : container;
  const Spot last = events_.close_of(container);
  std::size_t looked_at = 0;
  const auto search = [&](std::uint32_t chunk) {
    for (const EventChunk::Binder& binder : events_.chunk(chunk).binders_of(key)) {
      const Spot spot = spot_at(chunk, binder.event);
      if (spot < first || spot > last || spot == container) continue;
      ++looked_at;
      if (near_.container_of(spot) == container) add_binder(spot, wanted, scratch);
    }
  };
  auto chunks = events_.between(events_.chunks_with_binder(key), chunk_of(first), chunk_of(last));
  if (chunks.empty()) return scratch;
  const std::tuple question{container, wanted.name, wanted.kinds};
  if (const auto known = binders_.find(question); known != binders_.end()) return known->second;
  while (!chunks.empty()) {
    const std::uint32_t chunk = events_.index_of(chunks.front());
    const Spot inner = inner_scope_across(container, chunk);
    if (inner == kNoSpot) search(chunk);
    chunks = inner == kNoSpot
                 ? chunks.subspan(1)
                 : events_.between(chunks, chunk_of(events_.close_of(inner)), chunk_of(last));
  }
  if (looked_at <= kCheapBinderSearch) return scratch;
  return binders_[question] = std::move(scratch);
}

Spot Symbols::last_visible_in(std::uint32_t chunk, Spot container, WantedName wanted,
                              Spot point) const {
  const auto binders = events_.chunk(chunk).binders_of(table_.key(wanted.name));
  for (const EventChunk::Binder& binder : std::views::reverse(binders)) {
    const Spot spot = spot_at(chunk, binder.event);
    if (container != kTopScope && spot < container) break;
    if (spot < point && near_.marks_of(spot).has_any(kOrderMarks) && defines(spot, wanted) &&
        near_.container_of(spot) == container && near_.is_visible_at(spot, point)) {
      return spot;
    }
  }
  return kNoSpot;
}

Spot Symbols::definition_in(Spot container, WantedName wanted, Spot point) {
  const auto chunks = events_.chunks_with_binder(table_.key(wanted.name));
  if (chunks.empty()) return kNoSpot;
  if (container != kTopScope && events_.index_of(chunks.back()) < chunk_of(container))
    return kNoSpot;
  // Most locals are defined just above, so a large scope is searched backwards first.
  if (point != kNoSpot && (wanted.kinds & rules_.ordered_kinds) != 0) {
    const std::uint32_t first = container == kTopScope ? 0 : chunk_of(container);
    const std::uint32_t own = std::min(chunk_of(point), events_.chunk_count() - 1);
    Spot found = last_visible_in(own, container, wanted, point);
    const auto earlier = found != kNoSpot || first == own ? chunks.first(0)
                                                          : events_.between(chunks, first, own - 1);
    const auto nearby = earlier.last(std::min(earlier.size(), kNearbyBinderChunks));
    for (auto chunk = nearby.rbegin(); chunk != nearby.rend() && found == kNoSpot; ++chunk) {
      found = last_visible_in(events_.index_of(*chunk), container, wanted, point);
    }
    if (found != kNoSpot) return found;
    if (nearby.size() == earlier.size() && (wanted.kinds & rules_.whole_scope_kinds) == 0) {
      return kNoSpot;
    }
  }
  Binders scratch;
  const Binders& binders = binders_in(container, wanted, scratch);
  if (point == kNoSpot && !binders.whole.empty()) return binders.whole.front();
  auto ordered = std::ranges::lower_bound(binders.ordered, point);
  for (int steps = 0; ordered != binders.ordered.begin() && steps < kMaxNeighbourSteps; ++steps) {
    if (near_.is_visible_at(*--ordered, point)) return *ordered;
  }
  return binders.whole.empty() ? kNoSpot : binders.whole.front();
}

bool Symbols::is_merged(Spot definition) const {
  return near_.marks_of(definition).has(MarkId::kMerge) ||
         near_.next_in_path(definition) != kNoSpot;
}

// The containers whose definitions count as standing in this one.
std::vector<Spot> Symbols::siblings_of(Spot container) {
  const Spot owner = near_.name_owning(container);
  if (owner == kNoSpot || !near_.is_definition(owner)) return {container};
  const std::vector<Spot>& bodies = shape_of(symbol_of(owner)).bodies;
  return std::ranges::binary_search(bodies, container) ? bodies : std::vector<Spot>{container};
}

// Finds the symbol of a merged definition, once that of its container's owner is known.
void Symbols::merge(Spot definition) {
  const WantedName wanted{events_[definition].name, near_.region_of(definition).kinds};
  std::vector<Spot> parts;
  for (const Spot container : siblings_of(near_.container_of(definition))) {
    Binders scratch;
    const Binders& binders = binders_in(container, wanted, scratch);
    append_spots(parts, binders.whole);
    append_spots(parts, binders.ordered);
  }
  std::erase_if(parts, [&](Spot part) { return !is_merged(part); });
  if (parts.empty()) parts.push_back(definition);
  std::ranges::sort(parts);
  const Spot symbol = parts.front();
  for (const Spot part : parts) symbols_[part] = symbol;
  if (parts.size() > 1) shapes_.try_emplace(symbol, shape_from(std::move(parts)));
}

Spot Symbols::symbol_of(Spot definition) {
  if (!is_merged(definition)) return definition;
  std::vector<Spot> unmerged;
  for (Spot at = definition;
       at != kNoSpot && near_.is_definition(at) && is_merged(at) && !symbols_.contains(at);
       at = near_.name_owning(near_.container_of(at))) {
    unmerged.push_back(at);
  }
  for (const Spot at : std::views::reverse(unmerged)) merge(at);
  return symbols_.try_emplace(definition, definition).first->second;
}

SymbolShape Symbols::shape_from(std::vector<Spot> definitions) const {
  SymbolShape shape{.definitions = std::move(definitions)};
  for (const Spot definition : shape.definitions) {
    shape.is_cut = shape.bodies.size() + shape.bases.size() + shape.types.size() >= kMaxBodies;
    if (shape.is_cut) break;
    const Ties ties = near_.ties_of(definition);
    append_spots(shape.bodies, ties.bodies);
    append_spots(shape.bases, ties.bases);
    if (ties.type != kNoSpot) shape.types.push_back(ties.type);
    if (ties.aliased != kNoSpot) shape.aliased.push_back(ties.aliased);
    shape.possible.add(ties.possible);
  }
  std::ranges::sort(shape.bodies);
  return shape;
}

const SymbolShape& Symbols::shape_of(Spot symbol) {
  const auto known = shapes_.find(symbol);
  return known != shapes_.end() ? known->second : shapes_[symbol] = shape_from({symbol});
}

std::vector<Spot> Symbols::merged_path_of(Spot symbol) {
  std::vector<Spot> path;
  const Spot root = near_.root();
  for (Spot at = symbol; at != kNoSpot && near_.is_definition(at) && is_merged(at) &&
                         path.size() < kLongestMergedPath;) {
    path.push_back(at);
    const Spot container = near_.container_of(at);
    if (container == root) return {path.rbegin(), path.rend()};
    at = owner_of(container);
  }
  return {};
}

// Of its spelling, in the whole file.
bool Symbols::is_first_binder(Spot definition) const {
  const NameId key = table_.key(events_[definition].name);
  const std::uint32_t chunk = events_.index_of(events_.chunks_with_binder(key).front());
  return spot_at(chunk, events_.chunk(chunk).binders_of(key).front().event) == definition;
}

Spot Symbols::duplicated_by(Spot definition) {
  const MarkSet marks = near_.marks_of(definition);
  const NameId name = events_[definition].name;
  if (marks.has_any(kOrderMarks) || name == kMissingName) return kNoSpot;
  if (near_.next_in_path(definition) != kNoSpot) return kNoSpot;
  if (is_first_binder(definition)) return kNoSpot;
  const NameKindId kind = near_.kind_of(definition);
  for (const Spot container : siblings_of(near_.container_of(definition))) {
    Binders scratch;
    const Binders& binders = binders_in(container, {name, rules_.kinds[kind].rivals}, scratch);
    if (binders.whole.empty()) continue;
    const Spot first = binders.whole.front();
    const bool is_one_symbol =
        near_.next_in_path(first) != kNoSpot ||
        (marks.has(MarkId::kMerge) && is_merged(first) && near_.kind_of(first) == kind);
    return first < definition && !is_one_symbol ? first : kNoSpot;
  }
  return kNoSpot;
}

const std::vector<Spot>& Symbols::extensions_of(NameId name) {
  if (extensions_.empty()) {
    for (const Spot body : events_.regions_listed_as(kMembersRegions)) {
      const Spot owner = near_.name_owning(body);
      if (owner == kNoSpot || !near_.is_use(owner)) continue;
      extensions_[table_.key(events_[owner].name)].push_back(body);
    }
  }
  return extensions_[table_.key(name)];
}

}  // namespace inkling
