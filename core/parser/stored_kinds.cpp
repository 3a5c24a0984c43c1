#include "core/parser/stored_kinds.h"

#include <algorithm>

#include "core/text/utf8.h"
#include "core/tokenizer/links/indentation_link.h"

namespace inkling {
namespace {

// A token further to the right does not count as the start of a line.
constexpr Offset kWidestLineMargin = 1024;

// Reads short stretches of a text, for the most part without a search or a copy.
class NearbyText {
 public:
  explicit NearbyText(const Text& text) : text_(text) {}

  // It is valid until the next call.
  std::string_view slice(Range range) {
    if (range.start < start_ || range.end > start_ + piece_.size()) {
      const Text::Piece piece = text_.find(&Extent::bytes, range.start);
      start_ = piece.before.bytes;
      piece_ = piece.bytes;
    }
    if (range.end <= start_ + piece_.size())
      return piece_.substr(range.start - start_, range.size());
    return copy_ = text_.slice(range);
  }

  Margin margin_at(Offset offset) {
    Offset start = offset;
    for (; start > 0 && offset - start <= kWidestLineMargin; --start) {
      const char before = slice({start - 1, start}).front();
      if (is_line_end(before)) break;
      if (before == ' ' || before == '\t' || before == '\f') continue;
      if (start == kByteOrderMark.size() && slice({0, start}) == kByteOrderMark) break;
      return kMidLine;
    }
    if (offset - start > kWidestLineMargin) return kMidLine;
    return static_cast<Margin>(margin_width(slice({start, offset})));
  }

  Spacing spacing_after(const Token& previous, Offset offset) {
    // A NEWLINE holds its line end, and INDENT and DEDENT follow one.
    if (is_layout_kind(previous.kind)) return kLineBreak;
    if (previous.end >= offset) return kTouching;
    for (Offset start = previous.end; start < offset; start += kScannedAtOnce) {
      const std::string_view part = slice({start, std::min(start + kScannedAtOnce, offset)});
      if (std::ranges::any_of(part, [](char byte) { return is_line_end(byte); })) return kLineBreak;
    }
    return kSpaced;
  }

 private:
  static constexpr Offset kScannedAtOnce = 64;

  const Text& text_;
  Offset start_ = 0;
  std::string_view piece_;
  std::string copy_;
};

}  // namespace

Margin margin_at(const Text& text, Offset offset) {
  return NearbyText(text).margin_at(offset);
}

Spacing spacing_after(const Text& text, const Token& previous, Offset offset) {
  return NearbyText(text).spacing_after(previous, offset);
}

std::vector<Token> StoredKinds::syntax_tokens(std::uint32_t first, std::size_t count) const {
  std::vector<Token> tokens;
  tokens_.read(tokens_.index_of_syntax(first),
               tokens_.index_of_syntax(first + static_cast<std::uint32_t>(count)), tokens);
  std::erase_if(tokens, [](const Token& token) { return token.trivia; });
  return tokens;
}

void StoredKinds::read_margins(std::uint32_t first, std::span<Margin> out) const {
  NearbyText text(text_);
  std::ranges::transform(syntax_tokens(first, out.size()), out.begin(), [&](const Token& token) {
    return is_layout_kind(token.kind) ? kMidLine : text.margin_at(token.start);
  });
}

void StoredKinds::read_spacings(std::uint32_t first, std::span<Spacing> out) const {
  if (out.empty()) return;
  if (first == 0) {
    out.front() = kLineBreak;
    return read_spacings(1, out.subspan(1));
  }
  NearbyText text(text_);
  const std::vector<Token> tokens = syntax_tokens(first - 1, out.size() + 1);
  for (std::size_t i = 0; i < out.size(); ++i) {
    out[i] = text.spacing_after(tokens[i], tokens[i + 1].start);
  }
}

void StoredKinds::read_words(std::uint32_t first, std::span<std::string> out) const {
  NearbyText text(text_);
  std::ranges::transform(syntax_tokens(first, out.size()), out.begin(), [&](const Token& token) {
    return token.range().size() > kLongestWord ? std::string_view() : text.slice(token.range());
  });
}

}  // namespace inkling
