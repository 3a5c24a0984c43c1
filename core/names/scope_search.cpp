// The order in which a resolver searches containers, in its own file and then in others.
#include <algorithm>
#include <utility>

#include "core/names/resolver.h"

namespace inkling {

// `visit` gets a resolver. With no hash, `search` chooses the files.
template <typename Visit>
bool Resolver::for_each_shared(std::optional<NameHash> offered, ScopeSearch* search, Visit visit) {
  if (rules_.sharing.reach == Sharing::Reach::kNone || links().others() == nullptr) return false;
  // The summary of the home file may be out of date, or not there.
  const OtherFiles& others = *links().others();
  if (number_ != kHomeFile && home_.events_.event_count() > 0 &&
      others.shares({path(), grammar_}, {home_.path(), home_.grammar_}) && visit(home_)) {
    return true;
  }
  return others.for_each_shared({path(), grammar_}, offered,
                                [&](const std::string& path, const FileSummary& summary) {
                                  if (!offered && !search->wants(summary)) return false;
                                  const FileNumber file = links().reach(path);
                                  return file != kHomeFile && visit(links().resolver(file));
                                });
}

// The members of one owner, and then those of its other parts, aliases, bases and types.
class Resolver::OwnerSearch {
 public:
  // `searched` is a container of the asker's that needs no second look.
  OwnerSearch(Resolver& asker, ScopeSearch& search, bool follows_types,
              std::optional<Spot> searched = std::nullopt)
      : asker_(asker),
        links_(asker.links()),
        search_(search),
        follows_types_(follows_types),
        searched_(searched) {}

  bool run(Meaning owner) {
    if (owner.is != Meaning::Is::kDefined) {
      search_.is_unsure = true;
      return false;
    }
    if (search_owner(owner)) return true;
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
    for (std::size_t at = 0; at < later_.size(); ++at) {
      if (!later_[at].has_target_of(owner) && search_owner(later_[at])) return true;
    }
    return false;
  }

 private:
  bool search_owner(Meaning owner) {
    Resolver& file = asker_.file_of(owner);
    if (!owner.is_symbol()) return search_file(file);
    if (search_bodies(file, owner.target) || search_other_parts(owner)) return true;
    return search_extensions(owner);
  }

  bool search_file(Resolver& file) {
    if (search_body(file, kTopScope)) return true;
    const ImportedFiles& exported = links_.exported_by(file.number_);
    search_.is_unsure |= exported.has_gap;
    return std::ranges::any_of(exported.files, [&](FileNumber other) {
      return search_body(links_.resolver(other), kTopScope);
    });
  }

  bool search_body(Resolver& file, Spot body) {
    if (&file == &asker_ && body == searched_) return false;
    if (search_.look_in(file, body, kNoSpot)) return true;
    file.add_owners(file.exported_opens(body), later_, search_.is_unsure);
    return false;
  }

  bool search_bodies(Resolver& file, Spot symbol) {
    const SymbolShape& shape = file.symbols_.shape_of(symbol);
    for (const Spot body : shape.bodies) {
      if (search_body(file, body)) return true;
    }
    file.add_owners(shape.aliased, later_, search_.is_unsure);
    file.add_owners(shape.bases, later_, search_.is_unsure);
    search_.is_unsure |= shape.is_cut;
    if (!follows_types_) return false;
    file.add_owners(shape.types, later_, search_.is_unsure);
    // Nothing says what the members are of a variable that has no type.
    search_.is_unsure |= shape.types.empty() && shape.aliased.empty() &&
                         !shape.possible.has_any({MarkId::kMembers, MarkId::kExtends});
    return false;
  }

  bool search_other_parts(Meaning owner) {
    if (!asker_.links_files_) return false;
    const Merged& merged = asker_.merged(owner);
    if (merged.path.empty()) return false;
    for (const Meaning& part : merged.parts) {
      if (search_bodies(asker_.file_of(part), part.target)) return true;
    }
    const Resolver& own = asker_.file_of(owner);
    const auto search_part = [&](Resolver& file) {
      const auto part = &file == &own ? std::nullopt : file.part_like(own, merged.path);
      return part && search_bodies(file, part->target);
    };
    asker_.note_gaps(search_);
    if (search_.name.empty()) return asker_.for_each_shared({}, &search_, search_part);
    return asker_.for_each_shared(hash_of_name(search_.name, merged.hash), nullptr, search_part) ||
           asker_.for_each_shared(hash_of_ties(merged.hash), nullptr, search_part);
  }

  bool search_extensions_in(Resolver& file, Meaning owner) {
    if (!file.rules_.has_extensions) return false;
    const auto name = file.sought(asker_.file_of(owner).text_of(owner.target)).own;
    if (!name) return false;
    std::size_t count = 0;
    for (const Spot body : file.symbols_.extensions_of(name->name)) {
      search_.is_unsure |= ++count > kMaxBodies;
      if (count > kMaxBodies) break;
      const Meaning extended = file.meaning_of(file.near_.name_owning(body));
      if (extended.has_target_of(owner) && search_body(file, body)) return true;
    }
    return false;
  }

  bool search_extensions(Meaning owner) {
    Resolver& own = asker_.file_of(owner);
    if (search_extensions_in(own, owner)) return true;
    if (!asker_.links_files_ || !(asker_.rules_.has_extensions || own.rules_.has_extensions)) {
      return false;
    }
    const auto search_in = [&](Resolver& file) {
      return &file != &own && search_extensions_in(file, owner);
    };
    if (search_in(asker_)) return true;
    for (const FileNumber file : links_.imported_into(asker_.number_, kTopScope).files) {
      if (search_in(links_.resolver(file))) return true;
    }
    asker_.note_gaps(search_);
    return asker_.for_each_shared(hash_of_name(own.text_of(owner.target), kExtendedHash), nullptr,
                                  search_in);
  }

  Resolver& asker_;
  FileLinks& links_;
  ScopeSearch& search_;
  const bool follows_types_;
  const std::optional<Spot> searched_;
  std::vector<Meaning> later_;
};

bool Resolver::search_members(Meaning owner, ScopeSearch& search) {
  return OwnerSearch(*this, search, true).run(owner);
}

bool Resolver::search_outward(Spot point, ScopeSearch& search) {
  Spot open = point;
  for (int steps = 0; steps < kMaxEnclosingRegions; ++steps) {
    open = events_.parent(open);
    if (open == kTopScope) return search.look_in(*this, open, point) || search.look_beyond(*this);
    const MarkSet marks = near_.marks_of(open);
    if (marks.has_any({MarkId::kOpen, MarkId::kUse})) search.imports_end = open;
    if (!marks.has_any(kScopeMarks)) continue;
    if (search.look_in(*this, open, point) || search_around(open, search)) return true;
  }
  search.is_unsure = true;
  return false;
}

bool Resolver::search_top(ScopeSearch& search) {
  return search.look_in(*this, near_.root(), kNoSpot) || search_other_roots(search);
}

bool ScopeSearch::look_beyond(Resolver& file) {
  return file.search_beyond_top(*this);
}

bool Resolver::search_beyond_top(ScopeSearch& search) {
  if (search_around(kTopScope, search)) return true;
  return near_.root() == kTopScope ? search_other_roots(search) : search_top(search);
}

// What a scope sees besides its own definitions: its owner's members, and what it opens or imports.
bool Resolver::search_around(Spot scope, ScopeSearch& search) {
  if (!has_links_) return false;
  const bool has_owner = scope != kTopScope && near_.marks_of(scope).has(MarkId::kMembers);
  Spot level = has_owner || scope == kTopScope ? symbols_.owner_of(scope) : kNoSpot;
  search.is_unsure |= has_owner && level == kNoSpot;
  const auto search_level = [&] {
    return level != kNoSpot && OwnerSearch(*this, search, false, scope).run(meaning_of(level));
  };
  if (search_level() || search_opened(scope, search)) return true;
  // The block of `package a.b` lies in `a` too.
  for (std::size_t levels = 0; level != kNoSpot && near_.is_definition(level); ++levels) {
    level = levels < kMaxOwners ? near_.previous_in_path(level) : kNoSpot;
    if (search_level()) return true;
  }
  return links_files_ && scope != kTopScope &&
         search_files(links().imported_into(number_, scope), search);
}

bool Resolver::search_opened(Spot scope, ScopeSearch& search) {
  if (!rules_.marks.has(MarkId::kOpen)) return false;
  Binders scratch;
  std::size_t count = 0;
  for (const Spot open : symbols_.binders_in(scope, {kOpenRegions}, scratch).imports) {
    if (open >= search.imports_end) break;
    for (const Spot use : near_.uses_in(open)) {
      if (++count > kMaxOwners) {
        search.is_unsure = true;
        return false;
      }
      if (search_members(meaning_of(use), search)) return true;
    }
  }
  return false;
}

std::vector<Spot> Resolver::exported_opens(Spot container) {
  std::vector<Spot> uses;
  if (!rules_.marks.has(MarkId::kOpen) || !rules_.marks.has(MarkId::kExport)) return uses;
  if (container != kTopScope && near_.is_definition(container)) return uses;
  Binders scratch;
  for (const Spot open : symbols_.binders_in(container, {kOpenRegions}, scratch).imports) {
    if (!near_.is_exported(open)) continue;
    for (const Spot use : near_.uses_in(open)) uses.push_back(use);
  }
  return uses;
}

bool Resolver::search_files(const ImportedFiles& imported, ScopeSearch& search) {
  search.is_unsure |= imported.has_gap;
  for (const FileNumber number : imported.files) {
    Resolver& file = links().resolver(number);
    if (search.look_in(file, file.near_.root(), kNoSpot)) return true;
  }
  // The path of an `open` sees no later one, or two files that open each other would see nothing.
  if (search.imports_end != kNoSpot) return false;
  for (const FileNumber number : imported.files) {
    Resolver& file = links().resolver(number);
    for (const Spot use : file.exported_opens(file.near_.root())) {
      if (search_members(file.meaning_of(use), search)) return true;
    }
  }
  return false;
}

bool Resolver::search_other_roots(ScopeSearch& search) {
  if (!links_files_) return false;
  if (search_files(links().imported_into(number_, kTopScope), search)) return true;
  const auto offered =
      search.name.empty() ? std::nullopt : std::optional(hash_of_name(search.name));
  const auto search_root = [&](Resolver& file) {
    return search.look_in(file, file.near_.root(), kNoSpot);
  };
  if (for_each_shared(offered, &search, search_root)) return true;
  note_gaps(search);
  return search_files(links().preludes_of(number_), search);
}

// Where a file that this one sees is missing or broken, it could have added the name.
void Resolver::note_gaps(ScopeSearch& search) {
  search.is_unsure |= links().imported_into(number_, kTopScope).has_gap;
  if (search.is_unsure || rules_.sharing.reach == Sharing::Reach::kNone) return;
  const OtherFiles* others = links().others();
  search.is_unsure =
      others == nullptr || others->could_share({path(), grammar_}, hash_of_name(search.name));
}

// The symbol of this file that has the path of one of another's.
std::optional<Meaning> Resolver::part_like(const Resolver& other, const std::vector<Spot>& path) {
  Spot symbol = kNoSpot;
  for (const Spot level : path) {
    const bool is_last = level == path.back();
    const NameKinds kinds = is_last
                                ? kinds_in(rules_, other.rules_, other.near_.region_of(level).kinds)
                                : kAllNameKinds;
    const std::optional<WantedName> wanted = sought(other.text_of(level), kinds).own;
    if (!wanted) return std::nullopt;
    Spot found = kNoSpot;
    if (symbol == kNoSpot) {
      found = symbols_.definition_in(near_.root(), *wanted, kNoSpot);
    } else {
      for (const Spot body : symbols_.shape_of(symbol).bodies) {
        if (found == kNoSpot) found = symbols_.definition_in(body, *wanted, kNoSpot);
      }
    }
    if (found == kNoSpot || !symbols_.is_merged(found) || !near_.is_exported(found)) {
      return std::nullopt;
    }
    symbol = symbols_.symbol_of(found);
  }
  return meaning_of(symbol);
}

const Resolver::Merged& Resolver::merged(Meaning symbol) {
  static const Merged alone;
  Resolver& own = file_of(symbol);
  if (!own.symbols_.is_merged(symbol.target)) return alone;
  const auto [known, is_new] = merged_.try_emplace({symbol.file, symbol.target});
  Merged& merged = known->second;
  if (!is_new || !own.near_.is_exported(symbol.target)) return merged;
  merged.path = own.symbols_.merged_path_of(symbol.target);
  if (merged.path.empty()) return merged;
  for (const Spot level : merged.path) merged.hash = hash_of_name(own.text_of(level), merged.hash);
  const auto add_part = [&](FileNumber file) {
    if (file == symbol.file) return;
    if (const auto part = links().resolver(file).part_like(own, merged.path)) {
      merged.parts.push_back(*part);
    }
  };
  add_part(number_);
  std::ranges::for_each(links().imported_into(number_, kTopScope).files, add_part);
  std::ranges::for_each(links().preludes_of(number_).files, add_part);
  return merged;
}

std::vector<Meaning> Resolver::parts_of(Meaning symbol) {
  std::vector<Meaning> parts = {symbol};
  if (!links_files_) return parts;
  const Merged& known = merged(symbol);
  if (known.path.empty()) return parts;
  parts.insert(parts.end(), known.parts.begin(), known.parts.end());
  for_each_shared(known.hash, nullptr, [&](Resolver& file) {
    const bool is_listed = std::ranges::count(parts, file.number_, &Meaning::file) > 0;
    if (const auto part = is_listed ? std::nullopt : file.part_like(file_of(symbol), known.path)) {
      parts.push_back(*part);
    }
    return parts.size() >= kMaxOwners;
  });
  return parts;
}

}  // namespace inkling
