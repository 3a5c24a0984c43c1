// The one place where byte offsets become lines and columns, and back.
//
// Lines end at LF, CRLF or a lone CR. A place past a line's or the text's end is clamped to it, and
// a place inside a character, a surrogate pair or a CRLF moves back to its start.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

#include "core/text/range.h"
#include "core/text/text.h"

namespace inkling {

// What a column counts. A byte that is not UTF-8 is one unit in each.
enum class Encoding : std::uint8_t { kUtf8, kUtf16, kUtf32 };

// Both count from 0.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;

  auto operator<=>(const Position&) const = default;
};

Position position_of(const Text& text, Offset offset, Encoding encoding);
Offset offset_of(const Text& text, Position position, Encoding encoding);

inline std::uint32_t line_of(const Text& text, Offset offset) {
  return position_of(text, offset, Encoding::kUtf8).line;
}

// The line without its line end. Past the last line, it is empty and at the end of the text.
Range line_range(const Text& text, std::uint32_t line);

// Converts many offsets in a row. A step forward costs its length, and any other step costs about
// as much as `position_of`. The text must not change meanwhile.
class PositionWalker {
 public:
  PositionWalker(const Text& text, Encoding encoding) : text_(text), encoding_(encoding) {}

  Position move_to(Offset offset) {
    if (offset < offset_ || offset > plain_end_) return move_further(offset);
    const Offset step = offset - offset_;
    offset_ = offset;
    units_ += step;
    position_.column += step;
    return position_;
  }
  // Moves to the end of the current line's text, but not past `limit`.
  Position move_to_line_end(Offset limit);
  // Moves to the start of the next line, or to the end of the text.
  Position move_to_next_line();

  Offset offset() const { return offset_; }
  // Code units from the start of the text, line ends included.
  std::uint32_t units() const { return units_; }

 private:
  Position move_further(Offset offset);
  void jump_to(Offset offset);
  std::string_view rest();
  bool step(Offset limit);

  const Text& text_;
  Encoding encoding_;
  Text::Piece piece_;
  Offset offset_ = 0;
  // From `offset_` to here, each byte is one column.
  Offset plain_end_ = 0;
  std::uint32_t units_ = 0;
  Position position_;
};

}  // namespace inkling
