// What the names in a document mean, by its grammar's marks.
//
//   if (const auto use = name_at(snapshot, offset); use && use->target) go_to(*use->target);
//
// Every query gives nothing for a snapshot with no `names`. An offset picks the name that holds it,
// or else the one that ends there. See also name_problems.h, visible_names.h and document/rename.h.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/grammar/token_class.h"
#include "core/text/deadline.h"
#include "core/text/range.h"

namespace inkling {

inline constexpr Range kWholeDocument{0, UINT32_MAX};

struct NameInfo {
  enum class Status : std::uint8_t {
    kDefined,  // A definition always is.
    kBuiltin,
    kFree,  // An `optional` use with no definition. Those of one spelling are one symbol.
    kUnknown,
    kUnsure,  // It was not found, but some place where it could be is not known.
  };

  // Without its quotes.
  Range range;
  std::string text;
  bool is_definition = false;
  // The name is not in the text: the token at `range` stands for it, as by `def parameter "self"`.
  bool is_implicit = false;
  Status status = Status::kUnknown;
  // Of what it resolves to; or else the first that it could.
  std::string kind;
  TokenClass token_class;
  // The name in its symbol's first definition.
  std::optional<Range> target;
  // A built-in's `///` text.
  std::string documentation;
  // The files of `range` and of `target`. Each is empty for the document that was asked.
  std::string file;
  std::string target_file;

  bool operator==(const NameInfo&) const = default;
};

std::optional<NameInfo> name_at(const Snapshot& snapshot, Offset offset);
// The definitions and uses that start in the range, in order.
std::vector<NameInfo> find_names_in(const Snapshot& snapshot, Range range = kWholeDocument);

// Whether the symbol there is defined in another file, or could be used in one.
bool is_seen_elsewhere(const Snapshot& snapshot, Offset offset);

// Each of these starts from the symbol at `offset`, and gives definitions.

// All that are merged into it. For a free name, its uses whose class has `.definition`.
std::vector<NameInfo> find_definitions(const Snapshot& snapshot, Offset offset);
std::vector<NameInfo> find_type_definitions(const Snapshot& snapshot, Offset offset);
// One step along `extends`, either way.
std::vector<NameInfo> find_supertypes(const Snapshot& snapshot, Offset offset);
std::vector<NameInfo> find_subtypes(const Snapshot& snapshot, Offset offset);
// What its own `members` define, in order, such as a function's parameters: the first thousand.
std::vector<NameInfo> find_members(const Snapshot& snapshot, Offset offset);

// The symbol's definitions and uses in this document that start in `within`, in order.
std::vector<NameInfo> find_references(const Snapshot& snapshot, Offset offset,
                                      Range within = kWholeDocument);
Sliced<std::vector<NameInfo>> find_references_in_slices(const Snapshot& snapshot, Offset offset,
                                                        Range within = kWholeDocument);

}  // namespace inkling
