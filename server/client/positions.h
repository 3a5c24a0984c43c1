// Between the engine's byte offsets and the protocol's positions.
#pragma once

#include "core/analysis/inner_texts.h"
#include "core/text/position.h"
#include "core/text/text.h"
#include "protocol/lsp.h"

namespace inkling {

// The text must not change while this lives. Offsets in ascending order convert fastest.
class Positions {
 public:
  // With `inner`, offsets count in that text, which `text` embeds.
  Positions(const Text& text, Encoding encoding, const InnerText* inner = nullptr)
      : text_(text), encoding_(encoding), inner_(inner), walker_(text, encoding) {}

  lsp::Position to_lsp(Offset offset) {
    return walk_to(inner_ != nullptr ? inner_->to_host(offset) : offset);
  }
  lsp::Range to_lsp(Range range) {
    if (inner_ != nullptr) range = inner_->to_host(range);
    return {walk_to(range.start), walk_to(range.end)};
  }

  Offset to_bytes(lsp::Position position) const {
    const Offset offset = offset_of(text_, {position.line, position.character}, encoding_);
    return inner_ != nullptr ? inner_->to_inner(offset) : offset;
  }
  Range to_bytes(const lsp::Range& range) const {
    const Offset start = to_bytes(range.start);
    return {start, range.end == range.start ? start : to_bytes(range.end)};
  }

 private:
  lsp::Position walk_to(Offset offset) {
    const Position position = walker_.move_to(offset);
    return {position.line, position.column};
  }

  const Text& text_;
  Encoding encoding_;
  const InnerText* inner_;
  PositionWalker walker_;
};

}  // namespace inkling
