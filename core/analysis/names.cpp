#include "core/analysis/names.h"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "core/analysis/name_lookup.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxListedMembers = 1000;

// The definitions and uses of one name's symbol, a chunk at a time.
class ReferenceFinder {
 public:
  ReferenceFinder(const Snapshot& snapshot, Spot name, SpotRange spots)
      : snapshot_(snapshot),
        index_(*snapshot.names),
        name_(name),
        meaning_(index_.resolver().meaning_of(name)),
        is_free_(is_free_name(snapshot, name, meaning_)),
        key_(index_.table().key(index_.events()[name].name)),
        spots_(spots) {
    if (meaning_.is_symbol()) parts_ = index_.resolver().parts_of(meaning_);
    if (meaning_.is_symbol() && meaning_.file == kHomeFile) keep_to_scope();
    if (!meaning_.is_found() && !is_free_) {
      spots_ = {std::max(spots_.start, name), std::min(spots_.end, name + 1)};
    }
    if (spots_.start >= spots_.end) return;
    chunks_ = index_.events().between(index_.events().chunks_with_name(key_),
                                      chunk_of(spots_.start), chunk_of(spots_.end));
  }

  // Whether it has finished.
  template <typename Visit>
  bool run(Deadline deadline, Visit visit) {
    while (!chunks_.empty()) {
      const std::uint32_t chunk = index_.events().index_of(chunks_.front());
      chunks_ = chunks_.subspan(1);
      Spot spot = spot_at(chunk);
      for (const NameEvent& event : index_.events().chunk(chunk).events) {
        if (is_written_name(event) && index_.table().key(event.name) == key_ &&
            spots_.contains(spot) && is_same_symbol(spot)) {
          visit(spot);
        }
        ++spot;
      }
      if (deadline.has_passed()) break;
    }
    return chunks_.empty();
  }

 private:
  void keep_to_scope() {
    const Spot scope = index_.near().container_of(meaning_.target);
    if (scope == kTopScope || index_.events()[scope].is_name()) return;
    if (!index_.near().marks_of(scope).has(MarkId::kScope)) return;
    spots_ = {std::max(spots_.start, scope), std::min(spots_.end, index_.events().close_of(scope))};
  }

  bool is_same_symbol(Spot other) const {
    const Meaning meaning = index_.resolver().meaning_of(other);
    const auto is_part = [&](const Meaning& part) { return part.has_target_of(meaning); };
    if (!is_free_) return is_part(meaning_) || std::ranges::any_of(parts_, is_part);
    return is_free_name(snapshot_, other, meaning) &&
           (index_.near().region_of(other).kinds & index_.near().region_of(name_).kinds) != 0 &&
           index_.resolver().symbols().is_spelt_as(index_.events()[other].name,
                                                   index_.events()[name_].name,
                                                   index_.near().kind_of(name_));
  }

  Snapshot snapshot_;
  const NameIndex& index_;
  Spot name_;
  Meaning meaning_;
  std::vector<Meaning> parts_;
  bool is_free_;
  NameId key_;
  SpotRange spots_;
  std::span<const EventList::ChunkId> chunks_;
};

template <typename Visit>
void for_each_reference(const Snapshot& snapshot, Spot name, Visit visit) {
  ReferenceFinder(snapshot, name, {0, kNoSpot}).run(Deadline::never(), visit);
}

std::vector<NameInfo> describe_names(const Snapshot& snapshot, const std::vector<Spot>& names) {
  std::vector<NameInfo> infos;
  infos.reserve(names.size());
  for (const Spot name : names) infos.push_back(describe_name(snapshot, name));
  return infos;
}

// The symbol of the name there, in each file that has a part of it. `visit` gets that file's
// resolver and the shape of its part.
template <typename Visit>
void for_each_part(const Snapshot& snapshot, Offset offset, Visit visit) {
  const Spot name = name_touching(snapshot, offset);
  if (name == kNoSpot) return;
  Resolver& resolver = snapshot.names->resolver();
  const Meaning meaning = resolver.meaning_of(name);
  if (!meaning.is_symbol()) return;
  for (const Meaning& part : resolver.parts_of(meaning)) {
    Resolver& file = resolver.file_of(part);
    visit(file, file.symbols().shape_of(part.target));
  }
}

std::vector<NameInfo> describe_targets(const Snapshot& snapshot, Offset offset,
                                       std::vector<Spot> SymbolShape::* uses) {
  std::vector<NameInfo> targets;
  for_each_part(snapshot, offset, [&](Resolver& file, const SymbolShape& shape) {
    for (const Spot use : shape.*uses) {
      const Meaning meaning = file.meaning_of(use);
      if (!meaning.is_symbol()) continue;
      NameInfo target = describe_name(snapshot, file.file_of(meaning), meaning.target);
      if (std::ranges::count(targets, target) == 0) targets.push_back(std::move(target));
    }
  });
  return targets;
}

void list_members(const Resolver& file, Spot body, std::vector<Spot>& members) {
  const EventList& events = file.events();
  const Neighbours& near = file.near();
  if (body != kTopScope && near.is_definition(body)) {
    const Spot next = near.next_in_path(body);
    if (is_written_name(events[next])) members.push_back(next);
    return;
  }
  const Spot close = events.close_of(body);
  for (Spot at = body == kTopScope ? 0 : events.next(body);
       at != close && members.size() < kMaxListedMembers; at = events.next(at)) {
    if (events[at].type == NameEvent::Type::kOpen && near.marks_of(at).has_any(kScopeMarks)) {
      at = events.close_of(at);
    } else if (near.is_definition(at) && is_written_name(events[at]) &&
               near.container_of(at) == body) {
      members.push_back(at);
    }
  }
}

}  // namespace

std::optional<NameInfo> name_at(const Snapshot& snapshot, Offset offset) {
  const Spot name = name_touching(snapshot, offset);
  return name == kNoSpot ? std::nullopt : std::optional(describe_name(snapshot, name));
}

std::vector<NameInfo> find_names_in(const Snapshot& snapshot, Range range) {
  std::vector<NameInfo> names;
  if (snapshot.names == nullptr) return names;
  const EventList& events = snapshot.names->events();
  const SpotRange spots = spots_in(snapshot, range);
  for (Spot at = spots.start; at != spots.end; at = events.next(at)) {
    if (is_written_name(events[at])) names.push_back(describe_name(snapshot, at));
  }
  return names;
}

bool is_seen_elsewhere(const Snapshot& snapshot, Offset offset) {
  const Spot name = name_touching(snapshot, offset);
  if (name == kNoSpot) return false;
  Resolver& resolver = snapshot.names->resolver();
  const Meaning meaning = resolver.meaning_of(name);
  return meaning.is_symbol() &&
         (meaning.file != kHomeFile || resolver.is_seen_elsewhere(meaning.target));
}

std::vector<NameInfo> find_definitions(const Snapshot& snapshot, Offset offset) {
  std::vector<NameInfo> parts;
  for_each_part(snapshot, offset, [&](Resolver& file, const SymbolShape& shape) {
    for (const Spot part : shape.definitions) parts.push_back(describe_name(snapshot, file, part));
  });
  if (!parts.empty()) return parts;
  const Spot name = name_touching(snapshot, offset);
  if (name == kNoSpot ||
      !is_free_name(snapshot, name, snapshot.names->resolver().meaning_of(name))) {
    return {};
  }
  std::vector<Spot> definitions;
  for_each_reference(snapshot, name, [&](Spot use) {
    if (snapshot.names->near().marks_of(use).has(MarkId::kDefinesFree)) definitions.push_back(use);
  });
  return describe_names(snapshot, definitions);
}

std::vector<NameInfo> find_type_definitions(const Snapshot& snapshot, Offset offset) {
  return describe_targets(snapshot, offset, &SymbolShape::types);
}

std::vector<NameInfo> find_supertypes(const Snapshot& snapshot, Offset offset) {
  return describe_targets(snapshot, offset, &SymbolShape::bases);
}

std::vector<NameInfo> find_subtypes(const Snapshot& snapshot, Offset offset) {
  const Spot name = name_touching(snapshot, offset);
  if (name == kNoSpot) return {};
  std::vector<Spot> heirs;
  for_each_reference(snapshot, name, [&](Spot use) {
    const Spot heir = snapshot.names->near().heir_of(use);
    if (heir != kNoSpot && (heirs.empty() || heirs.back() != heir)) heirs.push_back(heir);
  });
  return describe_names(snapshot, heirs);
}

std::vector<NameInfo> find_members(const Snapshot& snapshot, Offset offset) {
  std::vector<NameInfo> found;
  for_each_part(snapshot, offset, [&](Resolver& file, const SymbolShape& shape) {
    std::vector<Spot> members;
    for (const Spot body : shape.bodies) list_members(file, body, members);
    for (const Spot member : members) {
      if (found.size() < kMaxListedMembers) found.push_back(describe_name(snapshot, file, member));
    }
  });
  return found;
}

std::vector<NameInfo> find_references(const Snapshot& snapshot, Offset offset, Range within) {
  return run_to_end(find_references_in_slices(snapshot, offset, within));
}

Sliced<std::vector<NameInfo>> find_references_in_slices(const Snapshot& snapshot, Offset offset,
                                                        Range within) {
  const Spot name = name_touching(snapshot, offset);
  if (name == kNoSpot) return [](Deadline) { return std::vector<NameInfo>(); };
  return [snapshot, finder = ReferenceFinder(snapshot, name, spots_in(snapshot, within)),
          found = std::vector<NameInfo>()](
             Deadline deadline) mutable -> std::optional<std::vector<NameInfo>> {
    if (!finder.run(deadline, [&](Spot spot) { found.push_back(describe_name(snapshot, spot)); })) {
      return std::nullopt;
    }
    return std::move(found);
  };
}

}  // namespace inkling
