// The parameters of what is being called. No mark says what a call is: it is a use of a name and
// then a bracket, where the definition has the same bracket with parameters defined inside.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/text/range.h"

namespace inkling {

struct Signature {
  // As the definition has it, on one line and without comments: `add(a: Int, b: Int)`.
  std::string label;
  // Bytes of the label. Never empty.
  std::vector<Range> parameters;
  // The argument that the offset is in. It may be past the last parameter.
  std::size_t active = 0;
  // The comment above the definition.
  std::string comment;
};

// A snapshot with names of the file at a path, which lasts until `find_signature` returns.
using OpenFile = std::function<std::optional<Snapshot>(const std::string& path)>;

// For the innermost such call around the offset. Its closing bracket may be missing. A definition
// in another file needs `open_file`.
std::optional<Signature> find_signature(const Snapshot& snapshot, Offset offset,
                                        const OpenFile& open_file = {});

}  // namespace inkling
