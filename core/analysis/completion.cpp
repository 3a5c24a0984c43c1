#include "core/analysis/completion.h"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "core/analysis/block_edges.h"
#include "core/analysis/candidates.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/tables/syntax_tables.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

// A special's own `///` text, or else that of the only syntax rule that uses it.
std::string documentation_of_special(const Language& language, KindId kind) {
  const Grammar& grammar = language.grammar();
  const std::string& own = grammar.tokens[kind].documentation;
  if (!own.empty() || !language.syntax()) return own;
  std::optional<RuleId> user;
  for (const SyntaxStateId id : language.syntax()->matchers(kind)) {
    const SyntaxState& match = language.syntax()->state(id);
    if (language.syntax()->set(match).negated) continue;
    if (user && user != match.rule) return {};
    user = match.rule;
  }
  return user && *user < grammar.rules.size() ? grammar.rules[*user].documentation : std::string();
}

std::vector<Completion> completions_of(const Language& language, Range typed,
                                       const std::vector<KindId>& specials) {
  std::vector<Completion> completions;
  std::unordered_set<std::string_view> seen;
  for (const KindId kind : specials) {
    const TokenRule& rule = language.grammar().tokens[kind];
    if (!seen.insert(rule.special->text).second) continue;
    completions.push_back(
        {typed, rule.special->text, rule.token_class, documentation_of_special(language, kind)});
  }
  return completions;
}

bool holds_prose(const Grammar& grammar, const Token& token) {
  const TokenRule& rule = grammar.tokens[token.kind];
  const ClassType type = rule.token_class.type;
  return !rule.special &&
         (type == ClassType::kComment || type == ClassType::kString || type == ClassType::kRegexp);
}

bool follows_word_character(const Text& text, Offset offset) {
  const std::string before = text.slice({offset - std::min<Offset>(offset, 4), offset});
  return word_characters().contains(
      decode_utf8(before, previous_character(before, before.size())).code_point);
}

// The mode after the last token. Tokens do not keep the stack of modes, so a pop is traced back to
// its push, as long as that is near.
ModeId mode_at_end(const Grammar& grammar, const TokenStore& store) {
  constexpr std::uint32_t kFurthestPush = 4096;
  std::vector<Token> tokens;
  store.read(store.size() - std::min(store.size(), kFurthestPush), store.size(), tokens);
  ModeId mode = 0;
  std::vector<ModeId> stack;
  for (const Token& token : tokens) {
    if (is_layout_kind(token.kind)) continue;
    mode = token.mode;
    if (!token.is_valid()) continue;
    for (const ModeChange& change : grammar.tokens[token.kind].mode_changes) {
      if (change.op == ModeChange::Op::kPush) stack.push_back(mode);
      if (change.op != ModeChange::Op::kPop) {
        mode = change.mode;
      } else if (!stack.empty()) {
        mode = stack.back();
        stack.pop_back();
      }
    }
  }
  return mode;
}

// The mode in which a token before the one at `index` would be scanned.
ModeId mode_before(const Grammar& grammar, const TokenStore& tokens, std::uint32_t index) {
  if (grammar.modes.size() == 1) return 0;
  for (; index < tokens.size(); ++index) {
    if (const Token token = tokens.at(index); !is_layout_kind(token.kind)) return token.mode;
  }
  return mode_at_end(grammar, tokens);
}

// The specials that can start at `offset`, which is between tokens.
std::vector<KindId> specials_at(const Snapshot& snapshot, Offset offset) {
  const Grammar& grammar = snapshot.language.grammar();
  const TokenStore& tokens = snapshot.tokens;
  std::uint32_t index = tokens.index_after(offset);
  while (index > 0 && tokens.at(index - 1).start >= offset) --index;

  std::vector<KindId> specials = grammar.modes[mode_before(grammar, tokens, index)].rules;
  std::erase_if(specials, [&](KindId kind) {
    const TokenRule& rule = grammar.tokens[kind];
    return !rule.special || !rule.error.empty() || rule.channel == Channel::kDropped;
  });
  std::vector<KindId> edges = block_edges_at(snapshot, offset, index);
  std::vector<KindId> fitting = narrow(snapshot, specials, index, edges);
  if (!fitting.empty() || grammar.layout != Layout::kIndent) return fitting;

  // Nothing fits at this depth, or an earlier mistake has put the parser at another.
  while (fitting.empty() && !edges.empty()) {
    edges.pop_back();
    fitting = narrow(snapshot, specials, index, edges);
  }
  return fitting.empty() ? narrow(snapshot, std::move(specials), index, {kIndentKind}) : fitting;
}

std::vector<Completion> completions_of_last_token(const Snapshot& snapshot, Offset offset) {
  const Language& language = snapshot.language;
  if (const auto mark = mark_at_caret(language.lexicon(), snapshot.text, snapshot.tokens, offset)) {
    return completions_of(language, mark->range, narrow(snapshot, *mark));
  }
  if (const auto index = offset == 0 ? std::nullopt : token_holding(snapshot.tokens, offset - 1)) {
    const Token token = snapshot.tokens.at(*index);
    if (holds_prose(language.grammar(), token)) return {};
    const bool is_in_word = follows_word_character(snapshot.text, offset);
    // There is no mark inside a token or after a complete special, yet either can be continued.
    if (const auto mark = mark_of_prefix(snapshot, *index, offset)) {
      std::vector<KindId> specials = narrow(snapshot, *mark);
      // Editors preselect the first item, which must not replace a finished keyword.
      if (!specials.empty() && offset == token.end &&
          language.grammar().tokens[token.kind].special && special_fits(snapshot, *index)) {
        specials.insert(specials.begin(), token.kind);
      }
      if (!specials.empty()) return completions_of(language, mark->range, specials);
    }
    if (is_in_word || offset < token.end) return {};
  }
  return completions_of(language, {offset, offset}, specials_at(snapshot, offset));
}

}  // namespace

std::vector<Completion> find_completions(const Snapshot& snapshot, Offset offset) {
  offset = std::min(offset, snapshot.text.size());
  const std::optional<Mark> phrase = fitting_phrase(snapshot, offset);
  if (!phrase || snapshot.tokens.at(phrase->first_token).end == offset) {
    return completions_of_last_token(snapshot, offset);
  }
  std::vector<Completion> completions =
      completions_of(snapshot.language, phrase->range, phrase->candidates);
  if (special_fits(snapshot, phrase->first_token)) {
    std::ranges::move(completions_of_last_token(snapshot, offset), std::back_inserter(completions));
  }
  return completions;
}

}  // namespace inkling
