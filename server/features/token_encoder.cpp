#include "server/features/token_encoder.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "core/text/utf8.h"

namespace inkling {
namespace {

constexpr Offset kWindowBytes = 16 << 10;
// A keystroke's delta holds about this many tokens, and the ledger has one entry for as many.
constexpr std::uint32_t kBlockTokens = 48;
// A long answer goes in strings of this size, which the system takes back as each is sent.
constexpr std::size_t kAnswerPieceBytes = 1 << 20;

Range without_outer_line_ends(const Text& text, Range range) {
  while (!range.empty() && is_line_end(text.piece_at(range.start).front())) ++range.start;
  while (!range.empty() && is_line_end(text.piece_at(range.end - 1).front())) --range.end;
  return range;
}

}  // namespace

TokenEncoder TokenEncoder::overlapping(Range range, TokenFormat format) {
  return {range, format};
}

TokenEncoder TokenEncoder::of_block(Range bytes, TokenFormat format) {
  const bool follows_token = bytes.start > 0;
  TokenEncoder encoder({bytes.start - (follows_token ? 1 : 0), bytes.end}, format);
  encoder.skips_first_ = follows_token;
  encoder.block_start_ = bytes.start;
  return encoder;
}

bool TokenEncoder::advance(const Snapshot& snapshot, Deadline deadline, Body& out) {
  while (rest_.start < rest_.end) {
    if (out.back().size() > kAnswerPieceBytes * 3 / 4)
      out.emplace_back().reserve(kAnswerPieceBytes);
    encode_window(snapshot, out.back());
    if (rest_.start < rest_.end && deadline.has_passed()) return false;
  }
  return true;
}

std::vector<TokenBlock> TokenEncoder::take_blocks() {
  const TokenBlock last{.bytes = rest_.end - block_start_, .tokens = block_tokens_};
  // A short remainder joins the block before it, or typing would grind the blocks to crumbs.
  if (!blocks_.empty() && last.tokens < kBlockTokens / 2) {
    blocks_.back() = blocks_.back() + last;
  } else {
    blocks_.push_back(last);
  }
  return std::move(blocks_);
}

// Windows grow in a long token with no colour. They do not jump to its end, as it may embed a text.
Range TokenEncoder::next_window(const TokenStore& tokens) const {
  Offset size = kWindowBytes;
  if (plain_bytes_ > 0) {
    const std::uint32_t index = tokens.index_after(rest_.start);
    const Offset token_end = index < tokens.size() ? tokens.at(index).end : rest_.end;
    size = std::max(size, std::min(2 * plain_bytes_, token_end - rest_.start));
  }
  return {rest_.start, std::min(rest_.end, rest_.start + size)};
}

void TokenEncoder::encode_window(const Snapshot& snapshot, std::string& out) {
  const Range window = next_window(snapshot.tokens);
  rest_.start = window.end;
  const std::vector<Highlight> highlights = find_highlights(snapshot, window);
  plain_bytes_ = highlights.empty() ? plain_bytes_ + window.size() : 0;
  PositionWalker walker(snapshot.text, format_.encoding);
  for (const Highlight& highlight : highlights) {
    const Position start = walker.move_to(highlight.range.start);
    const Position end = walker.move_to(highlight.range.end);
    if (start.line != end.line && format_.multiline) {
      encode_whole(snapshot.text, highlight, window, walker, out);
    } else if (start.line != end.line) {
      encode_lines(snapshot.text, highlight, window, walker, out);
    } else if (start.column < end.column && walker.offset() > window.start) {
      encode({highlight.range, start, end.column - start.column}, highlight.token_class, out);
    }
  }
}

void TokenEncoder::encode_whole(const Text& text, const Highlight& highlight, Range window,
                                PositionWalker& walker, std::string& out) {
  rest_.start = std::max(rest_.start, highlight.range.end);
  const Range bytes = without_outer_line_ends(text, highlight.range);
  if (bytes.empty() || !bytes.overlaps({window.start, rest_.end})) return;
  const Position start = walker.move_to(bytes.start);
  const std::uint32_t units_before = walker.units();
  walker.move_to(bytes.end);
  encode({bytes, start, walker.units() - units_before}, highlight.token_class, out);
}

void TokenEncoder::encode_lines(const Text& text, const Highlight& highlight, Range window,
                                PositionWalker& walker, std::string& out) {
  Range lines = highlight.range;
  if (lines.start < window.start) {
    const std::uint32_t first_line = position_of(text, window.start, format_.encoding).line;
    lines.start = std::max(lines.start, line_range(text, first_line).start);
  }
  for (Position start = walker.move_to(lines.start);
       walker.offset() < std::min(lines.end, window.end); start = walker.move_to_next_line()) {
    const Offset offset = walker.offset();
    const Position end = walker.move_to_line_end(lines.end);
    const Range bytes{offset, walker.offset()};
    if (!bytes.empty() && bytes.overlaps({window.start, rest_.end})) {
      encode({bytes, start, end.column - start.column}, highlight.token_class, out);
    }
    if (walker.offset() == lines.end) break;
  }
}

void TokenEncoder::encode(const Piece& piece, TokenClass token_class, std::string& out) {
  rest_.start = std::max(rest_.start, piece.bytes.end);
  const Position previous = std::exchange(previous_, piece.start);
  if (std::exchange(skips_first_, false)) return;

  const std::uint32_t lines = piece.start.line - previous.line;
  constexpr int kLongestInteger = 10;
  std::array<char, 5 * (kLongestInteger + 1)> digits;
  char* end = digits.data();
  for (const std::uint32_t value :
       {lines, piece.start.column - (lines == 0 ? previous.column : 0), piece.length,
        static_cast<std::uint32_t>(token_class.type), std::uint32_t{token_class.modifiers}}) {
    *end++ = ',';
    end = std::to_chars(end, end + kLongestInteger, value).ptr;
  }
  const char* start = digits.data() + (std::exchange(needs_comma_, true) ? 0 : 1);
  out.append(start, static_cast<std::size_t>(end - start));

  if (++block_tokens_ < kBlockTokens) return;
  const Offset block_end = piece.bytes.start + 1;
  blocks_.push_back({.bytes = block_end - block_start_, .tokens = block_tokens_});
  block_start_ = block_end;
  block_tokens_ = 0;
}

}  // namespace inkling
