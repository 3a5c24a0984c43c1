#include "core/embed/wrapping.h"

#include <algorithm>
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
constexpr std::size_t kLongestQuotePrefix = 2;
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
  if (at > kLongestQuotePrefix || at != edges.head.find_first_of("\"'`")) return;
  const std::string triple(3, edges.head[at]);
  if (edges.head.compare(at, 3, triple) == 0 && take(at + 3, triple)) return;
  take(at + 1, triple.substr(2));
}

// A pattern does not say what its escape is, so the rule is tried on a few texts.
void try_pattern(const Snapshot& snapshot, const Token& token, const TokenEdges& edges,
                 Wrapping& wrapping) {
  const auto holds = [&](const std::string& content) {
    const std::string text = edges.head.substr(0, wrapping.opener_size) + content + wrapping.close;
    const Match match = match_in_place_of(snapshot, token, text);
    return match.winner == token.kind && match.length == text.size();
  };
  if (wrapping.close.empty()) {
    wrapping.holds_line_ends = holds("a\na");
    return;
  }
  if (holds("\\" + wrapping.close + "a")) {
    wrapping.escape = "\\";
  } else if (holds("a" + wrapping.close + wrapping.close + "a")) {
    wrapping.escape = wrapping.close;
  }
  wrapping.holds_line_ends = holds("a\na");
}

// How many bytes at the line's start agree with the margin. A blank agrees with anything.
std::size_t margin_size_of(std::string_view line, std::string_view margin) {
  const auto after = [](Offset column, char byte) {
    return byte == '\t' ? (column / kMarginTabStop + 1) * kMarginTabStop : column + 1;
  };
  std::string columns;
  for (const char byte : margin) columns.resize(after(columns.size(), byte), byte);
  std::size_t size = 0;
  for (Offset column = 0; size < line.size() && column < columns.size(); ++size) {
    if (line[size] != ' ' && line[size] != '\t' && line[size] != columns[column]) break;
    column = after(column, line[size]);
  }
  return size;
}

// What an escape means is known only where it hides itself or the close.
Run escape_run(std::string_view text, const Wrapping& wrapping) {
  const std::string_view hidden = text.substr(wrapping.escape.size());
  const auto size = static_cast<Offset>(wrapping.escape.size());
  if (hidden.starts_with(wrapping.escape)) return {Run::Kind::kEscape, 2 * size, size};
  const Offset character = hidden.empty() ? 0 : decode_utf8(hidden).size;
  const bool is_close = character > 0 && wrapping.close.starts_with(hidden.substr(0, character));
  return {is_close ? Run::Kind::kEscape : Run::Kind::kHole, size + character,
          is_close ? character : 1};
}

}  // namespace

bool Wrapping::takes(std::string_view text) const {
  if ((!holds_line_ends || !margin.empty()) && std::ranges::any_of(text, is_line_end)) return false;
  if (!escape.empty() && text.find(escape) != std::string_view::npos) return false;
  const std::size_t first = close.find_first_not_of(" \t\r\n");
  if (first == std::string::npos) return true;
  const std::string_view core(&close[first], close.find_last_not_of(" \t\r\n") + 1 - first);
  return text.find(core) == std::string_view::npos && !text.ends_with(core.front());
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
