#include "core/embed/wrapping.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/analysis/token_lookup.h"
#include "core/automaton/capture.h"
#include "core/text/utf8.h"
#include "core/tokenizer/lexicon.h"

namespace inkling {
namespace {

// An opener or a close is looked for in this much of a token.
constexpr Offset kLongestTokenEdge = 256;
// Such as the `rb` of `rb"..."`.
constexpr std::size_t kLongestStringPrefix = 2;
constexpr Offset kMarginTabStop = 4;

struct TokenEdges {
  std::string head;
  std::string tail;
};

void unwrap_enclosure(const Snapshot& snapshot, const Token& token, const TokenEdges& edges,
                      Wrapping& wrapping) {
  const Lexicon& lexicon = snapshot.language.lexicon();
  const Automaton& automaton = lexicon.automaton();
  const Match opener = match_in_place_of(snapshot, token, edges.head);
  if (opener.winner != token.kind) return;
  wrapping.opener_size = static_cast<Offset>(opener.length);
  wrapping.escape = lexicon.grammar().tokens[token.kind].enclosure->escape;
  std::string_view capture;
  if (automaton.nfa.rules[token.kind].has_capture) {
    capture = CaptureFinder(automaton.nfa)
                  .find(token.kind, std::string_view(edges.head).substr(0, opener.length));
  }
  // The longest end of the token that is a close.
  const Lexicon::Body& body = lexicon.body(token.kind);
  const Lexicon::Initials& initials = lexicon.initials(body.contest);
  const std::string_view tail = edges.tail;
  const std::size_t longest = std::min(tail.size() - 1, token.range().size() - opener.length);
  Matcher matcher(automaton);
  for (std::size_t at = tail.size() - longest; at < tail.size(); ++at) {
    if (initials[static_cast<std::uint8_t>(tail[at])] == Lexicon::Initial::kNothing) continue;
    matcher.start(body.contest, previous_of(tail[at - 1]), at, capture);
    matcher.run(tail.substr(at), true);
    if (matcher.match().winner == body.close && at + matcher.match().length == tail.size()) {
      wrapping.close = tail.substr(at);
      return;
    }
  }
}

void unwrap_quotes(const NameToken* quoted, Offset size, const TokenEdges& edges,
                   Wrapping& wrapping) {
  const auto take = [&](std::size_t opener, std::string_view close) {
    if (opener + close.size() > size || !edges.tail.ends_with(close)) return false;
    wrapping.opener_size = static_cast<Offset>(opener);
    wrapping.close = close;
    return true;
  };
  if (quoted != nullptr && !quoted->open.empty()) {
    if (edges.head.starts_with(quoted->open)) take(quoted->open.size(), quoted->close);
    return;
  }
  const auto is_letter = [](char byte) {
    return to_ascii_lower(byte) >= 'a' && to_ascii_lower(byte) <= 'z';
  };
  const std::size_t at = std::ranges::find_if_not(edges.head, is_letter) - edges.head.begin();
  if (at > kLongestStringPrefix || at != edges.head.find_first_of("\"'`")) return;
  take(at + 1, edges.head.substr(at, 1));
}

// Unless quotes are escaped by doubling, three at each end are one opener and one close.
void unwrap_triple_quotes(Offset size, const TokenEdges& edges, Wrapping& wrapping) {
  if (wrapping.close.size() != 1 || wrapping.escape == wrapping.close) return;
  const std::string triple(3, wrapping.close.front());
  if (size < wrapping.opener_size + 5 || !edges.tail.ends_with(triple) ||
      edges.head.compare(wrapping.opener_size - 1, 3, triple) != 0) {
    return;
  }
  wrapping = {.opener_size = wrapping.opener_size + 2, .close = triple};
}

// A pattern does not say what its escape is, so the rule is tried on a few texts.
void try_pattern(const Snapshot& snapshot, const Token& token, const TokenEdges& edges,
                 Wrapping& wrapping) {
  const auto holds = [&](const std::string& content) {
    const std::string text = edges.head.substr(0, wrapping.opener_size) + content + wrapping.close;
    const Match match = match_in_place_of(snapshot, token, text);
    return match.winner == token.kind && match.length == text.size();
  };
  if (wrapping.close.empty()) return;
  if (holds("\\" + wrapping.close + "a")) {
    wrapping.escape = "\\";
  } else if (holds("a" + wrapping.close + wrapping.close + "a")) {
    wrapping.escape = wrapping.close;
  }
}

// The margin's signs with other blanks between them, as `>>` is for `> >`.
std::optional<std::size_t> respaced_margin_size_of(std::string_view line, std::string_view margin) {
  constexpr std::string_view kBlanks = " \t";
  std::size_t size = 0;
  for (const char sign : margin) {
    if (kBlanks.find(sign) != std::string_view::npos) continue;
    size = line.find_first_not_of(kBlanks, size);
    if (size == std::string_view::npos || line[size] != sign) return std::nullopt;
    ++size;
  }
  if (size == 0) return std::nullopt;
  const std::size_t last_blanks = margin.size() - 1 - margin.find_last_not_of(kBlanks);
  return std::min({line.find_first_not_of(kBlanks, size), size + last_blanks, line.size()});
}

// How many bytes at the line's start agree with the margin. A blank agrees with anything.
std::size_t margin_size_of(std::string_view line, std::string_view margin) {
  const auto after = [](Offset column, char byte) {
    return byte == '\t' ? (column / kMarginTabStop + 1) * kMarginTabStop : column + 1;
  };
  std::string columns;
  for (const char byte : margin) columns.resize(after(columns.size(), byte), byte);
  std::size_t size = 0;
  Offset column = 0;
  for (; size < line.size() && column < columns.size(); ++size) {
    if (line[size] != ' ' && line[size] != '\t' && line[size] != columns[column]) break;
    column = after(column, line[size]);
  }
  return column >= columns.size() ? size : respaced_margin_size_of(line, margin).value_or(size);
}

// Of the escapes that a host may have, only the usual ones are known.
Run escape_run(std::string_view text, const Wrapping& wrapping) {
  const std::string_view hidden = text.substr(wrapping.escape.size());
  const auto size = static_cast<Offset>(wrapping.escape.size());
  if (hidden.starts_with(wrapping.escape)) return {Run::Kind::kEscape, 2 * size, size};
  if (hidden.empty()) return {Run::Kind::kHole, size, 1};
  const Offset character = decode_utf8(hidden).size;
  if (wrapping.close.starts_with(hidden.substr(0, character))) {
    return {Run::Kind::kEscape, size + character, character};
  }
  constexpr std::string_view kWritten = "nrt'\"`";
  constexpr std::string_view kMeant = "\n\r\t'\"`";
  const std::size_t known =
      wrapping.escape == "\\" ? kWritten.find(hidden[0]) : std::string_view::npos;
  if (known == std::string_view::npos) return {Run::Kind::kHole, size + character, 1};
  return {Run::Kind::kEscape, 2, 1, kMeant[known]};
}

// Of a long range, what is far from both ends is left out.
std::string both_ends_of(const Text& text, Range range) {
  constexpr Offset kKeptAtEachEnd = 1024;
  if (range.size() <= 2 * kKeptAtEachEnd) return text.slice(range);
  const auto start_of_character = [&](Offset at) {
    for (int left = 3; left > 0 && is_continuation_byte(text.piece_at(at).front()); --left) --at;
    return at;
  };
  return text.slice({range.start, start_of_character(range.start + kKeptAtEachEnd)}) + " " +
         text.slice({start_of_character(range.end - kKeptAtEachEnd), range.end});
}

}  // namespace

bool can_write_in_token(const Text& host, const TokenStore& tokens, const Wrapping& wrapping,
                        Range range, std::string_view text, Range token) {
  if (!wrapping.escape.empty() && text.find(wrapping.escape) != std::string_view::npos)
    return false;
  const auto has_line_end = [](std::string_view some) {
    return std::ranges::any_of(some, is_line_end);
  };
  if (!wrapping.margin.empty() && (has_line_end(text) || has_line_end(host.slice(range))))
    return false;

  std::string trial = both_ends_of(host, {token.start, range.start});
  trial.append(text).append(both_ends_of(host, {range.end, token.end}));
  const Range expected{token.start, token.start + static_cast<Offset>(trial.size())};
  trial += host.slice({token.end, std::min(host.size(), token.end + kLongestTokenEdge)});
  const KindId kind = tokens.at(tokens.index_after(token.start)).kind;
  return std::ranges::any_of(
      tokens.tokens_if_typed(host, token.start, trial), [&](const Token& found) {
        return found.range() == expected && found.kind == kind && found.is_valid();
      });
}

Wrapping find_wrapping(const Snapshot& snapshot, const Token& token) {
  const Grammar& grammar = snapshot.language.grammar();
  Wrapping wrapping;
  if (grammar.modes[token.mode].text == token.kind || grammar.segment_word_kind) return wrapping;
  const Offset edge = std::min(token.range().size(), kLongestTokenEdge);
  const TokenEdges edges{snapshot.text.slice({token.start, token.start + edge}),
                         snapshot.text.slice({token.end - edge, token.end})};
  if (grammar.tokens[token.kind].enclosure) {
    unwrap_enclosure(snapshot, token, edges, wrapping);
  } else {
    const std::vector<NameToken>& named = grammar.names.tokens;
    unwrap_quotes(token.kind < named.size() ? &named[token.kind] : nullptr, token.range().size(),
                  edges, wrapping);
    try_pattern(snapshot, token, edges, wrapping);
    unwrap_triple_quotes(token.range().size(), edges, wrapping);
    if (wrapping.escape.empty()) try_pattern(snapshot, token, edges, wrapping);
  }
  return wrapping;
}

std::vector<Run> runs_of(const Text& text, Range range, const Wrapping& wrapping) {
  if (wrapping.is_plain()) return {{Run::Kind::kKept, range.size(), range.size()}};
  const std::string bytes = text.slice(range);
  std::vector<Run> runs;
  bool starts_line = range.start == 0 || is_line_end(text.piece_at(range.start - 1).front());
  for (std::string_view rest = bytes; !rest.empty();) {
    const auto margin =
        static_cast<Offset>(starts_line ? margin_size_of(rest, wrapping.margin) : 0);
    if (margin > 0) {
      runs.push_back({Run::Kind::kMargin, margin, 0});
    } else if (!wrapping.escape.empty() && rest.starts_with(wrapping.escape)) {
      runs.push_back(escape_run(rest, wrapping));
    } else {
      Offset size = 1;
      while (size < rest.size() && !is_line_end(rest[size - 1]) &&
             (wrapping.escape.empty() || rest[size] != wrapping.escape.front())) {
        ++size;
      }
      runs.push_back({Run::Kind::kKept, size, size});
    }
    starts_line = is_line_end(rest[runs.back().host - 1]);
    rest.remove_prefix(runs.back().host);
  }
  return runs;
}

}  // namespace inkling
