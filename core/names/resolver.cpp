#include "core/names/resolver.h"

#include <algorithm>
#include <ranges>
#include <tuple>

namespace inkling {
namespace {

constexpr int kMaxResolverDepth = 32;

}  // namespace

NameKinds kinds_in(const NameRules& rules, const NameRules& other, NameKinds kinds) {
  if (&rules == &other || kinds == kAllNameKinds) return kinds;
  NameKinds found = 0;
  for (; kinds != 0; kinds &= kinds - 1) {
    const auto kind =
        std::ranges::find(rules.kinds, other.kinds[first_kind(kinds)].name, &NameKind::name);
    if (kind != rules.kinds.end()) found |= only_kind(kind - rules.kinds.begin());
  }
  return found;
}

// A search through a package visits every file that adds to it, and a file asks the same again and
// again. An answer that met an unfinished use is not kept.
template <typename Find>
Meaning Resolver::far_answer(const FarQuestion& question, Find find) {
  const Chain& chain = home_.chain_;
  const auto is_final = [&] { return chain.depth > 0 && !chain.is_circular && !chain.put_off; };
  if (!is_final()) return find();
  const auto known = far_answers_.find(question);
  if (known != far_answers_.end()) return known->second;
  const Meaning meaning = find();
  if (is_final()) far_answers_.emplace(question, meaning);
  return meaning;
}

class Resolver::NameSearch final : public ScopeSearch {
 public:
  NameSearch(Resolver& asker, const SoughtName& sought) : asker_(asker), sought_(sought) {
    name = sought.text;
  }

  bool look_in(Resolver& file, Spot container, Spot point) override {
    const bool is_own = &file == &asker_;
    const std::optional<WantedName> wanted =
        is_own ? sought_.own
               : file.sought(name, kinds_in(file.rules_, asker_.rules_, sought_.kinds)).own;
    if (wanted) {
      const Spot definition = is_own ? file.symbols_.definition_in(container, *wanted, point)
                                     : exported_definition(file, container, *wanted);
      if (definition != kNoSpot) {
        accept(file, file.meaning_of(definition));
      } else if (file.rules_.marks.has(MarkId::kUse) &&
                 (point != kNoSpot || file.rules_.marks.has(MarkId::kExport))) {
        look_in_imports(file, container, *wanted, point == kNoSpot);
      }
    }
    if (found_.is_found() || is_own) return found_.is_found();
    const FileSummary* summary = file.links().summary(file.number_);
    is_unsure |=
        summary != nullptr && summary->has_errors() && summary->mentions(hash_of_name(name));
    return false;
  }

  bool look_beyond(Resolver& file) override {
    if (!file.links_files_ || !sought_.is_spelt_here || imports_end != kNoSpot) {
      return file.search_beyond_top(*this);
    }
    const Meaning far = file.far_answer({.name = sought_.own->name, .kinds = sought_.kinds}, [&] {
      NameSearch rest(asker_, sought_);
      file.search_beyond_top(rest);
      return rest.result();
    });
    is_unsure |= far.is == Meaning::Is::kUnsure;
    if (far.is_found()) found_ = far;
    return far.is_found();
  }

  Meaning result() const { return !found_.is_found() && is_unsure ? kUnsureMeaning : found_; }

 private:
  static Spot exported_definition(Resolver& file, Spot container, WantedName wanted) {
    Binders scratch;
    const Binders& binders = file.symbols_.binders_in(container, wanted, scratch);
    const auto is_exported = [&](Spot definition) { return file.near_.is_exported(definition); };
    const auto whole = std::ranges::find_if(binders.whole, is_exported);
    if (whole != binders.whole.end()) return *whole;
    const auto last = std::find_if(binders.ordered.rbegin(), binders.ordered.rend(), is_exported);
    return last != binders.ordered.rend() ? *last : kNoSpot;
  }

  void accept(const Resolver& file, Meaning meaning) {
    const NameKinds kind = kinds_in(asker_.rules_, file.rules_, only_kind(meaning.kind));
    found_ = meaning;
    found_.kind = kind != 0 ? first_kind(kind) : 0;
  }

  void look_in_imports(Resolver& file, Spot container, WantedName wanted, bool is_outside) {
    Binders scratch;
    std::size_t count = 0;
    for (const Spot use : file.symbols_.binders_in(container, wanted, scratch).imports) {
      if (&file == &asker_ && use >= imports_end) return;
      if (is_outside && !file.near_.is_exported(use)) continue;
      const Meaning meaning = ++count > kMaxOwners ? Meaning() : file.meaning_of(use);
      is_unsure |= !meaning.is_found();
      if (meaning.is_found() && (only_kind(meaning.kind) & wanted.kinds) != 0)
        accept(file, meaning);
      if (found_.is_found() || count > kMaxOwners) return;
    }
  }

  Resolver& asker_;
  const SoughtName& sought_;
  Meaning found_;
};

Resolver::Resolver(const Grammar& grammar, const NameTable& table, const EventList& events,
                   Resolver* home, FileNumber number)
    : grammar_(grammar),
      rules_(grammar.names),
      table_(table),
      events_(events),
      near_(grammar, events),
      symbols_(grammar, table, events),
      home_(home != nullptr ? *home : *this),
      number_(number),
      links_files_(rules_.links_files()),
      has_links_(links_files_ || rules_.marks.has_any(kLinkMarks)),
      links_(home != nullptr ? nullptr : std::make_unique<FileLinks>(*this)) {}

void Resolver::forget() {
  symbols_.forget();
  memos_ = decltype(memos_)();
  far_answers_.clear();
  merged_.clear();
  links_->forget();
}

void Resolver::link(const OtherFiles* others, std::string path) {
  links_->link(others, std::move(path));
  forget();
}

SoughtName Resolver::sought(NameId name, NameKinds kinds) const {
  return {table_.text(name), kinds, WantedName{name, kinds}, true};
}

SoughtName Resolver::sought(std::string_view text, NameKinds kinds) const {
  if (const std::optional<NameId> name = table_.find(text)) {
    return {text, kinds, WantedName{*name, kinds}, true};
  }
  NameKinds in_any_case = 0;
  for (std::size_t kind = 0; kind < rules_.kinds.size(); ++kind) {
    if (rules_.kinds[kind].ignores_case) in_any_case |= only_kind(kind) & kinds;
  }
  const std::optional<NameId> key = in_any_case != 0 ? table_.find(folded(text)) : std::nullopt;
  return {text, kinds, key ? std::optional(WantedName{*key, in_any_case}) : std::nullopt};
}

Meaning Resolver::meaning_of(Spot name) {
  if (near_.is_definition(name)) {
    return {Meaning::Is::kDefined, near_.kind_of(name), symbols_.symbol_of(name), number_};
  }
  if (near_.is_import(name)) return file_imported_by(near_.enclosing(name, {MarkId::kImport}));
  if (!near_.is_use(name) || events_[name].name == kMissingName) return kUnsureMeaning;
  if (home_.chain_.depth > 0) return remembered_meaning(name);
  return has_links_ || events_[name].is_joined ? meaning_from_outside(name) : work_out(name);
}

Meaning Resolver::file_imported_by(Spot open) {
  if (open == kTopScope || !near_.marks_of(open).has(MarkId::kImport)) return kUnsureMeaning;
  const FileNumber file = links().target_of(number_, open);
  if (file >= kUnreadFile) return file == kMissingFile ? Meaning() : kUnsureMeaning;
  return {Meaning::Is::kDefined, near_.kind_of(open), kTopScope, file};
}

bool Resolver::is_seen_elsewhere(Spot definition) {
  // A language that links no files itself may still be shared with one that does.
  if (!links_files_ && links().others() == nullptr) return false;
  const std::vector<Spot>& parts = symbols_.shape_of(symbols_.symbol_of(definition)).definitions;
  return std::ranges::any_of(parts, [&](Spot part) {
    while (events_[part].is_joined) part = near_.previous_in_path(part);
    const bool is_local = near_.container_of(part) != kTopScope &&
                          near_.enclosing(part, {MarkId::kScope}) != kTopScope;
    return !is_local && near_.is_exported(part);
  });
}

NameVerdict Resolver::verdict_on(Spot name) {
  using Is = NameVerdict::Is;
  if (near_.is_definition(name)) {
    const bool is_duplicate = symbols_.duplicated_by(name) != kNoSpot;
    return NameVerdict{is_duplicate ? Is::kWrong : Is::kDefined, near_.kind_of(name)};
  }
  const Meaning meaning = meaning_of(name);
  if (near_.is_import(name)) {
    const bool is_blamed =
        meaning.is == Meaning::Is::kUnknown &&
        near_.names_of_import(near_.enclosing(name, {MarkId::kImport}))[0] == name;
    return NameVerdict{is_blamed ? Is::kWrong : Is::kSilent, near_.kind_of(name)};
  }
  if (meaning.is == Meaning::Is::kBuiltin) return NameVerdict{Is::kBuiltin, meaning.kind};
  if (meaning.is == Meaning::Is::kDefined) {
    const bool is_cycle = rules_.marks.has(MarkId::kExtends) && closes_a_cycle(name);
    return NameVerdict{is_cycle ? Is::kWrong : Is::kDefined, meaning.kind};
  }
  if (meaning.is == Meaning::Is::kUnsure || near_.marks_of(name).has(MarkId::kOptional))
    return NameVerdict{};
  return NameVerdict{Is::kWrong, near_.kind_of(name)};
}

Meaning Resolver::meaning_from_outside(Spot use) {
  Chain& chain = home_.chain_;
  const bool was_known = memos_.contains(use);
  std::vector<Use> waiting;
  for (Use next{this, use};;) {
    chain = {};
    const Meaning meaning = next.first->remembered_meaning(next.second);
    if (chain.put_off) {
      next.first->memos_.try_emplace(next.second);
      waiting.push_back(next);
      next = *chain.put_off;
    } else if (waiting.empty()) {
      // Most uses are needed by no other.
      if (!was_known && near_.next_in_path(use) == kNoSpot) memos_.erase(use);
      return meaning;
    } else {
      next = waiting.back();
      waiting.pop_back();
      next.first->memos_.erase(next.second);
    }
  }
}

Meaning Resolver::remembered_meaning(Spot use) {
  Chain& chain = home_.chain_;
  if (chain.is_circular || chain.put_off) return kUnsureMeaning;
  if (const auto known = memos_.find(use); known != memos_.end()) {
    chain.is_circular = known->second.is_circular;
    return known->second.meaning;
  }
  if (chain.depth == kMaxResolverDepth) {
    chain.put_off = {this, use};
    return kUnsureMeaning;
  }
  Memo& memo = memos_[use];
  ++chain.depth;
  const Meaning meaning = work_out(use);
  --chain.depth;
  if (chain.put_off) memos_.erase(use);
  if (chain.put_off || chain.is_circular) return kUnsureMeaning;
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
  if (owner.is_found()) return owner;
  const Meaning other = work_out_as(use, kAllNameKinds);
  return other.is_found() || owner.is == Meaning::Is::kUnknown ? other : owner;
}

Meaning Resolver::work_out_as(Spot use, NameKinds kinds) {
  const SoughtName name = sought(events_[use].name, kinds);
  if (const std::optional<Meaning> owner = owner_of(use)) return find_member(*owner, name);
  return events_[use].is_rooted ? find_at_top(name) : find_from(use, name);
}

std::optional<Meaning> Resolver::owner_of(Spot use) {
  if (events_[use].is_joined) return meaning_of(near_.previous_in_path(use));
  if (const Spot source = near_.source_of(use); source != kNoSpot) return file_imported_by(source);
  const MarkSet marks = near_.marks_of(use);
  if (!marks.has(MarkId::kMember)) return std::nullopt;
  return marks.has(MarkId::kTakesWithin) ? owner_by_within(use) : owner_by_use(use);
}

Meaning Resolver::owner_by_use(Spot member) {
  const Spot use = near_.use_before(member);
  const Meaning owner = use == kNoSpot ? kUnsureMeaning : meaning_of(use);
  // In `f(x).y`, the owner is what `f` gives. Only a type can say what that is.
  const bool is_unknown_result = owner.is_symbol() &&
                                 near_.marks_of(member).has(MarkId::kAfterSeparator) &&
                                 events_.token_of(member) > events_.token_of(use) + 2 &&
                                 file_of(owner).symbols_.shape_of(owner.target).types.empty();
  return is_unknown_result ? kUnsureMeaning : owner;
}

Meaning Resolver::owner_by_within(Spot point) {
  const Spot within = near_.enclosing(point, {MarkId::kWithin});
  if (within == kTopScope) return kUnsureMeaning;
  if (near_.region_of(within).chain == kNoRegion) return owner_named_by(near_.region_of(within));
  const Spot use = near_.use_before(within);
  return use == kNoSpot ? kUnsureMeaning : meaning_of(use);
}

Meaning Resolver::owner_named_by(const Region& within) {
  const auto find = [&](const std::string& text) {
    const SoughtName name = sought(text);
    NameSearch search(*this, name);
    if (!search.look_in(*this, kTopScope, kNoSpot)) return find_at_top(name);
    return search.result();
  };
  const Meaning owner = find(within.text);
  const bool tries_other = owner.is == Meaning::Is::kUnknown && !within.other_text.empty();
  return tries_other ? find(within.other_text) : owner;
}

Meaning Resolver::find_builtin(const SoughtName& name) {
  if (!name.own || rules_.builtins.empty()) return {};
  const auto id_of = [&](std::uint32_t index) { return *table_.find(rules_.builtins[index].text); };
  if (builtins_.empty()) {
    for (std::uint32_t index = 0; index < rules_.builtins.size(); ++index) {
      const NameId key = table_.key(id_of(index));
      builtins_.resize(std::max<std::size_t>(builtins_.size(), key + 1));
      builtins_[key].push_back(index);
    }
  }
  const NameId key = table_.key(name.own->name);
  if (key >= builtins_.size()) return {};
  for (const std::uint32_t index : builtins_[key]) {
    const BuiltinName& builtin = rules_.builtins[index];
    if ((only_kind(builtin.kind) & name.own->kinds) != 0 &&
        (rules_.kinds[builtin.kind].ignores_case || builtin.text == name.text)) {
      return {Meaning::Is::kBuiltin, builtin.kind, index, number_};
    }
  }
  return {};
}

Meaning Resolver::find_from(Spot point, const SoughtName& name) {
  if (!has_links_ &&
      (!name.own || events_.chunks_with_binder(table_.key(name.own->name)).empty())) {
    return find_builtin(name);
  }
  NameSearch search(*this, name);
  if (search_outward(point, search)) return search.result();
  const Meaning builtin = find_builtin(name);
  return builtin.is_found() ? builtin : search.result();
}

Meaning Resolver::find_at_top(const SoughtName& name) {
  NameSearch search(*this, name);
  if (search_top(search)) return search.result();
  const Meaning builtin = find_builtin(name);
  return builtin.is_found() ? builtin : search.result();
}

Meaning Resolver::find_member(Meaning owner, const SoughtName& name) {
  const auto find = [&] {
    NameSearch search(*this, name);
    search_members(owner, search);
    return search.result();
  };
  const bool is_far = links_files_ && name.is_spelt_here && owner.is_symbol() &&
                      file_of(owner).symbols_.is_merged(owner.target);
  return is_far ? far_answer({owner.file, owner.target, name.own->name, name.kinds}, find) : find();
}

void Resolver::add_owners(const std::vector<Spot>& uses, std::vector<Meaning>& owners,
                          bool& is_unsure) {
  for (const Spot use : uses) {
    const Meaning meaning = owners.size() < kMaxOwners ? meaning_of(use) : kUnsureMeaning;
    const auto is_same = [&](const Meaning& other) { return other.has_target_of(meaning); };
    if (meaning.is != Meaning::Is::kDefined) {
      is_unsure = true;
    } else if (std::ranges::none_of(owners, is_same)) {
      owners.push_back(meaning);
    }
  }
}

Meaning Resolver::overridden_by(Spot definition) {
  if (!rules_.marks.has(MarkId::kExtends)) return {};
  // From the definition outward: the names that lead to it from `owner`.
  std::vector<Spot> levels;
  for (Spot owner = definition; levels.size() < kMaxOwners;) {
    levels.push_back(owner);
    owner = symbols_.owner_of(near_.container_of(owner));
    if (owner == kNoSpot || !near_.is_definition(owner)) break;
    for (const Spot base : symbols_.shape_of(symbols_.symbol_of(owner)).bases) {
      Meaning found = meaning_of(base);
      for (const Spot level : std::views::reverse(levels)) {
        found = find_member(found, sought(events_[level].name, near_.region_of(level).kinds));
      }
      if (found.is_symbol()) return found;
    }
  }
  return {};
}

bool Resolver::closes_a_cycle(Spot use) {
  const Spot heir = near_.heir_of(use);
  if (heir == kNoSpot) return false;
  std::vector<Meaning> bases;
  bool is_unsure = false;
  add_owners({use}, bases, is_unsure);
  // Only the last definition of a cycle is blamed.
  const Meaning symbol = meaning_of(heir);
  for (std::size_t at = 0; at < bases.size(); ++at) {
    const Meaning base = bases[at];
    if (base.has_target_of(symbol)) return true;
    Resolver& file = file_of(base);
    if (!base.is_symbol() || std::tie(file.path(), base.target) > std::tie(path(), symbol.target)) {
      continue;
    }
    const SymbolShape& shape = file.symbols_.shape_of(base.target);
    file.add_owners(shape.aliased, bases, is_unsure);
    file.add_owners(shape.bases, bases, is_unsure);
  }
  return false;
}

}  // namespace inkling
