#include "core/analysis/lost_quote.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "core/text/position.h"
#include "core/text/quote.h"

namespace inkling {
namespace {

// The longest prefix and quote that open a string, such as `rb"""`.
constexpr Offset kLongestOpener = 16;
// How far before an error a string is looked for, and how much of its text is searched.
constexpr std::uint32_t kTokensToString = 64;
constexpr Offset kBytesSearched = 16'384;

// The pattern's text, if it is one ASCII character repeated.
std::string quote_matched_by(const Pattern& pattern) {
  if (pattern.op == Pattern::Op::kChars) {
    const auto ranges = pattern.chars.ranges();
    const bool is_one = ranges.size() == 1 && ranges[0].first == ranges[0].last;
    return is_one && ranges[0].first < 0x80 ? std::string(1, static_cast<char>(ranges[0].first))
                                            : "";
  }
  if (pattern.op != Pattern::Op::kSequence) return "";
  std::string quote;
  for (const Pattern& part : pattern.parts) {
    const std::string piece = quote_matched_by(part);
    if (piece.empty() || (!quote.empty() && piece.front() != quote.front())) return "";
    quote += piece;
  }
  return quote;
}

class QuoteSearch {
 public:
  QuoteSearch(const Snapshot& snapshot, Token left_over, std::string quote)
      : text_(snapshot.text),
        tokens_(snapshot.tokens),
        left_over_(left_over),
        quote_(std::move(quote)) {}

  // Nothing if the string opens with other text than it closes with.
  std::optional<Range> opener_of(const Token& string) const {
    const std::size_t at = text_.slice({string.start, string.start + kLongestOpener}).find(quote_);
    if (at == std::string::npos) return std::nullopt;
    return Range{string.start, string.start + static_cast<Offset>(at + quote_.size())};
  }

  // The mistake that would explain an error at this offset.
  std::optional<Problem> cause_of_error_at(Offset error) const {
    const std::uint32_t line = line_of(text_, error);
    const Offset near_start = line_range(text_, line - std::min(line, 1U)).start;
    const std::optional<Token> string = string_before(error, near_start);
    std::optional<Range> short_quote =
        find_short_quote({string ? string->end : near_start, error}, false);
    if (!short_quote && string) short_quote = find_short_quote(string->range(), true);

    Problem cause;
    if (short_quote) {
      cause = {
          *short_quote,
          "unexpected " + in_quotes(quote_.substr(1)) + "; did you mean " + in_quotes(quote_) + "?",
          {quote_}};
    } else if (string && string->is_valid()) {
      cause = {opener_of(*string).value_or(string->range()),
               "this string seems to lack its closing " + in_quotes(quote_)};
    } else {
      return std::nullopt;
    }
    cause.related = {*opener_of(left_over_), "so this string is never closed"};
    return cause;
  }

 private:
  // The last string of the kind that starts at or before the error, and ends after `near_start`.
  std::optional<Token> string_before(Offset error, Offset near_start) const {
    const std::uint32_t end = std::min(tokens_.index_after(error) + 1, tokens_.size());
    const std::uint32_t first = end - std::min(end, kTokensToString);
    for (std::uint32_t index = end; index-- > first;) {
      const Token token = tokens_.at(index);
      if (token.end <= near_start) break;
      const bool is_before = token.end <= error || token == left_over_;
      if (token.kind == left_over_.kind && is_before) return token;
    }
    return std::nullopt;
  }

  // The first quote in the range that is one character short.
  std::optional<Range> find_short_quote(Range range, bool must_end_line) const {
    if (range.start >= range.end) return std::nullopt;
    const std::string text =
        text_.slice({range.start, std::min(range.end, range.start + kBytesSearched)});
    for (std::size_t start = text.find(quote_.front()); start != std::string::npos;) {
      const std::size_t end = std::min(text.find_first_not_of(quote_.front(), start), text.size());
      const std::size_t next = text.find_first_not_of(" \t", end);
      const bool ends_line = next == std::string::npos || text[next] == '\n' || text[next] == '\r';
      if (end - start + 1 == quote_.size() && (ends_line || !must_end_line)) {
        return Range{range.start + static_cast<Offset>(start),
                     range.start + static_cast<Offset>(end)};
      }
      start = text.find(quote_.front(), end);
    }
    return std::nullopt;
  }

  const Text& text_;
  const TokenStore& tokens_;
  const Token left_over_;
  const std::string quote_;
};

}  // namespace

std::optional<Token> find_string_left_over(const Snapshot& snapshot) {
  const TokenStore& tokens = snapshot.tokens;
  if (tokens.fault_count() == 0) return std::nullopt;
  const std::uint32_t index = tokens.index_after(snapshot.text.size() - 1);
  if (index == tokens.size() || tokens.at(index).fault != Fault::kUnterminated) return std::nullopt;
  return tokens.at(index);
}

bool blame_lost_quote(const Snapshot& snapshot, std::vector<Problem>& problems) {
  const std::optional<Token> left_over = find_string_left_over(snapshot);
  if (problems.empty() || !left_over) return false;
  const Token last = *left_over;
  const std::optional<Enclosure>& enclosure =
      snapshot.language.grammar().tokens[last.kind].enclosure;
  const std::string quote = enclosure ? quote_matched_by(enclosure->close) : "";
  const QuoteSearch search(snapshot, last, quote);
  if (quote.empty() || !search.opener_of(last)) return false;

  std::optional<Problem> cause;
  for (std::size_t i = 0; i < problems.size() && !cause; ++i) {
    cause = search.cause_of_error_at(problems[i].range.start);
  }
  if (!cause) return false;
  std::erase_if(problems, [&](const Problem& one) { return one.range.end > cause->range.start; });
  problems.push_back(std::move(*cause));
  return true;
}

}  // namespace inkling
