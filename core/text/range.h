// Ranges of bytes and of tokens, and the shape of a change to a sequence.
#pragma once

#include <algorithm>
#include <cstdint>

namespace inkling {

using Offset = std::uint32_t;

// Half-open: [start, end). `Unit` only keeps ranges of different things from being mixed up.
template <typename Unit>
struct RangeOf {
  Offset start = 0;
  Offset end = 0;

  Offset size() const { return end - start; }
  bool empty() const { return start == end; }
  bool contains(Offset offset) const { return start <= offset && offset < end; }
  bool overlaps(RangeOf other) const { return start < other.end && other.start < end; }
  bool operator==(const RangeOf&) const = default;
};

using Range = RangeOf<struct ByteUnit>;
// It counts the tokens that the parser sees, which leaves out comments.
using SyntaxRange = RangeOf<struct SyntaxTokenUnit>;

// What was [start, old_end) is now [start, new_end). It counts bytes or tokens, as its user says.
struct Change {
  Offset start = 0;
  Offset old_end = 0;
  Offset new_end = 0;

  bool empty() const { return start == old_end && start == new_end; }

  // The smallest single change that covers this one and then `later`.
  Change then(Change later) const {
    if (empty()) return later;
    if (later.empty()) return *this;
    const Offset middle_end = std::max(new_end, later.old_end);
    return {std::min(start, later.start), old_end + (middle_end - new_end),
            later.new_end + (middle_end - later.old_end)};
  }

  bool operator==(const Change&) const = default;
};

}  // namespace inkling
