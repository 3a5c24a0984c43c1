// The marks of a .inkling file. The reader and completion share these tables.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/grammar/declare/mark_declarations.h"
#include "core/grammar/style.h"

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
  // These words may follow it, to name one side.
  bool takes_before = false;
  bool takes_after = false;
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
    {.id = MarkId::kEmbed,
     .name = "embed",
     .help = "The token's text is a document in another language: embed \"LANGUAGE\".",
     .takes_text = true},
    {MarkId::kLanguage, "language", "This names the language of the embed in its alternative."},
    {MarkId::kMargin, "margin", "The lines of the embed in its alternative start with this."},
    {.id = MarkId::kJoined,
     .name = "joined",
     .help = "All such tokens form one inner document, with holes between them.",
     .needs = {MarkId::kEmbed}},
    {.id = MarkId::kLine,
     .name = "line",
     .help = "Formatting: this starts a line, and so does what follows it.",
     .excludes = {MarkId::kBlank},
     .takes_before = true,
     .takes_after = true},
    {.id = MarkId::kBlank,
     .name = "blank",
     .help = "Formatting: an empty line parts this from its neighbours.",
     .excludes = {MarkId::kLine},
     .takes_before = true,
     .takes_after = true},
    {.id = MarkId::kIndent,
     .name = "indent",
     .help = "Formatting: lines that start inside are one level deeper.",
     .takes_before = true},
    {MarkId::kFit, "fit",
     "Formatting: on one line if it fits the width, else a line for each item."},
    {.id = MarkId::kSpace,
     .name = "space",
     .help = "Formatting: one space on both sides, or only before or after.",
     .excludes = {MarkId::kTight},
     .takes_before = true,
     .takes_after = true},
    {.id = MarkId::kTight,
     .name = "tight",
     .help = "Formatting: no space on either side, or only before or after.",
     .excludes = {MarkId::kSpace},
     .takes_before = true,
     .takes_after = true},
    {MarkId::kVerbatim, "verbatim", "Formatting: what is inside is left as it is."},
});

struct FormatOption {
  std::optional<std::uint32_t> FormatSettings::* setting;
  std::string_view name;
  std::string_view help;
  std::uint32_t least;
  std::uint32_t most;
};

inline constexpr auto kFormatOptions = std::to_array<FormatOption>({
    {&FormatSettings::indent, "indent", "The columns of one level, or tab.", 1, 16},
    {&FormatSettings::width, "width", "The columns that fit has for a line. Default: 100.", 1,
     1000},
    {&FormatSettings::blank_lines, "blank", "The most empty lines in a row. Default: 2.", 0, 100},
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
