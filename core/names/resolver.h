// Finds what a use means, on demand. No edge from a use to its definition is stored, since an edit
// would make it wrong far away.
//
// One use can need another: `a.b` needs `a`, and then the type of `a`. Such chains are as long as a
// document likes, so past a small depth the work is put off and done from a list. A use that needs
// itself is unsure, and so is all that needs it, wherever the asking began.
//
// A resolver knows one file. Those of the files that it reaches share its `FileLinks`, and its
// chain of uses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/names/file_links.h"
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
  // In the grammar of the resolver that gave it.
  NameKindId kind = 0;
  // The symbol's first definition, or an index into `NameRules::builtins`. An import means a whole
  // file, which is `kTopScope`.
  Spot target = kNoSpot;
  FileNumber file = kHomeFile;

  bool is_found() const { return is >= Is::kDefined; }
  bool is_symbol() const { return is == Is::kDefined && target != kTopScope; }
  bool has_target_of(const Meaning& other) const {
    return is == other.is && target == other.target && file == other.file;
  }
  bool operator==(const Meaning&) const = default;
};

inline constexpr Meaning kUnsureMeaning{Meaning::Is::kUnsure};

// A name that is looked for. Each file that the search enters has its own ids for it.
struct SoughtName {
  std::string_view text;
  NameKinds kinds = kAllNameKinds;
  // In the file where the search starts, if that has the spelling.
  std::optional<WantedName> own;
  // If not, `own` may be the same in another case.
  bool is_spelt_here = false;
};

// A visit to containers in the order that names hide each other: for one name, or to list them all.
class ScopeSearch {
 public:
  virtual ~ScopeSearch() = default;
  // True ends the search. `point` is `kNoSpot` for a container that is seen from outside.
  virtual bool look_in(Resolver& file, Spot container, Spot point) = 0;
  // The rest of a search that has come through the file's own scopes.
  virtual bool look_beyond(Resolver& file);
  // A search for all names is asked this of each shared file, before that is unpacked.
  virtual bool wants(const FileSummary& /*summary*/) { return true; }

  // Empty in a search for all names.
  std::string_view name;
  bool is_unsure = false;
  // It is for the path of an `open` or a `use`, which sees only those before it.
  Spot imports_end = kNoSpot;
};

class Resolver {
 public:
  // The table is from `make_name_table`. Only `FileLinks` gives the last two.
  Resolver(const Grammar& grammar, const NameTable& table, const EventList& events,
           Resolver* home = nullptr, FileNumber number = kHomeFile);
  Resolver(const Resolver&) = delete;
  Resolver& operator=(const Resolver&) = delete;

  // Call it when the events or the other files change. It also frees memory.
  void forget();
  // With null, every name that another file could explain is unsure.
  void link(const OtherFiles* others, std::string path);

  const Grammar& grammar() const { return grammar_; }
  const NameTable& table() const { return table_; }
  const EventList& events() const { return events_; }
  const Neighbours& near() const { return near_; }
  Symbols& symbols() { return symbols_; }
  FileLinks& links() const { return *home_.links_; }
  FileNumber number() const { return number_; }
  const std::string& path() const { return links().path(number_); }
  Resolver& file_of(Meaning meaning) const { return links().resolver(meaning.file); }
  std::string_view text_of(Spot name) const { return table_.text(events_[name].name); }

  SoughtName sought(NameId name, NameKinds kinds) const;
  SoughtName sought(std::string_view text, NameKinds kinds = kAllNameKinds) const;

  // Of a definition, a use or an import.
  Meaning meaning_of(Spot name);
  NameVerdict verdict_on(Spot name);
  // Whether another file could use this definition.
  bool is_seen_elsewhere(Spot definition);
  // What a name would mean at a point, at the top, and as a member.
  Meaning find_from(Spot point, const SoughtName& name);
  Meaning find_at_top(const SoughtName& name);
  Meaning find_member(Meaning owner, const SoughtName& name);
  // For a `member` that stands, or would stand, at `point`; and for one in a `within "Name"`.
  Meaning owner_by_within(Spot point);
  Meaning owner_named_by(const Region& within);
  // The file that an import's region leads to.
  Meaning file_imported_by(Spot open);
  // What a use is looked up among, unless that is the scopes around it.
  std::optional<Meaning> owner_of(Spot use);
  // What a use would mean if it wanted these kinds, and if a further name followed it.
  Meaning work_out_as(Spot use, NameKinds kinds);
  Meaning owner_in_path(Spot use);
  // The member of a base that has this definition's name and kind, as a method that is overridden.
  // A member of such a member, as its parameter, overrides too.
  Meaning overridden_by(Spot definition);
  // Whether a use under `extends` leads back to the definition that it gives a base to.
  bool closes_a_cycle(Spot use);

  // scope_search.cpp. These say whether the search ended early.
  bool search_outward(Spot point, ScopeSearch& search);
  bool search_top(ScopeSearch& search);
  // The package, what the top opens, and other files.
  bool search_beyond_top(ScopeSearch& search);
  bool search_members(Meaning owner, ScopeSearch& search);
  // A symbol, and what the files that this one sees merge into it.
  std::vector<Meaning> parts_of(Meaning symbol);

 private:
  class NameSearch;
  class OwnerSearch;
  struct Memo {
    Meaning meaning = kUnsureMeaning;
    // Also while it is being worked out.
    bool is_circular = true;
  };
  using Use = std::pair<Resolver*, Spot>;
  // Only that of the home file is used.
  struct Chain {
    int depth = 0;
    std::optional<Use> put_off;
    bool is_circular = false;
  };
  // A symbol that other files can add to.
  struct Merged {
    // Its path, in its own file. It is empty if they cannot.
    std::vector<Spot> path;
    NameHash hash = kRootHash;
    // In this file and those that it imports.
    std::vector<Meaning> parts;
  };

  // A name among an owner's members, or beyond the top if that is `kTopScope` of `kMissingFile`.
  struct FarQuestion {
    FileNumber file = kMissingFile;
    Spot owner = kTopScope;
    NameId name = kMissingName;
    NameKinds kinds = 0;

    auto operator<=>(const FarQuestion&) const = default;
  };

  template <typename Find>
  Meaning far_answer(const FarQuestion& question, Find find);
  Meaning meaning_from_outside(Spot use);
  Meaning remembered_meaning(Spot use);
  Meaning work_out(Spot use);
  Meaning owner_by_use(Spot member);
  Meaning find_builtin(const SoughtName& name);
  void add_owners(const std::vector<Spot>& uses, std::vector<Meaning>& owners, bool& is_unsure);

  // scope_search.cpp
  bool search_around(Spot scope, ScopeSearch& search);
  bool search_opened(Spot scope, ScopeSearch& search);
  bool search_files(const ImportedFiles& imported, ScopeSearch& search);
  bool search_other_roots(ScopeSearch& search);
  void note_gaps(ScopeSearch& search);
  template <typename Visit>
  bool for_each_shared(std::optional<NameHash> offered, ScopeSearch* search, Visit visit);
  std::vector<Spot> exported_opens(Spot container);
  const Merged& merged(Meaning symbol);
  std::optional<Meaning> part_like(const Resolver& other, const std::vector<Spot>& path);

  const Grammar& grammar_;
  const NameRules& rules_;
  const NameTable& table_;
  const EventList& events_;
  Neighbours near_;
  Symbols symbols_;
  Resolver& home_;
  const FileNumber number_;
  // By key, the indices into `NameRules::builtins`. It is filled when it is first needed.
  std::vector<std::vector<std::uint32_t>> builtins_;
  const bool links_files_;
  // Whether anything makes one use need another.
  const bool has_links_;

  std::unordered_map<Spot, Memo> memos_;
  std::map<FarQuestion, Meaning> far_answers_;
  std::map<std::pair<FileNumber, Spot>, Merged> merged_;
  Chain chain_;
  std::unique_ptr<FileLinks> links_;
};

// The marks by which a name's meaning can depend on other names.
inline constexpr MarkSet kLinkMarks = {MarkId::kMember,  MarkId::kMembers, MarkId::kType,
                                       MarkId::kExtends, MarkId::kOpen,    MarkId::kUse,
                                       MarkId::kPackage};

// The kinds of one grammar that have the names of these of another.
NameKinds kinds_in(const NameRules& rules, const NameRules& other, NameKinds kinds);

}  // namespace inkling
