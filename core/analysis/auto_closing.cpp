#include "core/analysis/auto_closing.h"

#include <algorithm>
#include <cstdint>
#include <string>

#include "core/analysis/brackets.h"
#include "core/analysis/token_lookup.h"

namespace inkling {
namespace {

// Such as the `r##` of `r##"`.
constexpr Offset kLongestQuotePrefix = 16;
constexpr std::uint32_t kTokensSearchedForPop = 16'384;

int modes_pushed_by(const Grammar& grammar, const Token& token) {
  const std::vector<ModeChange>& changes = grammar.tokens[token.kind].mode_changes;
  return static_cast<int>(std::ranges::count(changes, ModeChange::Op::kPush, &ModeChange::op) -
                          std::ranges::count(changes, ModeChange::Op::kPop, &ModeChange::op));
}

// For a string that is written with a mode.
bool pushes_mode_that_lasts(const Snapshot& snapshot, std::uint32_t index, Offset end) {
  std::vector<Token> tokens;
  snapshot.tokens.read(
      index, std::min(snapshot.tokens.index_after(end), index + kTokensSearchedForPop), tokens);
  int depth = 0;
  for (const Token& token : tokens) {
    depth += modes_pushed_by(snapshot.language.grammar(), token);
    if (depth <= 0) break;
  }
  return depth > 0;
}

// For a string that is one token: whether the character is the quote that it starts with.
bool starts_token_that_lasts(const Snapshot& snapshot, const Token& token, Offset opener,
                             Offset end) {
  const Grammar& grammar = snapshot.language.grammar();
  const bool is_prose = grammar.modes[token.mode].text == token.kind ||
                        grammar.tokens[token.kind].token_class.type == ClassType::kComment;
  if (is_prose || opener - token.start > kLongestQuotePrefix) return false;
  const std::string start = snapshot.text.slice({token.start, opener + 1});
  if (std::min(start.find_first_of("\"'`"), start.find(start.back())) + 1 < start.size()) {
    return false;
  }
  return token.end > end || (!token.is_valid() && token.end == end);
}

}  // namespace

std::vector<bool> find_still_open(const Snapshot& snapshot, const std::vector<Offset>& openers,
                                  Offset end) {
  if (openers.empty()) return {};
  const std::vector<BracketSpan> brackets = find_brackets_near(snapshot, end);
  const auto is_still_open = [&](Offset opener) {
    const auto index = token_holding(snapshot.tokens, opener);
    if (!index) return false;
    const Token token = snapshot.tokens.at(*index);
    const auto bracket = std::ranges::find(brackets, token.range(), &BracketSpan::opener);
    if (bracket != brackets.end()) return bracket->is_open_at(end);
    return pushes_mode_that_lasts(snapshot, *index, end) ||
           starts_token_that_lasts(snapshot, token, opener, end);
  };
  std::vector<bool> answers(openers.size());
  std::transform(openers.begin(), openers.end(), answers.begin(), is_still_open);
  return answers;
}

}  // namespace inkling
