// Between the engine's byte offsets and the protocol's positions.
#pragma once

#include "core/text/position.h"
#include "core/text/text.h"
#include "protocol/lsp.h"

namespace inkling {

// The text must not change while this lives. Offsets in ascending order convert fastest.
class Positions {
 public:
  Positions(const Text& text, Encoding encoding)
      : text_(text), encoding_(encoding), walker_(text, encoding) {}

  lsp::Position to_lsp(Offset offset) {
    const Position position = walker_.move_to(offset);
    return {position.line, position.column};
  }
  lsp::Range to_lsp(Range range) { return {to_lsp(range.start), to_lsp(range.end)}; }

  Offset to_bytes(lsp::Position position) const {
    return offset_of(text_, {position.line, position.character}, encoding_);
  }
  Range to_bytes(const lsp::Range& range) const {
    const Offset start = to_bytes(range.start);
    return {start, range.end == range.start ? start : to_bytes(range.end)};
  }

 private:
  const Text& text_;
  Encoding encoding_;
  PositionWalker walker_;
};

}  // namespace inkling
