// The definitions in a scope, and which of them are one symbol. No use is resolved here. What is
// costly to find is remembered, until `forget`.
#pragma once

#include <cstddef>
#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "core/names/neighbours.h"

namespace inkling {

// The most blocks of one merged definition that are searched.
inline constexpr std::size_t kMaxBodies = 1000;

struct WantedName {
  NameId name = kMissingName;
  NameKinds kinds = kAllNameKinds;
};

// What one container has of one name, each in order.
struct Binders {
  // Definitions for the whole scope, those with `after` or `ordered`, and `use`s.
  std::vector<Spot> whole;
  std::vector<Spot> ordered;
  std::vector<Spot> imports;
};

// All the definitions of a symbol together.
struct SymbolShape {
  std::vector<Spot> definitions;
  std::vector<Spot> bodies;
  // These three are uses.
  std::vector<Spot> bases;
  std::vector<Spot> aliased;
  std::vector<Spot> types;
  MarkSet possible;
  // It has more than `kMaxBodies`.
  bool is_cut = false;
};

class Symbols {
 public:
  Symbols(const Grammar& grammar, const NameTable& table, const EventList& events)
      : rules_(grammar.names), table_(table), events_(events), near_(grammar, events) {}

  void forget();

  bool is_spelt_as(NameId name, NameId wanted, NameKindId kind) const {
    return name == wanted ||
           (rules_.kinds[kind].ignores_case && table_.key(name) == table_.key(wanted));
  }
  // The result is `scratch`, or lives until `forget`.
  const Binders& binders_in(Spot container, WantedName wanted, Binders& scratch);
  // The definition that is seen from `point`, or from outside if that is `kNoSpot`; or `kNoSpot`.
  Spot definition_in(Spot container, WantedName wanted, Spot point);

  bool is_merged(Spot definition) const;
  // A symbol is known by its first definition.
  Spot symbol_of(Spot definition);
  const SymbolShape& shape_of(Spot symbol);
  // The names that lead from the outermost scope to a symbol, if they and it are all merged. Only
  // then can other files add to it. Otherwise it is empty.
  std::vector<Spot> merged_path_of(Spot symbol);
  // What a container's definitions are members of: a definition, a use or `kNoSpot`.
  Spot owner_of(Spot container) const {
    return container == kTopScope ? near_.package_name() : near_.name_owning(container);
  }
  // The earlier definition that no use could tell from this one, or `kNoSpot`.
  Spot duplicated_by(Spot definition);
  // The `members` regions that belong to a use of this name.
  const std::vector<Spot>& extensions_of(NameId name);

 private:
  bool defines(Spot binder, WantedName wanted) const;
  bool is_first_binder(Spot definition) const;
  void add_binder(Spot binder, WantedName wanted, Binders& binders) const;
  Spot inner_scope_across(Spot container, std::uint32_t chunk) const;
  Spot last_visible_in(std::uint32_t chunk, Spot container, WantedName wanted, Spot point) const;
  std::vector<Spot> siblings_of(Spot container);
  void merge(Spot definition);
  SymbolShape shape_from(std::vector<Spot> definitions) const;

  const NameRules& rules_;
  const NameTable& table_;
  const EventList& events_;
  Neighbours near_;

  std::map<std::tuple<Spot, NameId, NameKinds>, Binders> binders_;
  std::unordered_map<Spot, Spot> symbols_;
  std::unordered_map<Spot, SymbolShape> shapes_;
  std::unordered_map<NameId, std::vector<Spot>> extensions_;
};

}  // namespace inkling
