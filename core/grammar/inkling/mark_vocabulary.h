// The marks of a .inkling file. The reader and completion share these tables.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/grammar/declare/mark_declarations.h"

namespace inkling {

struct MarkEntry {
  enum class Kinds : std::uint8_t { kNone, kOne, kOneOrNone, kSeveral };

  MarkId id;
  std::string_view name;
  std::string_view help;
  // What follows the word.
  Kinds kinds = Kinds::kNone;
  bool takes_text = false;
  // For an option: it needs one of these beside it.
  MarkSet needs{};
  // It cannot stand beside any of these.
  MarkSet excludes{};
};

inline constexpr auto kMarks = std::to_array<MarkEntry>({
    {.id = MarkId::kDef,
     .name = "def",
     .help = "Defines the name in the scope around it: def KIND.",
     .kinds = MarkEntry::Kinds::kOne,
     .takes_text = true,
     .excludes = kNamingMarks},
    {.id = MarkId::kRef,
     .name = "ref",
     .help = "A use of a name, found in the innermost scope that has it: ref KIND | KIND.",
     .kinds = MarkEntry::Kinds::kSeveral,
     .excludes = kNamingMarks},
    {.id = MarkId::kMember,
     .name = "member",
     .help = "A use among the members of the use before it, or of the nearest within.",
     .kinds = MarkEntry::Kinds::kSeveral,
     .excludes = kNamingMarks},
    {.id = MarkId::kNone,
     .name = "none",
     .help = "Exempts these names from the marks around them.",
     .excludes = kNamingMarks},
    {MarkId::kName, "name", "The keywords written here count as names."},
    {.id = MarkId::kScope,
     .name = "scope",
     .help = "What is defined inside is seen only inside.",
     .excludes = kScopeMarks},
    {.id = MarkId::kMembers,
     .name = "members",
     .help = "A scope that belongs to the definition or use before it, so that paths reach in.",
     .excludes = kScopeMarks},
    {.id = MarkId::kWithin,
     .name = "within",
     .help = "The use before it, or the top-level name given, owns each member inside.",
     .takes_text = true},
    {MarkId::kType, "type", "The last use here is the type of the definitions beside it."},
    {MarkId::kExtends, "extends",
     "The definition beside it inherits the members of each use here."},
    {MarkId::kOpen, "open", "The members of each use here are visible in this scope."},
    {.id = MarkId::kUse,
     .name = "use",
     .help = "The name that this path ends in is visible in this scope.",
     .needs = kUseMarks},
    {.id = MarkId::kAfter,
     .name = "after",
     .help = "Visible from the end of the group or alternative that holds the mark.",
     .needs = {MarkId::kDef},
     .excludes = {MarkId::kOrdered}},
    {.id = MarkId::kOrdered,
     .name = "ordered",
     .help = "Visible from the name on. It may hide an earlier one.",
     .needs = {MarkId::kDef},
     .excludes = {MarkId::kAfter}},
    {.id = MarkId::kMerge,
     .name = "merge",
     .help = "Several definitions of the name are one symbol.",
     .needs = {MarkId::kDef}},
    {.id = MarkId::kGlobal,
     .name = "global",
     .help = "Defined at the top of the file, wherever it stands.",
     .needs = {MarkId::kDef}},
    {.id = MarkId::kAlias,
     .name = "alias",
     .help = "Another name for the use or import beside it, which then brings in no name itself.",
     .needs = {MarkId::kDef}},
    {.id = MarkId::kOptional,
     .name = "optional",
     .help = "An unknown name is no error.",
     .needs = kUseMarks},
    {.id = MarkId::kImport,
     .name = "import",
     .help = "This string or path names a file, whose top-level names are visible in this scope.",
     .excludes = kNamingMarks},
    {.id = MarkId::kFrom,
     .name = "from",
     .help = "This string or path names the file that each use in its alternative comes from.",
     .excludes = kNamingMarks},
    {.id = MarkId::kPackage,
     .name = "package",
     .help = "The file's top-level definitions are members of this path.",
     .kinds = MarkEntry::Kinds::kOneOrNone,
     .excludes = kNamingMarks},
    {.id = MarkId::kExport,
     .name = "export",
     .help = "Other files see what is defined or imported here. On a keyword: by the next name.",
     .excludes = {MarkId::kPrivate}},
    {.id = MarkId::kPrivate,
     .name = "private",
     .help = "Other files do not see what is defined here. On a keyword: by the next name.",
     .excludes = {MarkId::kExport}},
});

struct ShareOption {
  Sharing::Reach reach;
  std::string_view name;
  std::string_view help;
};

inline constexpr auto kShareOptions = std::to_array<ShareOption>({
    {Sharing::Reach::kFolder, "folder", "The documents of one folder see each other."},
    {Sharing::Reach::kWorkspace, "workspace", "All documents of the workspace see each other."},
});

struct KindOption {
  bool KindDeclaration::* flag;
  std::string_view name;
  std::string_view help;
};

inline constexpr auto kKindOptions = std::to_array<KindOption>({
    {&KindDeclaration::ignores_case, "ignorecase", "Names of this kind match in any case."},
    {&KindDeclaration::fades_unused, "unused", "Definitions that nothing uses are faded."},
    {&KindDeclaration::only_warns, "warn", "Errors about this kind are warnings."},
});

}  // namespace inkling
