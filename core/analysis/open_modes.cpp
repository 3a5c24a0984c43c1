#include "core/analysis/open_modes.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <ranges>
#include <span>
#include <string>

#include "core/analysis/closer_demand.h"
#include "core/analysis/token_lookup.h"
#include "core/text/quote.h"
#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/mode_exits.h"

namespace inkling {
namespace {

// How far back an opener is looked for. This bounds what the search adds to a keystroke.
constexpr std::uint32_t kMaxTokensToOpener = 20'000;
// What stands this near to the opener is being typed, and completion there needs good repairs.
constexpr std::uint32_t kTokensTakenAsMeant = 64;

struct OpenMode {
  std::uint32_t opener = 0;
  ModeId mode = 0;
};

std::span<const ModeChange> changes_made_by(const Snapshot& snapshot, const Token& token) {
  const Lexicon& lexicon = snapshot.language.lexicon();
  if (token.fault == Fault::kStranded) {
    return changes_of_half_typed(lexicon, token.mode, snapshot.text.slice(token.range()));
  }
  const bool has_matched = token.is_valid() || token.fault == Fault::kDeclared;
  if (!has_matched || token.kind >= lexicon.grammar().tokens.size()) return {};
  return lexicon.grammar().tokens[token.kind].mode_changes;
}

// As in a string's holes. If not, text in the first mode has no opener.
bool reenters_first_mode(const Grammar& grammar) {
  return std::any_of(grammar.modes.begin() + 1, grammar.modes.end(), [&](const Mode& mode) {
    return std::ranges::any_of(mode.rules, [&](KindId kind) {
      return std::ranges::any_of(grammar.tokens[kind].mode_changes, [](ModeChange change) {
        return change.op == ModeChange::Op::kPush && change.mode == 0;
      });
    });
  });
}

// Undoes mode changes back from the token `end`, to the push that entered the mode in force there.
// Nothing if there is none, or if a change was made by text that gives no token.
std::optional<OpenMode> find_open_mode(const Snapshot& snapshot, std::uint32_t end,
                                       bool may_be_first) {
  // What each pop that has been passed waits for: any push, or one that changes the mode.
  enum class Wanted : std::uint8_t { kPush, kEntry };
  std::vector<Wanted> wanted;
  std::optional<ModeId> mode;
  for (std::uint32_t index = end; index > 0 && end - index < kMaxTokensToOpener;) {
    const Token token = snapshot.tokens.at(--index);
    if (token.fault == Fault::kModeLeftOpen) wanted.push_back(Wanted::kEntry);
    if (token.range().empty() && is_layout_kind(token.kind)) continue;
    const std::span<const ModeChange> changes = changes_made_by(snapshot, token);
    for (const ModeChange change : std::views::reverse(changes)) {
      const bool enters = change.mode != token.mode;
      if (change.op == ModeChange::Op::kPop) {
        wanted.push_back(Wanted::kPush);
      } else if (wanted.empty() && enters) {
        if (mode.value_or(change.mode) != change.mode) return std::nullopt;
        return OpenMode{index, change.mode};
      } else if (!wanted.empty() && change.op == ModeChange::Op::kPush &&
                 (enters || wanted.back() == Wanted::kPush)) {
        wanted.pop_back();
      }
    }
    if (!wanted.empty()) continue;
    if ((token.mode == 0 && !may_be_first) || mode.value_or(token.mode) != token.mode) break;
    mode = token.mode;
  }
  return std::nullopt;
}

// Whether the parser's errors come from the mode being open at the end of input: the rules demand a
// closer, or the mode hides all the rest from them, as a comment's does.
bool needs_closer(const Snapshot& snapshot, OpenMode open) {
  const Grammar& grammar = snapshot.language.grammar();
  const TokenStore& tokens = snapshot.tokens;
  const std::vector<KindId> closers = closers_of(grammar, open.mode);
  const auto gives_no_token = [&](KindId kind) {
    return grammar.tokens[kind].channel == Channel::kDropped;
  };
  if (closers.empty() || std::ranges::any_of(closers, gives_no_token)) return false;
  const Token opener = tokens.at(open.opener);
  if (!opener.trivia) return demands_closer(grammar, opener.kind, closers);
  const SyntaxRange rest = {tokens.syntax_index(open.opener), tokens.syntax_size()};
  return rest.empty() || visible_bytes_of(tokens, rest).empty();
}

void blame_opener(const Snapshot& snapshot, OpenMode open, Offset end,
                  std::vector<Problem>& problems) {
  const Token opener = snapshot.tokens.at(open.opener);
  const auto start_of = [](const Problem& problem) { return problem.range.start; };
  // What the parser misses at the end of input is shown after the last token that it saw.
  const SyntaxRange seen = {0, snapshot.tokens.syntax_index(open.opener)};
  const bool hides_rest = opener.trivia && end == snapshot.text.size() && !seen.empty();
  const Offset start = hides_rest ? visible_bytes_of(snapshot.tokens, seen).end : opener.start;
  const auto first = std::ranges::lower_bound(problems, start, {}, start_of);
  const auto last = std::ranges::upper_bound(problems, end, {}, start_of);
  if (first >= last) return;
  const bool is_half_typed = first->range.start == end && !first->range.empty();
  if (last - first == 1 && (first->range == opener.range() || is_half_typed)) return;

  const std::string text = snapshot.text.slice(opener.range());
  const std::string closers =
      describe_closers(snapshot.language.lexicon(), open.mode, opener.kind, text);
  *first = {opener.range(), in_quotes(text) + " is never closed: expected " + closers};
  if (end < snapshot.text.size()) first->related = {{end, end}, "it is still open here"};
  problems.erase(first + 1, last);
}

}  // namespace

void blame_open_modes(const Snapshot& snapshot, std::vector<Problem>& problems) {
  const TokenStore& tokens = snapshot.tokens;
  if (problems.empty() || snapshot.language.grammar().modes.size() < 2) return;
  const bool may_be_first = reenters_first_mode(snapshot.language.grammar());
  const Offset last_start = problems.back().range.start;
  for (std::uint32_t fault = tokens.next_fault(0); fault < tokens.size();
       fault = tokens.next_fault(fault + 1)) {
    const Token token = tokens.at(fault);
    if (token.start > last_start) break;
    // What looks like half a closer may be part of the text that was misread.
    const bool is_half_closer =
        token.fault == Fault::kStranded && !changes_made_by(snapshot, token).empty();
    if (token.fault != Fault::kModeLeftOpen && !is_half_closer) continue;
    const std::optional<OpenMode> open = find_open_mode(snapshot, fault, may_be_first);
    if (open && open->mode == token.mode) blame_opener(snapshot, *open, token.start, problems);
  }
  if (snapshot.parser == nullptr) return;
  const std::optional<OpenMode> open = find_open_mode(snapshot, tokens.size(), may_be_first);
  if (open && needs_closer(snapshot, *open)) {
    blame_opener(snapshot, *open, snapshot.text.size(), problems);
  }
}

std::uint32_t find_first_misread(const Snapshot& snapshot) {
  const TokenStore& tokens = snapshot.tokens;
  if (snapshot.language.grammar().modes.size() < 2 || tokens.size() == 0) return UINT32_MAX;
  // Each key pays for the search, so it is left out where it would be long and most likely vain.
  const ModeId last = tokens.at(tokens.size() - 1).mode;
  if (last == 0 || closers_of(snapshot.language.grammar(), last).empty()) return UINT32_MAX;
  const std::optional<OpenMode> open = find_open_mode(snapshot, tokens.size(), false);
  if (!open || !needs_closer(snapshot, *open)) return UINT32_MAX;
  return tokens.syntax_index(open->opener) + kTokensTakenAsMeant;
}

}  // namespace inkling
