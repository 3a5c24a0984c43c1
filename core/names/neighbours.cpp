#include "core/names/neighbours.h"

namespace inkling {

Spot Neighbours::previous_in_path(Spot name) const {
  if (!events_[name].is_joined) return kNoSpot;
  do name = events_.previous(name);
  while (!events_[name].is_name());
  return name;
}

Spot Neighbours::next_in_path(Spot name) const {
  if (!events_.has_paths()) return kNoSpot;
  const std::uint32_t last_token = events_.token_of(name) + 2;
  for (Spot at = events_.next(name); at != events_.end(); at = events_.next(at)) {
    if (events_[at].is_name()) return events_[at].is_joined ? at : kNoSpot;
    if (events_.token_of(at) > last_token) break;
  }
  return kNoSpot;
}

Spot Neighbours::enclosing(Spot spot, MarkSet marks) const {
  spot = events_.parent(spot);
  for (int steps = 0; spot != kTopScope && !marks_of(spot).has_any(marks); ++steps) {
    if (steps == kMaxNeighbourSteps) return kTopScope;
    spot = events_.parent(spot);
  }
  return spot;
}

Spot Neighbours::instance_of(RegionId region, Spot inside) const {
  Spot open = events_.parent(inside);
  while (open != kTopScope && events_[open].region != region) open = events_.parent(open);
  return open;
}

Spot Neighbours::container_of(Spot binder) const {
  if (is_definition(binder)) {
    if (events_[binder].is_joined) return previous_in_path(binder);
    if (marks_of(binder).has(MarkId::kPackage)) return enclosing(binder, {MarkId::kPackage});
    if (events_[binder].is_rooted || marks_of(binder).has(MarkId::kGlobal)) return kTopScope;
  }
  return enclosing(binder, kScopeMarks);
}

Spot Neighbours::last_before(Spot spot, Spot bound, NameEvent::Type type) const {
  // Seen from outside, the names in these speak of something else.
  MarkSet closed = {MarkId::kScope, MarkId::kMembers, MarkId::kWithin, MarkId::kExtends};
  if (type == NameEvent::Type::kUse) closed.add(MarkId::kAside);
  for (int steps = 0; steps < kMaxNeighbourSteps; ++steps) {
    spot = events_.previous(spot);
    if (spot == bound || spot == kNoSpot) break;
    if (events_[spot].type == type) return spot;
    if (events_[spot].type == NameEvent::Type::kSkipped) break;
    if (events_[spot].type == NameEvent::Type::kClose && marks_of(spot).has_any(closed)) {
      spot = events_.parent(spot);
    }
  }
  return kNoSpot;
}

Spot Neighbours::name_owning(Spot container) const {
  if (container == kTopScope || is_definition(container)) return container;
  if (!marks_of(container).has(MarkId::kMembers)) return kNoSpot;
  const Spot tie = instance_of(region_of(container).tie, container);
  const Spot definition = last_before(container, tie, NameEvent::Type::kDefine);
  return definition != kNoSpot ? definition : last_before(container, tie, NameEvent::Type::kUse);
}

Spot Neighbours::use_before(Spot spot) const {
  return use_before(spot, region_of(spot).chain);
}

Spot Neighbours::use_before(Spot point, RegionId chain) const {
  const Spot bound = instance_of(chain, point);
  return bound == kTopScope ? kNoSpot : last_before(point, bound, NameEvent::Type::kUse);
}

bool Neighbours::is_visible_at(Spot definition, Spot point) const {
  if (definition >= point) return false;
  const RegionId holder = region_of(definition).holder;
  return holder == kNoRegion || events_.close_of(instance_of(holder, definition)) < point;
}

// `visit` says of each kOpen whether to go into it.
template <typename Visit>
void Neighbours::for_each_inside(Spot open, Visit visit) const {
  const Spot close = events_.close_of(open);
  Spot at = events_.next(open);
  for (int steps = 0; at < close && steps < kMaxNeighbourSteps; ++steps, at = events_.next(at)) {
    if (!visit(at) && events_[at].type == NameEvent::Type::kOpen) at = events_.close_of(at);
  }
}

std::vector<Spot> Neighbours::uses_in(Spot open) const {
  std::vector<Spot> uses;
  for_each_inside(open, [&](Spot at) {
    if (is_use(at) && next_in_path(at) == kNoSpot) uses.push_back(at);
    return !marks_of(at).has_any(kScopeMarks);
  });
  return uses;
}

void Neighbours::collect_ties(Spot definition, Spot tie, Ties& ties) const {
  const bool has_type = ties.possible.has(MarkId::kType);
  ties.possible.add(region_of(tie).tied);
  for_each_inside(tie, [&](Spot at) {
    if (events_[at].type != NameEvent::Type::kOpen) return false;
    const MarkSet marks = marks_of(at);
    if (region_of(at).tie != events_[tie].region) {
      // Another node of the same rule has ties of its own.
      return !marks.has_any(kScopeMarks) && events_[at].region != events_[tie].region;
    }
    if (marks.has(MarkId::kMembers)) {
      if (name_owning(at) == definition) ties.bodies.push_back(at);
      return false;
    }
    const std::vector<Spot> uses = marks.has(MarkId::kImport) ? names_of_import(at) : uses_in(at);
    if (uses.empty()) return false;
    if (marks.has(MarkId::kExtends)) ties.bases.insert(ties.bases.end(), uses.begin(), uses.end());
    // Of several types, a definition takes the first that follows it.
    if (marks.has(MarkId::kType) && !has_type && (ties.type == kNoSpot || ties.type < definition)) {
      ties.type = uses.back();
    }
    if (marks.has_any({MarkId::kUse, MarkId::kImport}) &&
        marks_of(definition).has(MarkId::kAlias)) {
      ties.aliased = uses.back();
    }
    return false;
  });
}

Ties Neighbours::ties_of(Spot definition) const {
  if (next_in_path(definition) != kNoSpot) {
    return {.bodies = {definition}, .possible = {MarkId::kMembers}};
  }
  if (marks_of(definition).has(MarkId::kPackage)) {
    return {.bodies = {kTopScope}, .possible = {MarkId::kMembers}};
  }
  Ties ties;
  constexpr MarkSet kStops = {MarkId::kTie, MarkId::kScope, MarkId::kMembers};
  Spot open = enclosing(definition, kStops);
  // A definition may come from a rule that the tied one calls, but not from far below it.
  for (int levels = 0; open != kTopScope && levels < 4; ++levels, open = enclosing(open, kStops)) {
    if (marks_of(open).has(MarkId::kTie)) collect_ties(definition, open, ties);
    if (marks_of(open).has_any(kScopeMarks)) break;
  }
  return ties;
}

Spot Neighbours::heir_of(Spot use) const {
  const Spot open = enclosing(use, {MarkId::kExtends, MarkId::kScope, MarkId::kMembers});
  if (open == kTopScope || !marks_of(open).has(MarkId::kExtends)) return kNoSpot;
  if (next_in_path(use) != kNoSpot) return kNoSpot;
  const Spot tie = instance_of(region_of(open).tie, open);
  const Spot before = last_before(open, tie, NameEvent::Type::kDefine);
  return before != kNoSpot ? before
                           : last_before(events_.close_of(tie), tie, NameEvent::Type::kDefine);
}

bool Neighbours::has_alias(Spot use) const {
  if (region_of(use).tie == kNoRegion) return false;
  bool found = false;
  for_each_inside(instance_of(region_of(use).tie, use), [&](Spot at) {
    found |= is_definition(at) && marks_of(at).has(MarkId::kAlias);
    return !marks_of(at).has_any(kScopeMarks);
  });
  return found;
}

Spot Neighbours::root() const {
  if (!marks_.has(MarkId::kPackage)) return kTopScope;
  const auto chunks = events_.chunks_with_binder(kPackageRegions);
  if (chunks.empty()) return kTopScope;
  const std::uint32_t chunk = events_.index_of(chunks.front());
  return spot_at(chunk, events_.chunk(chunk).binders_of(kPackageRegions).front().event);
}

Spot Neighbours::package_name() const {
  const Spot open = root();
  if (open == kTopScope) return kNoSpot;
  return last_before(events_.close_of(open), open, NameEvent::Type::kDefine);
}

std::vector<Spot> Neighbours::names_of_import(Spot open) const {
  std::vector<Spot> names;
  for_each_inside(open, [&](Spot at) {
    if (is_import(at)) names.push_back(at);
    return true;
  });
  return names;
}

Spot Neighbours::source_of(Spot use) const {
  return marks_of(use).has(MarkId::kUse) ? source_around(use) : kNoSpot;
}

Spot Neighbours::source_around(Spot point) const {
  if (!marks_.has(MarkId::kFrom)) return kNoSpot;
  const Spot alternative = enclosing(point, {MarkId::kSource, MarkId::kScope, MarkId::kMembers});
  if (alternative == kTopScope || !marks_of(alternative).has(MarkId::kSource)) return kNoSpot;
  // If it is too far away to be found, the alternative stands for a file that is not known.
  Spot source = alternative;
  for_each_inside(alternative, [&](Spot at) {
    if (events_[at].type == NameEvent::Type::kOpen && marks_of(at).has(MarkId::kFrom)) source = at;
    return !marks_of(at).has_any(kScopeMarks);
  });
  return source;
}

// Those of the marked keywords since the last name that was defined or imported.
MarkSet Neighbours::modifiers_before(Spot binder) const {
  MarkSet found;
  if (!marks_.has(MarkId::kModifier)) return found;
  constexpr MarkSet kStops = {MarkId::kScope, MarkId::kMembers, MarkId::kImport, MarkId::kOpen,
                              MarkId::kUse};
  Spot at = events_.previous(binder);
  for (int steps = 0; at != kNoSpot && steps < kMaxNeighbourSteps; ++steps) {
    const bool is_close = events_[at].type == NameEvent::Type::kClose;
    if (is_definition(at) || marks_of(at).has_any(is_close ? kStops : kScopeMarks)) break;
    if (is_close && marks_of(at).has(MarkId::kModifier)) found.add(marks_of(at));
    at = events_.previous(at);
  }
  return found;
}

// A keyword wins over the regions around the name, and of those the outermost wins.
bool Neighbours::is_exported(Spot binder) const {
  constexpr MarkSet kVisibility = {MarkId::kExport, MarkId::kPrivate};
  bool is_seen = is_definition(binder);
  if (!marks_.has_any(kVisibility)) return is_seen;
  while (events_[binder].is_joined) binder = previous_in_path(binder);
  if (const MarkSet keywords = modifiers_before(binder); keywords.has_any(kVisibility)) {
    return keywords.has(MarkId::kExport);
  }
  Spot at = binder;
  for (int steps = 0; at != kTopScope && steps < kMaxNeighbourSteps; ++steps) {
    if (at != binder && marks_of(at).has_any(kScopeMarks)) break;
    if (marks_of(at).has_any(kVisibility)) is_seen = marks_of(at).has(MarkId::kExport);
    at = events_.parent(at);
  }
  return is_seen;
}

}  // namespace inkling
