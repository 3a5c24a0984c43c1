// Between bytes and the events of a snapshot's names, which it must have.
#pragma once

#include <cstdint>
#include <functional>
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
Range range_of_name_in(const Snapshot& snapshot, const Token& token);
// In any file that the snapshot's resolver has reached.
Range range_of_name(const Snapshot& snapshot, const Resolver& file, Spot name);
// The whole path of the import with this region.
Range range_of_import(const Snapshot& snapshot, Spot open);
bool is_implicit_name(const Resolver& file, Spot name);
bool is_implicit_name(const Snapshot& snapshot, Spot name);
bool is_free_name(const Resolver& file, Spot name, Meaning meaning);
bool is_free_name(const Snapshot& snapshot, Spot name, Meaning meaning);
// The names of what a definition is a member of, joined as a path.
std::string container_path_of(Resolver& file, Spot definition);
// For a use.
TokenClass class_of_meaning(const NameRules& rules, NameKindId kind, bool is_builtin);
NameInfo describe_name(const Snapshot& snapshot, Spot name);
NameInfo describe_name(const Snapshot& snapshot, Resolver& file, Spot name);
// `home_range` says where a name of the home file is.
NameInfo describe_name(Resolver& file, Spot name, const std::function<Range(Spot)>& home_range);

// Whether the use is spelt like a built-in name that it could mean. In some languages that one then
// wins over any definition, as `string` does in Protocol Buffers.
bool is_spelt_like_builtin(const Resolver& file, Spot use);

}  // namespace inkling
