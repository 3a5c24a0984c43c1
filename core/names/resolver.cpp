#include "core/names/resolver.h"

#include <algorithm>

namespace inkling {
namespace {

constexpr int kMaxResolverDepth = 32;
constexpr Meaning kUnsureMeaning{Meaning::Is::kUnsure};

}  // namespace

class Resolver::NameSearch final : public ScopeSearch {
 public:
  NameSearch(Resolver& resolver, WantedName wanted) : resolver_(resolver), wanted_(wanted) {}

  bool look_in(Spot container, Spot point) override {
    const Spot definition = resolver_.symbols_.definition_in(container, wanted_, point);
    if (definition != kNoSpot) {
      found_ = resolver_.meaning_of(definition);
    } else if (point != kNoSpot && resolver_.rules_.marks.has(MarkId::kUse)) {
      look_in_imports(container);
    }
    return found_.is_found();
  }

  Meaning result() const { return !found_.is_found() && is_unsure ? kUnsureMeaning : found_; }

 private:
  void look_in_imports(Spot container) {
    Binders scratch;
    std::size_t count = 0;
    for (const Spot use : resolver_.symbols_.binders_in(container, wanted_, scratch).imports) {
      if (use >= imports_end) return;
      const Meaning meaning = ++count > kMaxOwners ? Meaning() : resolver_.meaning_of(use);
      is_unsure |= !meaning.is_found();
      if (meaning.is_found() && (only_kind(meaning.kind) & wanted_.kinds) != 0) found_ = meaning;
      if (found_.is_found() || count > kMaxOwners) return;
    }
  }

  Resolver& resolver_;
  WantedName wanted_;
  Meaning found_;
};

Resolver::Resolver(const Grammar& grammar, NameTable& table, const EventList& events)
    : rules_(grammar.names),
      table_(table),
      events_(events),
      near_(grammar, events),
      symbols_(grammar, table, events),
      has_links_(rules_.marks.has_any(kLinkMarks)) {
  for (const BuiltinName& builtin : rules_.builtins) {
    const NameId name = table.intern(builtin.text);
    builtins_.resize(table.size());
    builtins_[table.key(name)].push_back(static_cast<std::uint32_t>(builtin_names_.size()));
    builtin_names_.push_back(name);
  }
}

void Resolver::forget() {
  symbols_.forget();
  memos_ = decltype(memos_)();
}

Meaning Resolver::meaning_of(Spot name) {
  if (near_.is_definition(name)) {
    return {Meaning::Is::kDefined, near_.kind_of(name), symbols_.symbol_of(name)};
  }
  if (!near_.is_use(name) || events_[name].name == kMissingName) return kUnsureMeaning;
  if (depth_ > 0) return remembered_meaning(name);
  return has_links_ || events_[name].is_joined ? meaning_from_outside(name) : work_out(name);
}

Meaning Resolver::meaning_from_outside(Spot use) {
  const bool was_known = memos_.contains(use);
  std::vector<Spot> waiting;
  for (Spot next = use;;) {
    is_circular_ = false;
    put_off_ = kNoSpot;
    const Meaning meaning = remembered_meaning(next);
    if (put_off_ != kNoSpot) {
      memos_.try_emplace(next);
      waiting.push_back(next);
      next = put_off_;
    } else if (waiting.empty()) {
      // Most uses are needed by no other.
      if (!was_known) memos_.erase(use);
      return meaning;
    } else {
      next = waiting.back();
      waiting.pop_back();
      memos_.erase(next);
    }
  }
}

Meaning Resolver::remembered_meaning(Spot use) {
  if (is_circular_ || put_off_ != kNoSpot) return kUnsureMeaning;
  if (const auto known = memos_.find(use); known != memos_.end()) {
    is_circular_ = known->second.is_circular;
    return known->second.meaning;
  }
  if (depth_ == kMaxResolverDepth) {
    put_off_ = use;
    return kUnsureMeaning;
  }
  Memo& memo = memos_[use];
  ++depth_;
  const Meaning meaning = work_out(use);
  --depth_;
  if (put_off_ != kNoSpot) memos_.erase(use);
  if (put_off_ != kNoSpot || is_circular_) return kUnsureMeaning;
  memo = {meaning, false};
  return meaning;
}

Meaning Resolver::work_out(Spot use) {
  return near_.next_in_path(use) == kNoSpot ? work_out_as(use, near_.region_of(use).kinds)
                                            : owner_in_path(use);
}

// A name in the middle of a path may be of any kind, but one that can have members is preferred.
Meaning Resolver::owner_in_path(Spot use) {
  const Meaning owner = work_out_as(use, rules_.owner_kinds);
  return owner.is_found() ? owner : work_out_as(use, kAllNameKinds);
}

Meaning Resolver::work_out_as(Spot use, NameKinds kinds) {
  const WantedName wanted{events_[use].name, kinds};
  if (const std::optional<Meaning> owner = owner_of(use)) return find_member(*owner, wanted);
  return events_[use].is_rooted ? find_at_top(wanted) : find_from(use, wanted);
}

std::optional<Meaning> Resolver::owner_of(Spot use) {
  if (events_[use].is_joined) return meaning_of(near_.previous_in_path(use));
  const MarkSet marks = near_.marks_of(use);
  if (!marks.has(MarkId::kMember)) return std::nullopt;
  return marks.has(MarkId::kTakesWithin) ? owner_by_within(use) : owner_by_use(use);
}

Meaning Resolver::owner_by_use(Spot member) {
  const Spot use = near_.use_before(member);
  const Meaning owner = use == kNoSpot ? kUnsureMeaning : meaning_of(use);
  // In `f(x).y`, the owner is what `f` gives. Only a type can say what that is.
  const bool is_unknown_result = owner.is == Meaning::Is::kDefined &&
                                 near_.marks_of(member).has(MarkId::kAfterSeparator) &&
                                 events_.token_of(member) > events_.token_of(use) + 2 &&
                                 symbols_.shape_of(owner.target).types.empty();
  return is_unknown_result ? kUnsureMeaning : owner;
}

Meaning Resolver::owner_by_within(Spot point) {
  const Spot within = near_.enclosing(point, {MarkId::kWithin});
  if (within == kTopScope) return kUnsureMeaning;
  if (near_.region_of(within).chain != kNoRegion) {
    const Spot use = near_.use_before(within);
    return use == kNoSpot ? kUnsureMeaning : meaning_of(use);
  }
  const std::optional<NameId> name = table_.find(near_.region_of(within).text);
  return name ? find_at_top({*name}) : kUnsureMeaning;
}

Meaning Resolver::find_builtin(WantedName wanted) const {
  const NameId key = table_.key(wanted.name);
  if (key >= builtins_.size()) return {};
  for (const std::uint32_t index : builtins_[key]) {
    const NameKindId kind = rules_.builtins[index].kind;
    if ((only_kind(kind) & wanted.kinds) != 0 &&
        symbols_.is_spelt_as(builtin_names_[index], wanted.name, kind)) {
      return {Meaning::Is::kBuiltin, kind, index};
    }
  }
  return {};
}

Meaning Resolver::find_from(Spot point, WantedName wanted) {
  if (!has_links_ && events_.chunks_with_binder(table_.key(wanted.name)).empty()) {
    return find_builtin(wanted);
  }
  NameSearch search(*this, wanted);
  if (search_outward(point, search)) return search.result();
  const Meaning builtin = find_builtin(wanted);
  return builtin.is_found() ? builtin : search.result();
}

Meaning Resolver::find_at_top(WantedName wanted) {
  NameSearch search(*this, wanted);
  return search.look_in(kTopScope, kNoSpot) ? search.result() : find_builtin(wanted);
}

Meaning Resolver::find_member(Meaning owner, WantedName wanted) {
  NameSearch search(*this, wanted);
  search_members(owner, search);
  return search.result();
}

bool Resolver::search_outward(Spot point, ScopeSearch& search) {
  Spot open = point;
  for (int steps = 0; steps < kMaxEnclosingRegions; ++steps) {
    open = events_.parent(open);
    if (open == kTopScope) return search_scope(kTopScope, point, search);
    const MarkSet marks = near_.marks_of(open);
    if (marks.has_any({MarkId::kOpen, MarkId::kUse})) search.imports_end = open;
    if (marks.has_any(kScopeMarks) && search_scope(open, point, search)) return true;
  }
  search.is_unsure = true;
  return false;
}

bool Resolver::search_scope(Spot scope, Spot point, ScopeSearch& search) {
  if (search.look_in(scope, point)) return true;
  if (!has_links_) return false;
  const bool has_owner = scope != kTopScope && near_.marks_of(scope).has(MarkId::kMembers);
  Spot level = has_owner ? near_.name_owning(scope) : kNoSpot;
  search.is_unsure |= has_owner && level == kNoSpot;
  if (level != kNoSpot && search_owners(meaning_of(level), false, scope, search)) return true;
  if (search_opened(scope, search)) return true;
  // The block of `package a.b` lies in `a` too.
  for (std::size_t levels = 0; level != kNoSpot && near_.is_definition(level); ++levels) {
    level = levels < kMaxOwners ? near_.previous_in_path(level) : kNoSpot;
    if (level != kNoSpot && search_owners(meaning_of(level), false, scope, search)) return true;
  }
  return false;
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

bool Resolver::search_members(Meaning owner, ScopeSearch& search) {
  return search_owners(owner, true, kNoSpot, search);
}

void Resolver::add_owners(const std::vector<Spot>& uses, std::vector<Spot>& owners,
                          bool& is_unsure) {
  for (const Spot use : uses) {
    const Meaning meaning = owners.size() < kMaxOwners ? meaning_of(use) : kUnsureMeaning;
    if (meaning.is != Meaning::Is::kDefined) {
      is_unsure = true;
    } else if (std::find(owners.begin(), owners.end(), meaning.target) == owners.end()) {
      owners.push_back(meaning.target);
    }
  }
}

bool Resolver::search_bodies(Spot symbol, Spot searched, ScopeSearch& search) {
  for (const Spot body : symbols_.shape_of(symbol).bodies) {
    if (body != searched && search.look_in(body, kNoSpot)) return true;
  }
  if (!rules_.has_extensions) return false;
  std::size_t count = 0;
  for (const Spot body : symbols_.extensions_of(events_[symbol].name)) {
    search.is_unsure |= ++count > kMaxBodies;
    if (count > kMaxBodies) break;
    const Meaning owner = meaning_of(near_.name_owning(body));
    const bool is_own = owner.is == Meaning::Is::kDefined && owner.target == symbol;
    if (is_own && body != searched && search.look_in(body, kNoSpot)) return true;
  }
  return false;
}

bool Resolver::search_owners(Meaning owner, bool follows_types, Spot searched,
                             ScopeSearch& search) {
  if (owner.is != Meaning::Is::kDefined) {
    search.is_unsure = true;
    return false;
  }
  std::vector<Spot> owners = {owner.target};
  for (std::size_t at = 0; at < owners.size(); ++at) {
    if (search_bodies(owners[at], searched, search)) return true;
    const SymbolShape& shape = symbols_.shape_of(owners[at]);
    add_owners(shape.aliased, owners, search.is_unsure);
    add_owners(shape.bases, owners, search.is_unsure);
    search.is_unsure |= shape.is_cut;
    if (!follows_types) continue;
    add_owners(shape.types, owners, search.is_unsure);
    // Nothing says what the members are of a variable that has no type.
    search.is_unsure |= shape.types.empty() && shape.aliased.empty() &&
                        !shape.possible.has_any({MarkId::kMembers, MarkId::kExtends});
  }
  return false;
}

bool Resolver::closes_a_cycle(Spot use) {
  const Spot heir = near_.heir_of(use);
  if (heir == kNoSpot) return false;
  std::vector<Spot> bases;
  bool is_unsure = false;
  add_owners({use}, bases, is_unsure);
  // Only the last definition of a cycle is blamed.
  const Spot symbol = symbols_.symbol_of(heir);
  for (std::size_t at = 0; at < bases.size(); ++at) {
    if (bases[at] == symbol) return true;
    if (bases[at] > symbol) continue;
    const SymbolShape& shape = symbols_.shape_of(bases[at]);
    add_owners(shape.aliased, bases, is_unsure);
    add_owners(shape.bases, bases, is_unsure);
  }
  return false;
}

}  // namespace inkling
