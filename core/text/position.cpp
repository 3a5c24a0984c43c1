#include "core/text/position.h"

#include <algorithm>
#include <cassert>
#include <cstring>

#include "core/text/utf8.h"

namespace inkling {
namespace {

// Past this many bytes, a search from the rope's root beats walking.
constexpr Offset kLongestWalk = 2048;

Offset Extent::* unit_of(Encoding encoding) {
  if (encoding == Encoding::kUtf8) return &Extent::bytes;
  return encoding == Encoding::kUtf16 ? &Extent::utf16 : &Extent::utf32;
}

Offset width_of(Decoded character, Encoding encoding) {
  if (encoding == Encoding::kUtf8) return character.size;
  return encoding == Encoding::kUtf16 && character.code_point > 0xFFFF ? 2 : 1;
}

Extent extent_before(const Text& text, Offset offset) {
  const auto [bytes, before] = text.find(&Extent::bytes, offset);
  return before + measure(bytes.substr(0, boundary_at_or_before(bytes, offset - before.bytes)));
}

// The longest start of `bytes` that holds at most `count` of `unit`. Long strides come first, since
// `measure` is fastest on those, and on a few bytes more than a multiple of 128.
Offset longest_prefix(std::string_view bytes, Offset Extent::* unit, Offset count) {
  Offset size = 0;
  for (const std::size_t stride : {1032, 136, 16, 1}) {
    while (size < bytes.size()) {
      const std::string_view rest = bytes.substr(size);
      const std::size_t one = rest.starts_with("\r\n") ? 2 : decode_utf8(rest).size;
      const Extent step =
          measure(rest.substr(0, std::max(one, boundary_at_or_before(rest, stride))));
      if (step.*unit > count) break;
      count -= step.*unit;
      size += step.bytes;
    }
  }
  return size;
}

// The last offset that has at most `count` of `unit` before it.
Offset offset_after(const Text& text, Offset Extent::* unit, Offset count) {
  const auto [bytes, before] = text.find(unit, count);
  return before.bytes + longest_prefix(bytes, unit, count - before.*unit);
}

Offset line_end(const Text& text, std::uint32_t line) {
  return offset_after(text, &Extent::line_ends, line);
}

Offset line_start(const Text& text, std::uint32_t line) {
  if (line == 0) return 0;
  const Offset end = line_end(text, line - 1);
  const std::string_view rest = text.piece_at(end);
  return rest.empty() ? end : end + (rest.starts_with("\r\n") ? 2 : 1);
}

// How many bytes at the start are ASCII and no line end.
std::size_t plain_run(std::string_view bytes) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  std::size_t size = 0;
  for (std::uint64_t word = 0; size + sizeof word <= bytes.size(); size += sizeof word) {
    std::memcpy(&word, &bytes[size], sizeof word);
    // Some byte is CR or below, or not ASCII.
    if (((word | (word - kEachByte * ('\r' + 1))) & (kEachByte * 0x80)) != 0) break;
  }
  for (; size < bytes.size(); ++size) {
    const auto byte = static_cast<unsigned char>(bytes[size]);
    if (byte == '\n' || byte == '\r' || byte >= 0x80) break;
  }
  return size;
}

}  // namespace

Position position_of(const Text& text, Offset offset, Encoding encoding) {
  const Extent here = extent_before(text, offset);
  const Extent start = extent_before(text, line_start(text, here.line_ends));
  return {here.line_ends, here.*unit_of(encoding) - start.*unit_of(encoding)};
}

Offset offset_of(const Text& text, Position position, Encoding encoding) {
  const Range line = line_range(text, position.line);
  const auto unit = unit_of(encoding);
  // No line has more columns than bytes, and this keeps the sum from overflowing.
  const Offset column = std::min(position.column, line.size());
  const Offset units = extent_before(text, line.start).*unit + column;
  return std::min(offset_after(text, unit, units), line.end);
}

Range line_range(const Text& text, std::uint32_t line) {
  return {line_start(text, line), line_end(text, line)};
}

Position PositionWalker::move_to_line_end(Offset limit) {
  while (offset_ < limit) {
    move_to(std::min(plain_end_, limit));
    const std::string_view bytes = rest();
    if (bytes.empty() || bytes[0] == '\n' || bytes[0] == '\r' || !step(limit)) break;
  }
  return position_;
}

Position PositionWalker::move_to_next_line() {
  move_to_line_end(text_.size());
  step(text_.size());
  return position_;
}

Position PositionWalker::move_further(Offset offset) {
  if (offset < offset_ || offset - offset_ > kLongestWalk) {
    jump_to(offset);
    return position_;
  }
  do {
    move_to(std::min(plain_end_, offset));
  } while (offset_ < offset && step(offset));
  return position_;
}

void PositionWalker::jump_to(Offset offset) {
  const Extent here = extent_before(text_, offset);
  piece_ = text_.find(&Extent::bytes, here.bytes);
  offset_ = plain_end_ = here.bytes;
  units_ = here.*unit_of(encoding_);
  position_ = position_of(text_, offset, encoding_);
}

// The bytes from `offset_` to the end of their chunk.
std::string_view PositionWalker::rest() {
  assert(offset_ >= piece_.before.bytes && offset_ <= piece_.before.bytes + piece_.bytes.size());
  if (offset_ == piece_.before.bytes + piece_.bytes.size()) {
    piece_ = text_.find(&Extent::bytes, offset_);
  }
  return piece_.bytes.substr(offset_ - piece_.before.bytes);
}

// Passes one character or line end, unless it ends after `limit`.
bool PositionWalker::step(Offset limit) {
  const std::string_view bytes = rest();
  if (bytes.empty()) return false;
  const Decoded character = decode_utf8(bytes);
  const Offset crlf = bytes.starts_with("\r\n") ? 1 : 0;
  const Offset size = character.size + crlf;
  if (offset_ + size > limit) return false;
  const Offset width = width_of(character, encoding_) + crlf;
  const bool ends_line = bytes[0] == '\n' || bytes[0] == '\r';
  position_ = ends_line ? Position{position_.line + 1, 0}
                        : Position{position_.line, position_.column + width};
  units_ += width;
  offset_ += size;
  plain_end_ = offset_ + static_cast<Offset>(plain_run(bytes.substr(size)));
  return true;
}

}  // namespace inkling
