// Between bytes and the events of a snapshot's names, which it must have.
#pragma once

#include <cstdint>
#include <optional>

#include "core/analysis/names.h"
#include "core/names/name_index.h"

namespace inkling {

// Whether the event is a definition or a use that stands in the text.
bool is_written_name(const NameEvent& event);

// These give `kNoSpot` if there is no such name.
Spot name_at_token(const Snapshot& snapshot, std::uint32_t syntax_index);
Spot name_touching(const Snapshot& snapshot, Offset offset);
// The events at the tokens that start in the range.
SpotRange spots_in(const Snapshot& snapshot, Range range);

// Without its quotes.
Range range_of_name(const Snapshot& snapshot, Spot name);
bool is_implicit_name(const Snapshot& snapshot, Spot name);
bool is_free_name(const Snapshot& snapshot, Spot name, Meaning meaning);
// For a use.
TokenClass class_of_meaning(const NameRules& rules, NameKindId kind, bool is_builtin);
NameInfo describe_name(const Snapshot& snapshot, Spot name);

}  // namespace inkling
