#include "core/text/text.h"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <vector>

#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxChunkBytes = 4096;
// An edit cuts this much of the text on either side afresh. That covers any character or CRLF
// which it could form across a chunk's edge, and keeps deletions from leaving crumbs.
constexpr Offset kRecutMargin = 64;

// These loops are written so that compilers vectorize them.
constexpr Offset kMeasuredBlockBytes = 128;

// Each byte has been counted as a character, which is too many where one starts in the block.
void discount_long_characters(const unsigned char* block, Extent& extent) {
  const auto is_in = [](std::uint8_t byte, std::uint8_t low, std::uint8_t high) {
    return static_cast<std::uint8_t>(static_cast<std::uint8_t>(byte - low) <= high - low);
  };
  std::uint8_t twos = 0;
  std::uint8_t threes = 0;
  std::uint8_t fours = 0;
  for (std::size_t i = 0; i < kMeasuredBlockBytes; ++i) {
    const std::uint8_t lead = block[i];
    // As in `decode_utf8`, the second byte's bounds depend on the first.
    const std::uint8_t low = 0x80 + (lead == 0xE0 ? 0x20 : 0) + (lead == 0xF0 ? 0x10 : 0);
    const std::uint8_t high = 0xBF - (lead == 0xED ? 0x20 : 0) - (lead == 0xF4 ? 0x30 : 0);
    const std::uint8_t has_two = (block[i + 1] >= low) & (block[i + 1] <= high);
    const std::uint8_t has_three = has_two & is_in(block[i + 2], 0x80, 0xBF);
    twos += is_in(lead, 0xC2, 0xDF) & has_two;
    threes += is_in(lead, 0xE0, 0xEF) & has_three;
    fours += is_in(lead, 0xF0, 0xF4) & has_three & is_in(block[i + 3], 0x80, 0xBF);
  }
  extent.utf16 -= twos + 2 * threes + 2 * fours;
  extent.utf32 -= twos + 2 * threes + 3 * fours;
}

// It reads the rest of a character past the block.
void add_block(std::string_view text, Extent& extent) {
  const auto* block = reinterpret_cast<const unsigned char*>(&text[extent.bytes]);
  std::uint8_t all_bits = 0;
  std::uint8_t line_ends = 0;
  for (std::size_t i = 0; i < kMeasuredBlockBytes; ++i) {
    all_bits |= block[i];
    line_ends += (block[i] == '\n') | ((block[i] == '\r') & (block[i + 1] != '\n'));
  }
  extent =
      extent + Extent{kMeasuredBlockBytes, line_ends, kMeasuredBlockBytes, kMeasuredBlockBytes};
  if (all_bits >= 0x80) discount_long_characters(block, extent);
}

void add_character(std::string_view text, Extent& extent) {
  const auto [code_point, size, truncated] = decode_utf8(text, extent.bytes);
  extent.bytes += size;
  extent.utf16 += code_point > 0xFFFF ? 2 : 1;
  ++extent.utf32;
  if (code_point == '\n' || (code_point == '\r' && !text.substr(extent.bytes).starts_with('\n'))) {
    ++extent.line_ends;
  }
}

// Neither inside a character nor inside a CRLF, as the edges of chunks must be.
[[maybe_unused]] bool is_between_characters(const Text& text, std::size_t offset) {
  const std::size_t before = std::min(offset, kLongestCharacter);
  const std::string around = text.slice(
      {static_cast<Offset>(offset - before), static_cast<Offset>(offset + kLongestCharacter)});
  return boundary_at_or_before(around, before) == before;
}

}  // namespace

Extent measure(std::string_view text) {
  Extent extent;
  while (extent.bytes + kMeasuredBlockBytes + kLongestCharacter <= text.size()) {
    add_block(text, extent);
  }
  while (extent.bytes < text.size()) add_character(text, extent);
  return extent;
}

std::size_t boundary_at_or_before(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return text.size();
  if (offset > 0 && text[offset] == '\n' && text[offset - 1] == '\r') return offset - 1;
  std::size_t lead = offset;
  while (lead > 0 && offset - lead < 3 && is_continuation_byte(text[lead])) --lead;
  return lead + decode_utf8(text, lead).size > offset ? lead : offset;
}

Text::Text(std::string_view text) {
  chunks_.replace(0, 0, cut(text));
}

std::string_view Text::piece_at(Offset offset) const {
  const auto [chunk, index, before] = chunk_at(offset);
  return chunk ? std::string_view(chunk->bytes).substr(offset - before.bytes) : std::string_view();
}

std::string Text::slice(Range range) const {
  const Offset end = std::min(range.end, size());
  std::string bytes;
  if (range.start < end) bytes.reserve(end - range.start);
  for (Offset at = range.start; at < end;) {
    const std::string_view piece = piece_at(at).substr(0, end - at);
    bytes += piece;
    at += static_cast<Offset>(piece.size());
  }
  return bytes;
}

Text::Piece Text::find(Offset Extent::* unit, Offset count) const {
  const auto entry = chunks_.find([&](const Extent& sum) { return sum.*unit > count; });
  return {entry.item ? std::string_view(entry.item->bytes) : std::string_view(), entry.before};
}

Change Text::difference(std::string_view other) const {
  Change change{0, size(), static_cast<Offset>(other.size())};
  while (change.start < change.old_end) {
    const std::string_view piece = piece_at(change.start);
    const std::string_view rest = other.substr(change.start);
    if (!rest.starts_with(piece)) {
      change.start += std::ranges::mismatch(piece, rest).in1 - piece.begin();
      break;
    }
    change.start += piece.size();
  }
  while (change.old_end > change.start) {
    const Piece chunk = find(&Extent::bytes, change.old_end - 1);
    const Offset from = std::max(chunk.before.bytes, change.start);
    const auto piece = chunk.bytes.substr(from - chunk.before.bytes, change.old_end - from);
    const auto rest = other.substr(change.start, change.new_end - change.start);
    std::size_t same = piece.size();
    if (!rest.ends_with(piece)) {
      same = std::mismatch(piece.rbegin(), piece.rend(), rest.rbegin(), rest.rend()).first -
             piece.rbegin();
    }
    change.old_end -= same;
    change.new_end -= same;
    if (same < piece.size()) break;
  }
  assert(change.start <= change.old_end && change.start <= change.new_end);
  return change;
}

void Text::replace(Range range, std::string_view replacement) {
  const Offset end = std::min(range.end, size());
  const Offset start = std::min(range.start, end);
  const auto first = chunk_at(start - std::min(start, kRecutMargin));
  const auto last = chunk_at(end + kRecutMargin);
  const auto last_end = static_cast<Offset>(last.before.bytes +  //
                                            (last.item ? last.item->bytes.size() : 0));
  std::string bytes = slice({first.before.bytes, start});
  bytes += replacement;
  bytes += slice({end, last_end});
  chunks_.replace(first.index, last.index + (last.item ? 1 : 0), cut(bytes));
  assert(is_between_characters(*this, first.before.bytes));
  assert(is_between_characters(*this, first.before.bytes + bytes.size()));
}

SumList<Text::Chunk>::Entry Text::chunk_at(Offset offset) const {
  return chunks_.find([offset](const Extent& sum) { return sum.bytes > offset; });
}

// Into chunks of about equal size, so that one which overflows gives two halves.
std::vector<Text::Chunk> Text::cut(std::string_view text) {
  std::vector<Chunk> chunks;
  for (std::size_t left = (text.size() + kMaxChunkBytes - 1) / kMaxChunkBytes; left > 0; --left) {
    const std::size_t size = boundary_at_or_before(text, text.size() / left);
    // An empty chunk would read as the end of the text.
    assert(size > 0);
    chunks.push_back({std::string(text.substr(0, size))});
    text.remove_prefix(size);
  }
  assert(text.empty());
  return chunks;
}

}  // namespace inkling
