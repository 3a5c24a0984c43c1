// Every part is entered on the left and left on the right, both at the height of its *line*. One
// pass measures the parts from the inside out, and a second draws them.
#include "server/diagrams/railroad.h"

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

#include "core/text/quote.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

using Shape = Track::Shape;

// In pixels.
constexpr int kRadius = 8;
constexpr int kBend = 2 * kRadius;
constexpr int kHalfBox = 11;
constexpr int kBoxPadding = 9;
constexpr int kTrackGap = 12;
constexpr int kRowGap = 8;
constexpr int kBorder = 4;
// Ten characters of a monospaced font of 12 pixels.
constexpr int kTenColumns = 73;

std::string shown_label(std::string_view text) {
  const std::string quoted = in_quotes(text);
  return quoted.substr(1, quoted.size() - 2);
}

std::string xml_text(std::string_view shown) {
  std::string xml;
  for (std::size_t at = 0; at < shown.size();) {
    const Decoded character = decode_utf8(shown, at);
    at += character.size;
    const char32_t code = character.code_point;
    if (code == '<' || code == '>' || code == '&' || code == '"') {
      xml += "&#" + std::to_string(static_cast<int>(code)) + ";";
    } else {
      append_utf8(xml, code < ' ' || code == 0xFFFE || code == 0xFFFF ? U'\uFFFD' : code);
    }
  }
  return xml;
}

int label_width(std::string_view shown) {
  constexpr char32_t kFirstWide = 0x2E80;
  int columns = 0;
  for (std::size_t at = 0; at < shown.size(); at += decode_utf8(shown, at).size) {
    columns += decode_utf8(shown, at).code_point < kFirstWide ? 1 : 2;
  }
  return columns * kTenColumns / 10;
}

struct Measured {
  // Null for one row of a sequence that was broken.
  const Track* track = nullptr;
  int width = 0;
  // How far it reaches from its line.
  int above = 0;
  int below = 0;
  // How far its line is below its parent's.
  int drop = 0;
  bool has_rows = false;
  std::vector<Measured> parts;

  void append(Measured part) {
    width += part.width + (parts.empty() ? 0 : kTrackGap);
    above = std::max(above, part.above);
    below = std::max(below, part.below);
    parts.push_back(std::move(part));
  }
  // Puts it beneath the other parts, with `room` between and at least `least_drop` below the last.
  void stack(Measured part, int room, int least_drop) {
    if (parts.empty()) {
      above = part.above;
    } else {
      part.drop = std::max(below + room + part.above, parts.back().drop + least_drop);
    }
    width = std::max(width, part.width + 2 * kBend);
    below = part.drop + part.below;
    parts.push_back(std::move(part));
  }
};

Measured in_rows(Measured sequence, int room) {
  std::vector<Measured> rows(1);
  for (Measured& part : sequence.parts) {
    if (!rows.back().parts.empty() && rows.back().width + kTrackGap + part.width > room) {
      rows.emplace_back();
    }
    rows.back().append(std::move(part));
  }
  Measured whole{.track = sequence.track, .has_rows = true};
  for (Measured& row : rows) {
    // The way back to the left runs beneath each row.
    if (&row != &rows.back()) row.below = std::max(row.below + kRowGap, kBend);
    whole.stack(std::move(row), kRowGap, 2 * kBend);
  }
  whole.width += kRadius;
  return whole;
}

Measured measure_track(const Track& track, int room) {
  Measured whole{.track = &track};
  if (track.is_box()) {
    whole.width = label_width(shown_label(track.label)) + 2 * kBoxPadding;
    whole.above = whole.below = kHalfBox;
  } else if (track.shape == Shape::kSequence) {
    // Any part may turn out to lie in a row.
    const int inner = track.parts.size() > 1 ? room - 2 * kBend - kRadius : room;
    for (const Track& part : track.parts) whole.append(measure_track(part, inner));
    if (whole.width > room && whole.parts.size() > 1) return in_rows(std::move(whole), inner);
  } else {
    for (const Track& part : track.parts) {
      whole.stack(measure_track(part, room - 2 * kBend), kRowGap, kBend);
    }
    if (track.shape == Shape::kOptional) whole.above = std::max(whole.above + kRowGap, kBend);
  }
  return whole;
}

class RailPainter {
 public:
  void paint(const Measured& part, int x, int y) {
    const Shape shape = part.track != nullptr ? part.track->shape : Shape::kSequence;
    if (part.has_rows) return paint_rows(part, x, y);
    if (shape == Shape::kSequence) return paint_sequence(part, x, y);
    if (part.track->is_box()) return paint_box(part, x, y);

    const int right = x + part.width;
    for (const Measured& inner : part.parts) {
      const int line = y + inner.drop;
      const bool is_way_back = shape == Shape::kLoop && inner.drop > 0;
      const int start = x + (shape == Shape::kLoop ? (part.width - inner.width) / 2 : kBend);
      if (is_way_back) {
        turn_back(x + kBend, y, line, -1);
        turn_back(right - kBend, y, line, 1);
      } else {
        shift(x, y, line);
        shift(right - kBend, line, y);
      }
      run(x + kBend, start, line);
      paint(inner, start, line);
      run(start + inner.width, right - kBend, line);
    }
    if (shape == Shape::kOptional) {
      shift(x, y, y - part.above);
      run(x + kBend, right - kBend, y - part.above);
      shift(right - kBend, y - part.above, y);
    }
  }

  void run(int from, int to, int y) {
    if (from != to) lines += "M" + point(from, y) + "H" + std::to_string(to);
  }
  void paint_buffer(int x, int y) { lines += "M" + point(x, y - 6) + "v12"; }

  std::string lines;
  std::string boxes;

 private:
  static std::string point(int x, int y) { return std::to_string(x) + " " + std::to_string(y); }

  // A quarter of a circle, a radius across and a radius down or up.
  void arc(int across, int down, bool is_clockwise) {
    lines += "a" + point(kRadius, kRadius) + (is_clockwise ? " 0 0 1 " : " 0 0 0 ") +
             point(across * kRadius, down * kRadius);
  }

  // From one height to another, going `kBend` to the right.
  void shift(int x, int from, int to) {
    if (from == to) return run(x, x + kBend, from);
    const int down = to > from ? 1 : -1;
    lines += "M" + point(x, from);
    arc(1, down, down > 0);
    lines += "V" + std::to_string(to - down * kRadius);
    arc(1, down, down < 0);
  }

  // Down from one height to another, bulging to the right if `side` is 1, or the left if -1.
  void turn_back(int x, int from, int to, int side) {
    lines += "M" + point(x, from);
    arc(side, 1, side > 0);
    lines += "V" + std::to_string(to - kRadius);
    arc(-side, 1, side > 0);
  }

  void paint_sequence(const Measured& sequence, int x, int y) {
    for (const Measured& part : sequence.parts) {
      paint(part, x, y);
      x += part.width;
      if (&part != &sequence.parts.back()) run(x, x + kTrackGap, y);
      x += kTrackGap;
    }
  }

  void paint_rows(const Measured& whole, int x, int y) {
    const int left = x + kBend;
    const int exit = x + whole.width - kBend;
    run(x, left, y);
    for (std::size_t i = 0; i < whole.parts.size(); ++i) {
      const Measured& row = whole.parts[i];
      const int line = y + row.drop;
      const int end = left + row.width;
      paint(row, left, line);
      if (i + 1 == whole.parts.size()) {
        run(end, exit, line);
        shift(exit, line, y);
      } else {
        const int next = y + whole.parts[i + 1].drop;
        const int back = std::min(line + row.below, next - kBend);
        turn_back(end, line, back, 1);
        run(end, left, back);
        turn_back(left, back, next, -1);
      }
    }
  }

  void paint_box(const Measured& box, int x, int y) {
    const Track& track = *box.track;
    const auto number = [this](std::string_view name, int value) {
      boxes.append(" ").append(name).append("=\"" + std::to_string(value) + "\"");
    };
    boxes += track.shape == Shape::kRule      ? R"(<g class="rule")"
             : track.shape == Shape::kToken   ? R"(<g class="token")"
             : track.shape == Shape::kLiteral ? R"(<g class="literal")"
                                              : R"(<g class="note" stroke-dasharray="2 3")";
    if (!track.name.empty()) boxes += " data-name=\"" + xml_text(track.name) + "\"";
    boxes += "><rect";
    number("x", x);
    number("y", y - kHalfBox);
    number("width", box.width);
    number("height", 2 * kHalfBox);
    number("rx", track.shape == Shape::kToken || track.shape == Shape::kLiteral ? kHalfBox : 3);
    boxes += R"(/><text stroke="none" fill="currentColor")";
    number("x", x + box.width / 2);
    number("y", y + 4);
    boxes += ">" + xml_text(shown_label(track.label)) + "</text></g>";
  }
};

}  // namespace

std::string draw_railroad(const Track& track, const std::string& title, int width) {
  constexpr int kLead = kBorder + kTrackGap;
  const Measured whole = measure_track(track, width - 2 * kLead);
  const int line = kBorder + std::max(whole.above, kHalfBox);
  const int right = kLead + whole.width + kTrackGap;
  RailPainter painter;
  painter.paint_buffer(kBorder, line);
  painter.run(kBorder, kLead, line);
  painter.paint(whole, kLead, line);
  painter.run(right - kTrackGap, right, line);
  painter.paint_buffer(right, line);

  const std::string across = std::to_string(right + kBorder);
  const std::string down = std::to_string(line + std::max(whole.below, kHalfBox) + kBorder);
  return R"(<svg xmlns="http://www.w3.org/2000/svg" class="railroad" role="img" width=")" + across +
         R"(" height=")" + down + R"(" viewBox="0 0 )" + across + " " + down +
         R"(" fill="none" stroke="currentColor" stroke-width="1.4" font-family="monospace" )" +
         R"(font-size="12" text-anchor="middle" aria-label=")" + xml_text(shown_label(title)) +
         R"("><path d=")" + painter.lines + R"("/>)" + painter.boxes + "</svg>";
}

}  // namespace inkling
