// Finds what a use means, on demand. No edge from a use to its definition is stored, since an edit
// would make it wrong far away.
//
// One use can need another: `a.b` needs `a`, and then the type of `a`. Such chains are as long as a
// document likes, so past a small depth the work is put off and done from a list. A use that needs
// itself is unsure, and so is all that needs it, wherever the asking began.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/names/symbols.h"

namespace inkling {

// A look-up goes outward through this many regions, and through this many bases, types, aliases or
// opened names. Past that, a name that is not found is unsure.
inline constexpr int kMaxEnclosingRegions = 2000;
inline constexpr std::size_t kMaxOwners = 100;

struct Meaning {
  enum class Is : std::uint8_t {
    kUnknown,
    kUnsure,  // It was not found, but some place where it could be is not known.
    kDefined,
    kBuiltin,
  };

  Is is = Is::kUnknown;
  NameKindId kind = 0;
  // The symbol's first definition, or an index into `NameRules::builtins`.
  Spot target = kNoSpot;

  bool is_found() const { return is >= Is::kDefined; }
  bool operator==(const Meaning&) const = default;
};

// A visit to containers in the order that names hide each other: for one name, or to list them all.
class ScopeSearch {
 public:
  virtual ~ScopeSearch() = default;
  // True ends the search. `point` is `kNoSpot` for a container that is seen from outside.
  virtual bool look_in(Spot container, Spot point) = 0;

  bool is_unsure = false;
  // It is for the path of an `open` or a `use`, which sees only those before it.
  Spot imports_end = kNoSpot;
};

class Resolver {
 public:
  // It adds the built-in names to the table.
  Resolver(const Grammar& grammar, NameTable& table, const EventList& events);

  // Call it when the events change. It also frees memory.
  void forget();
  Symbols& symbols() { return symbols_; }
  // One for each of `NameRules::builtins`.
  const std::vector<NameId>& builtin_names() const { return builtin_names_; }

  // Of a definition or a use.
  Meaning meaning_of(Spot name);
  // What a name would mean at a point, at the top, and as a member.
  Meaning find_from(Spot point, WantedName wanted);
  Meaning find_at_top(WantedName wanted);
  Meaning find_member(Meaning owner, WantedName wanted);
  // For a `member` that stands, or would stand, at `point`.
  Meaning owner_by_within(Spot point);
  // What a use is looked up among, unless that is the scopes around it.
  std::optional<Meaning> owner_of(Spot use);
  // What a use would mean if it wanted these kinds, and if a further name followed it.
  Meaning work_out_as(Spot use, NameKinds kinds);
  Meaning owner_in_path(Spot use);
  // Whether a use under `extends` leads back to the definition that it gives a base to.
  bool closes_a_cycle(Spot use);

  // These say whether the search ended early.
  bool search_outward(Spot point, ScopeSearch& search);
  bool search_members(Meaning owner, ScopeSearch& search);

 private:
  class NameSearch;
  struct Memo {
    Meaning meaning{Meaning::Is::kUnsure};
    // Also while it is being worked out.
    bool is_circular = true;
  };

  Meaning meaning_from_outside(Spot use);
  Meaning remembered_meaning(Spot use);
  Meaning work_out(Spot use);
  Meaning owner_by_use(Spot member);
  Meaning find_builtin(WantedName wanted) const;
  bool search_owners(Meaning owner, bool follows_types, Spot searched, ScopeSearch& search);
  bool search_bodies(Spot symbol, Spot searched, ScopeSearch& search);
  bool search_scope(Spot scope, Spot point, ScopeSearch& search);
  bool search_opened(Spot scope, ScopeSearch& search);
  void add_owners(const std::vector<Spot>& uses, std::vector<Spot>& owners, bool& is_unsure);

  const NameRules& rules_;
  const NameTable& table_;
  const EventList& events_;
  Neighbours near_;
  Symbols symbols_;
  // By key, the indices into `NameRules::builtins`. They come first in the table.
  std::vector<std::vector<std::uint32_t>> builtins_;
  std::vector<NameId> builtin_names_;
  // Whether any mark makes one use need another.
  bool has_links_;

  std::unordered_map<Spot, Memo> memos_;
  int depth_ = 0;
  Spot put_off_ = kNoSpot;
  bool is_circular_ = false;
};

// The marks by which a name's meaning can depend on other names.
inline constexpr MarkSet kLinkMarks = {MarkId::kMember,  MarkId::kMembers, MarkId::kType,
                                       MarkId::kExtends, MarkId::kOpen,    MarkId::kUse};

}  // namespace inkling
