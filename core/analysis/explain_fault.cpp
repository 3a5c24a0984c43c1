#include "core/analysis/explain_fault.h"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/analysis/candidates.h"
#include "core/analysis/explain_error.h"
#include "core/analysis/token_lookup.h"
#include "core/text/invisible.h"
#include "core/text/position.h"
#include "core/text/quote.h"
#include "core/tokenizer/describe_fault.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/mode_exits.h"

namespace inkling {
namespace {

// What other languages and word processors put around text.
constexpr std::pair<std::string_view, std::string_view> kQuotePairs[] = {
    {"'", "'"}, {"\"", "\""}, {"`", "`"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};

// Text between quotes that the language does not have.
std::optional<Problem> explain_foreign_quotes(const Snapshot& snapshot, const Token& token) {
  const Grammar& grammar = snapshot.language.grammar();
  if (grammar.editor.quotes.empty()) return std::nullopt;
  const Offset line_end = line_range(snapshot.text, line_of(snapshot.text, token.start)).end;
  const std::string line = snapshot.text.slice(
      {token.start, std::clamp(line_end, token.start, token.start + kDescribedBytes)});
  for (const auto& [open, close] : kQuotePairs) {
    const std::size_t closer = line.starts_with(open) ? line.find(close, open.size()) : line.npos;
    if (closer == line.npos) continue;
    const Range range{token.start, token.start + static_cast<Offset>(closer + close.size())};
    const std::optional<std::uint32_t> last = token_holding(snapshot.tokens, range.end - 1);
    if (!last || snapshot.tokens.at(*last).fault != Fault::kUnknown) break;
    const std::string inside = line.substr(open.size(), closer - open.size());
    for (const std::string& quote : grammar.editor.quotes) {
      std::string string = quote;
      string.append(inside).append(quote);
      const Match match = match_in_place_of(snapshot, token, string);
      const TokenRule* rule = snapshot.language.lexicon().rule_of(match.winner);
      if (match.length != string.size() || rule == nullptr || !rule->error.empty()) continue;
      Problem problem{range, "unexpected character " + in_quotes(open)};
      suggest({std::move(string)}, problem);
      return problem;
    }
  }
  return std::nullopt;
}

// The end of the invalid tokens that touch this one, and each other. One that shows nothing keeps
// its own error, which names it.
Offset end_of_wreckage(const Snapshot& snapshot, std::uint32_t index) {
  const Token first = snapshot.tokens.at(index);
  Offset end = first.end;
  while (++index < snapshot.tokens.size() && end - first.start < kDescribedBytes) {
    const Token next = snapshot.tokens.at(index);
    if (next.start != end || next.range().empty()) break;
    const std::string text = described_text(snapshot, next);
    const bool is_wreckage = next.fault == Fault::kUnknown || next.fault == Fault::kStranded ||
                             is_near_miss(snapshot.language.grammar(), next, text);
    if (!is_wreckage || is_invisible_at(text, 0) || is_line_end(text.front())) break;
    end = next.end;
  }
  return end;
}

Problem explain_near_miss(const Snapshot& snapshot, std::uint32_t index) {
  Token whole = snapshot.tokens.at(index);
  whole.end = end_of_wreckage(snapshot, index);
  const std::string text = described_text(snapshot, whole);
  const bool could_stand = !narrow(snapshot, {whole.kind}, index).empty();
  return {whole.range(), could_stand
                             ? describe_near_miss(snapshot.language.grammar(), whole.kind, text)
                             : "unexpected " + in_quotes(text)};
}

void complete_stranded(const Snapshot& snapshot, std::uint32_t index, Problem& problem) {
  const Token token = snapshot.tokens.at(index);
  const std::optional<Mark> mark = mark_of_prefix(snapshot, index, token.end);
  if (!mark) return;
  problem.fixes = spell(snapshot.language.grammar(), narrow_to_fixes(snapshot, *mark));
  if (problem.fixes.empty()) {
    problem.message = "unexpected " + in_quotes(described_text(snapshot, token));
  }
}

// For an `OPEN ... CLOSE` token that runs to the end of input.
void name_closer(const Snapshot& snapshot, const Token& token, Problem& problem) {
  const std::string text = described_text(snapshot, token);
  const Match opener = match_in_place_of(snapshot, token, text);
  if (opener.winner != token.kind) return;
  const std::optional<std::string> closer = describe_enclosure_close(
      snapshot.language.lexicon(), token.kind, std::string_view(text).substr(0, opener.length));
  if (closer) problem.message += ": expected " + *closer;
}

}  // namespace

Problem explain_fault(const Snapshot& snapshot, std::uint32_t index) {
  const Grammar& grammar = snapshot.language.grammar();
  const Token token = snapshot.tokens.at(index);
  const std::string text = described_text(snapshot, token);
  if (is_near_miss(grammar, token, text)) return explain_near_miss(snapshot, index);

  Problem problem{token.range(), describe_fault(snapshot.language.lexicon(), token, text)};
  if (token.fault == Fault::kUnknown) {
    if (std::optional<Problem> quoted = explain_foreign_quotes(snapshot, token)) return *quoted;
    suggest(keywords_meant(snapshot, index), problem);
  } else if (token.fault == Fault::kStranded) {
    complete_stranded(snapshot, index, problem);
  } else if (token.fault == Fault::kUnterminated && grammar.tokens[token.kind].enclosure) {
    name_closer(snapshot, token, problem);
  }
  return problem;
}

}  // namespace inkling
