// What stands near an event: the rest of its path, its scope, a definition's type, a member's
// owner. No name is looked up here, and nothing is stored.
#pragma once

#include <vector>

#include "core/grammar/grammar.h"
#include "core/names/event_list.h"

namespace inkling {

// A search for a neighbour passes at most this many events or regions, and then finds none.
inline constexpr int kMaxNeighbourSteps = 4000;

// What the marks beside a definition say of it.
struct Ties {
  // Its `members` regions; for `a` in the defined path `a.b`, the definition itself.
  std::vector<Spot> bodies;
  // Uses: those under `extends`, that under `type`, and what an alias stands for.
  std::vector<Spot> bases;
  Spot type = kNoSpot;
  Spot aliased = kNoSpot;
  // The marks that could have stood there.
  MarkSet possible;
};

class Neighbours {
 public:
  Neighbours(const Grammar& grammar, const EventList& events)
      : regions_(grammar.regions), marks_(grammar.names.marks), events_(events) {}

  const Region& region_of(Spot spot) const { return regions_[events_[spot].region]; }
  MarkSet marks_of(Spot spot) const { return region_of(spot).marks; }
  bool is_definition(Spot spot) const { return events_[spot].type == NameEvent::Type::kDefine; }
  bool is_use(Spot spot) const { return events_[spot].type == NameEvent::Type::kUse; }
  bool is_import(Spot spot) const { return events_[spot].type == NameEvent::Type::kImport; }
  NameKindId kind_of(Spot definition) const { return first_kind(region_of(definition).kinds); }

  // These give `kNoSpot` at the ends of a path.
  Spot previous_in_path(Spot name) const;
  Spot next_in_path(Spot name) const;

  // The nearest region around it that has one of these marks.
  Spot enclosing(Spot spot, MarkSet marks) const;
  // What a definition or a `use` brings its name into: a scope; for `b` in the defined path `a.b`,
  // the definition `a`.
  Spot container_of(Spot binder) const;
  // What a container belongs to: a definition, a use or `kNoSpot`.
  Spot name_owning(Spot container) const;
  // For a `member` or a `within`: the use whose members it means.
  Spot use_before(Spot spot) const;
  // The same for one that would stand at `point`.
  Spot use_before(Spot point, RegionId chain) const;
  // For a definition with `after` or `ordered`.
  bool is_visible_at(Spot definition, Spot point) const;

  Ties ties_of(Spot definition) const;
  // The definition that a use under `extends` gives a base to, or `kNoSpot`.
  Spot heir_of(Spot use) const;
  bool has_alias(Spot use) const;
  // The last name of each path in a region, but not in the scopes inside it.
  std::vector<Spot> uses_in(Spot open) const;

  // The outermost container: the region of the file's `package`, or else `kTopScope`.
  Spot root() const;
  // The last name of that package, which owns the top scope; or `kNoSpot`.
  Spot package_name() const;
  // The names of an import's region.
  std::vector<Spot> names_of_import(Spot open) const;
  // For the first name of a `use`: the region of the `from` in its alternative, or `kNoSpot`.
  Spot source_of(Spot use) const;
  // The same for one that would stand at `point`.
  Spot source_around(Spot point) const;
  // Whether other files see what a definition, or a `use`, `open` or `import`, brings in.
  bool is_exported(Spot binder) const;

 private:
  MarkSet modifiers_before(Spot binder) const;
  Spot instance_of(RegionId region, Spot inside) const;
  Spot last_before(Spot spot, Spot bound, NameEvent::Type type) const;
  void collect_ties(Spot definition, Spot tie, Ties& ties) const;
  template <typename Visit>
  void for_each_inside(Spot open, Visit visit) const;

  const std::vector<Region>& regions_;
  MarkSet marks_;
  const EventList& events_;
};

}  // namespace inkling
