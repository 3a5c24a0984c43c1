// A document's text, as a rope. Finding an offset, a line or a count of code units costs the
// logarithm of the size plus one chunk, and so does a small edit, however long the lines are.
//
// No chunk ends inside a character or between CR and LF, so each is measured on its own.
#pragma once

#include <string>
#include <string_view>

#include "core/text/range.h"
#include "core/text/sum_list.h"

namespace inkling {

// The size of some text, in every unit that positions use.
struct Extent {
  Offset bytes = 0;
  // LF, CRLF and a lone CR count one each.
  Offset line_ends = 0;
  Offset utf16 = 0;
  Offset utf32 = 0;

  Extent operator+(const Extent& other) const {
    return {bytes + other.bytes, line_ends + other.line_ends, utf16 + other.utf16,
            utf32 + other.utf32};
  }
  bool operator==(const Extent&) const = default;
};

Extent measure(std::string_view text);

// The last offset up to `offset` that is neither inside a character nor inside a CRLF.
std::size_t boundary_at_or_before(std::string_view text, std::size_t offset);

// Offsets and ranges past the end are clamped to it.
class Text {
 public:
  // A chunk, and the extent of all that precedes it. It is valid until the next edit.
  struct Piece {
    std::string_view bytes;
    Extent before;
  };

  Text() = default;
  explicit Text(std::string_view text);

  Offset size() const { return chunks_.total().bytes; }
  Extent extent() const { return chunks_.total(); }

  // From `offset` to the end of its chunk; empty at the end of the text.
  std::string_view piece_at(Offset offset) const;
  std::string slice(Range range) const;
  std::string str() const { return slice({0, size()}); }
  // The chunk in which `unit` comes to exceed `count`; or no bytes, at the end of the text.
  Piece find(Offset Extent::* unit, Offset count) const;

  // The smallest change that turns this text into `other`.
  Change difference(std::string_view other) const;

  void replace(Range range, std::string_view replacement);

 private:
  struct Chunk {
    std::string bytes;
    Extent sum() const { return measure(bytes); }
  };

  SumList<Chunk>::Entry chunk_at(Offset offset) const;
  static std::vector<Chunk> cut(std::string_view text);

  SumList<Chunk> chunks_;
};

}  // namespace inkling
