// Railroad diagrams as SVG. It knows nothing of grammars: see rule_tracks.h for those.
//
// The picture needs no style sheet, and takes the colour of the text around it. For one that wants
// more, each box is a <g> of class `rule`, `token`, `literal` or `note`, and one that stands for a
// name has that name in `data-name`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace inkling {

struct Track {
  enum class Shape : std::uint8_t {
    kSequence,  // `parts` in turn; with none, a plain line
    kChoice,    // one of `parts`
    kOptional,  // parts[0], or a way round it
    kLoop,      // parts[0], and a way back through parts[1], which is a box or a plain line
    kRule,      // This and the rest are boxes with a `label`.
    kToken,
    kLiteral,
    kNote,  // It matches no text.
  };

  Shape shape = Shape::kSequence;
  std::string label;
  std::vector<Track> parts;
  // The rule or token that a box stands for.
  std::string name;

  bool is_box() const { return shape >= Shape::kRule; }
  bool operator==(const Track&) const = default;
};

// A sequence is broken into rows to keep within `width` pixels, as far as that can be done. Any
// text is safe in the result, and a long label is cut.
std::string draw_railroad(const Track& track, const std::string& title, int width);

}  // namespace inkling
