// What a grammar's marks say. In `"let" (NAME[def variable] "in" expr)[scope]` there are two
// *regions*, one inside the other. Each part of a syntax rule knows the innermost region around it,
// so a walk over a tree can tell where regions start and end, and marks never change a parse.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/embedding.h"
#include "core/grammar/pattern.h"
#include "core/grammar/token_class.h"

namespace inkling {

// clang-format off
enum class MarkId : std::uint8_t {
  kDef, kRef, kMember, kNone, kName,
  kScope, kMembers, kWithin, kType, kExtends, kOpen, kUse,
  kAfter, kOrdered, kMerge, kGlobal, kAlias, kOptional,
  kImport, kFrom, kPackage, kExport, kPrivate,
  kEmbed, kLanguage, kMargin, kJoined,
  // For the formatter. They go into `StyleMarks`, and no region has them.
  kLine, kBlank, kIndent, kFit, kSpace, kTight, kVerbatim,
  // The rest cannot be written. The reader works them out.
  kHolder,       // Some region has this one as its `holder`.
  kChain,        // Likewise its `chain`.
  kTie,          // Likewise its `tie`.
  kAside,        // The uses inside own nothing that follows: in `f(x).y`, the owner is not `x`.
  kTakesWithin,  // A `member` whose owner is that of the nearest `within`.
  kAfterSeparator,  // A `member` that a separator stands before.
  kHasPath,  // The names inside can be joined by a separator. An `import` has no quotes.
  kDefinesFree,  // A use whose class has `.definition`, such as the name of a global function.
  kModifier,  // An `export` or `private` around no name. It speaks of the next one.
  kSource,    // The alternative of a `from`. Its `use`s are looked up in that file.
};
// clang-format on

class MarkSet {
 public:
  constexpr MarkSet() = default;
  constexpr MarkSet(std::initializer_list<MarkId> marks) {
    for (const MarkId mark : marks) add(mark);
  }

  constexpr void add(MarkId mark) { bits_ |= std::uint64_t{1} << static_cast<int>(mark); }
  constexpr void add(MarkSet marks) { bits_ |= marks.bits_; }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool has(MarkId mark) const { return has_any({mark}); }
  constexpr bool has_any(MarkSet marks) const { return (bits_ & marks.bits_) != 0; }

 private:
  std::uint64_t bits_ = 0;
};

// Of these, the innermost around a name says what the name is.
inline constexpr MarkSet kNamingMarks = {MarkId::kDef,    MarkId::kRef,    MarkId::kMember,
                                         MarkId::kNone,   MarkId::kImport, MarkId::kFrom,
                                         MarkId::kPackage};
inline constexpr MarkSet kUseMarks = {MarkId::kRef, MarkId::kMember};
inline constexpr MarkSet kScopeMarks = {MarkId::kScope, MarkId::kMembers};
inline constexpr MarkSet kEmbeddingMarks = {MarkId::kEmbed, MarkId::kLanguage, MarkId::kMargin,
                                            MarkId::kJoined};
inline constexpr MarkSet kStyleMarks = {MarkId::kLine,    MarkId::kBlank, MarkId::kIndent,
                                        MarkId::kFit,     MarkId::kSpace, MarkId::kTight,
                                        MarkId::kVerbatim};

// An index into `NameRules::kinds`, and a set with a bit for each.
using NameKindId = std::uint8_t;
using NameKinds = std::uint64_t;
inline constexpr std::size_t kMaxNameKinds = 64;
inline constexpr NameKinds kAllNameKinds = UINT64_MAX;

constexpr NameKinds only_kind(std::size_t kind) {
  return NameKinds{1} << kind;
}
constexpr NameKindId first_kind(NameKinds kinds) {
  return static_cast<NameKindId>(std::countr_zero(kinds));
}

using RegionId = std::uint32_t;
// What lies in no region.
inline constexpr RegionId kNoRegion = 0;
inline constexpr std::size_t kMaxRegions = 65'535;

// A marked part of one syntax rule. Its id is greater than its parent's.
struct Region {
  RegionId parent = kNoRegion;
  MarkSet marks;
  // What `def` defines, or what `ref` and `member` want.
  NameKinds kinds = 0;
  // The name in `def parameter "self"` or `within "Query"`.
  std::string text;
  // What `within "a" "b"` tries if there is no such name.
  std::string other_text;
  std::optional<EmbeddingId> embedding;

  // These three are regions around this one, in the same rule.
  // `after`: the definition is visible from its end.
  RegionId holder = kNoRegion;
  // `member`, `within`: the owner is the last use before, inside it.
  RegionId chain = kNoRegion;
  // `members`, `type`, `extends`, `use`: it holds the name that they speak of, or the alias.
  RegionId tie = kNoRegion;
  // The marks of the regions that have this one as their `tie`.
  MarkSet tied;
};

struct NameKind {
  std::string name;
  TokenClass token_class;
  bool ignores_case = false;
  bool fades_unused = false;
  bool only_warns = false;
  // Itself, and the kinds that some use wants along with it. Two such of one name are duplicates.
  NameKinds rivals = 0;
};

struct BuiltinName {
  std::string text;
  NameKindId kind = 0;
  std::string documentation;
};

// What a kind of token is to names.
struct NameToken {
  bool is_name = false;
  bool is_separator = false;
  // It loses a pair of like quotes, if it has them.
  bool is_string = false;
  // %quoted
  std::string open;
  std::string close;
};

// %share
struct Sharing {
  enum class Reach : std::uint8_t { kNone, kFolder, kWorkspace };

  Reach reach = Reach::kNone;
  // Besides the grammar's own.
  std::vector<std::string> languages;
};

struct Prelude {
  std::string path;
  std::string text;
  // If there are any, it is seen only through an import of one of these that finds no file.
  std::vector<std::string> stands_for;
};

// The shortest statement that an alternative with an `import`, a `from` or a `use` matches.
struct ImportForm {
  static constexpr char kFile = '\1';
  static constexpr char kName = '\2';

  // Those two stand for the file's path, and for the name that it brings in.
  std::string text;
  // The file's path is one token, and not names with separators between them.
  bool is_quoted = false;
};

struct NameRules {
  // Empty if the grammar marks no names.
  std::vector<NameKind> kinds;
  std::vector<BuiltinName> builtins;
  // By kind of token.
  std::vector<NameToken> tokens;
  // Every mark that some region has.
  MarkSet marks;
  // The kinds that some `def` makes visible from a place on, and in its whole scope.
  NameKinds ordered_kinds = 0;
  NameKinds whole_scope_kinds = 0;
  // The kinds that can have members, a type or a base.
  NameKinds owner_kinds = 0;
  // Some `members` can belong to a use.
  bool has_extensions = false;
  // The first of %separator.
  std::string separator;

  // %imports. Each has one `{}`.
  std::vector<std::string> import_patterns;
  std::vector<ImportForm> import_forms;
  Sharing sharing;
  std::vector<Prelude> preludes;

  // Whether a name can mean something in another file.
  bool links_files() const {
    return marks.has(MarkId::kImport) ||
           (!kinds.empty() && (sharing.reach != Sharing::Reach::kNone || !preludes.empty()));
  }
};

}  // namespace inkling
