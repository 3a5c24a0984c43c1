#include "core/analysis/candidates.h"

#include <algorithm>
#include <iterator>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "core/analysis/conditions.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/parser/stored_kinds.h"
#include "core/parser/tables/syntax_tables.h"

namespace inkling {
namespace {

// Each try asks the parser.
constexpr std::size_t kMaxFixesTried = 8;

// A line whose first token fits nothing may well follow one that lacks its `;` or `)`.
bool may_lack_an_ending(const Snapshot& snapshot, std::uint32_t token,
                        const std::vector<KindId>& expected) {
  return starts_a_line(snapshot, token) &&
         !std::ranges::binary_search(expected, syntax_token(snapshot.tokens, token).kind);
}

std::optional<Spacing> spacing_at(const Snapshot& snapshot, std::uint32_t token,
                                  std::optional<Offset> offset) {
  if (!offset || token == 0) return std::nullopt;
  return spacing_after(snapshot.text, syntax_token(snapshot.tokens, token - 1), *offset);
}

}  // namespace

std::optional<Mark> mark_of_prefix(const Snapshot& snapshot, std::uint32_t index, Offset end) {
  constexpr Offset kLongestPrefix = 4096;
  const Token token = snapshot.tokens.at(index);
  const Range typed{token.start, end};
  if (typed.empty() || typed.size() > kLongestPrefix) return std::nullopt;
  std::vector<KindId> candidates =
      find_candidates(snapshot.language.lexicon(), token.mode, snapshot.text.slice(typed));
  if (candidates.empty()) return std::nullopt;
  return Mark{typed, index, index + 1, std::move(candidates)};
}

std::optional<Mark> longest_prefix_from(const Snapshot& snapshot, std::uint32_t index) {
  std::optional<Mark> longest;
  for (std::uint32_t last = index; last < snapshot.tokens.size(); ++last) {
    const Token token = snapshot.tokens.at(last);
    if (is_layout_kind(token.kind)) break;
    std::optional<Mark> longer = mark_of_prefix(snapshot, index, token.end);
    if (!longer) break;
    longer->last_token = last + 1;
    longest = std::move(longer);
  }
  return longest;
}

std::optional<Mark> fitting_phrase(const Snapshot& snapshot, Offset offset) {
  std::optional<Mark> phrase =
      phrase_at_caret(snapshot.language.lexicon(), snapshot.text, snapshot.tokens, offset);
  if (!phrase) return std::nullopt;
  phrase->candidates = narrow(snapshot, *phrase);
  return phrase->candidates.empty() ? std::nullopt : phrase;
}

std::optional<Mark> being_typed(const Snapshot& snapshot) {
  std::optional<Mark> phrase =
      snapshot.caret ? fitting_phrase(snapshot, *snapshot.caret) : std::nullopt;
  if (!phrase) return snapshot.caret_mark;
  const bool is_one_special = phrase->last_token == phrase->first_token + 1;
  return is_one_special && special_fits(snapshot, phrase->first_token) ? std::nullopt : phrase;
}

bool special_fits(const Snapshot& snapshot, std::uint32_t index) {
  const KindId kind = snapshot.tokens.at(index).kind;
  std::vector<KindId> readings = {kind};
  const std::optional<Special>& special = snapshot.language.grammar().tokens[kind].special;
  if (special && special->soft_as) readings.push_back(*special->soft_as);
  return !narrow(snapshot, std::move(readings), index).empty();
}

std::optional<Mark> mark_over(const Snapshot& snapshot, std::uint32_t index) {
  for (const std::optional<Mark>* mark : {&snapshot.caret_mark, &snapshot.end_mark}) {
    if (*mark && (*mark)->first_token <= index && index < (*mark)->last_token) return *mark;
  }
  const Token token = snapshot.tokens.at(index);
  if (token.fault != Fault::kStranded) return std::nullopt;
  return mark_of_prefix(snapshot, index, token.end);
}

std::optional<std::vector<KindId>> expected_kinds(const Snapshot& snapshot, std::uint32_t index,
                                                  const std::vector<KindId>& before,
                                                  std::optional<Offset> offset) {
  if (snapshot.parser == nullptr) return std::nullopt;
  const std::uint32_t token = snapshot.tokens.syntax_index(index);
  return snapshot.parser->expected_at(StoredKinds(snapshot.tokens, snapshot.text), token, before,
                                      spacing_at(snapshot, token, offset));
}

std::vector<KindId> narrow(const Snapshot& snapshot, std::vector<KindId> kinds, std::uint32_t index,
                           const std::vector<KindId>& before, std::optional<Offset> offset) {
  drop_failing_conditions(snapshot, index, kinds);
  const auto expected = expected_kinds(snapshot, index, before, offset);
  if (!expected) return kinds;

  std::vector<KindId> fitting;
  const auto keep = [&](const std::vector<KindId>& allowed) {
    const auto fits = [&](KindId kind) {
      // What the parser never sees can stand anywhere.
      return snapshot.language.grammar().tokens[kind].channel != Channel::kSyntax ||
             std::ranges::binary_search(allowed, kind);
    };
    std::ranges::copy_if(kinds, std::back_inserter(fitting), fits);
    std::erase_if(kinds, fits);
  };
  keep(*expected);
  const std::uint32_t token = snapshot.tokens.syntax_index(index);
  if (before.empty() && spacing_at(snapshot, token, offset).value_or(kLineBreak) == kLineBreak &&
      may_lack_an_ending(snapshot, token, *expected)) {
    for (const KindId kind : *expected) {
      if (!snapshot.language.syntax()->ends_item(kind)) continue;
      if (const auto after = expected_kinds(snapshot, index, {kind})) keep(*after);
    }
  }
  return fitting;
}

std::vector<KindId> narrow_to_fixes(const Snapshot& snapshot, const Mark& mark) {
  std::vector<KindId> kinds = narrow(snapshot, mark);
  const std::uint32_t after = syntax_range_of(snapshot.tokens, mark).end;
  if (snapshot.parser == nullptr || after == snapshot.tokens.syntax_size() ||
      ends_a_line(snapshot, after)) {
    return kinds;
  }
  const std::vector<TokenRule>& rules = snapshot.language.grammar().tokens;
  const Token next = syntax_token(snapshot.tokens, after);
  if (!next.is_valid() || kinds.size() > kMaxFixesTried) return kinds;
  std::erase_if(kinds, [&](KindId kind) {
    // After a change of mode, the next token would be another.
    if (rules[kind].channel != Channel::kSyntax || !rules[kind].mode_changes.empty()) return false;
    const auto expected = expected_kinds(snapshot, mark.first_token, {kind});
    // Nothing can follow one that fits only after a lost ending.
    if (!expected || expected->empty()) return false;
    const std::optional<Special>& special = rules[next.kind].special;
    return !std::ranges::binary_search(*expected, next.kind) &&
           !(special && special->soft_as &&
             std::ranges::binary_search(*expected, *special->soft_as));
  });
  return kinds;
}

std::vector<std::string> spell(const Grammar& grammar, const std::vector<KindId>& specials) {
  std::vector<std::string> texts;
  std::unordered_set<std::string_view> seen;
  for (const KindId kind : specials) {
    const std::string& text = grammar.tokens[kind].special->text;
    if (seen.insert(text).second) texts.push_back(text);
  }
  return texts;
}

std::vector<std::string> keywords_meant(const Snapshot& snapshot, std::uint32_t index) {
  const Grammar& grammar = snapshot.language.grammar();
  const Token token = snapshot.tokens.at(index);
  // A single letter is near too many keywords to suggest one by its spelling alone.
  if (snapshot.parser == nullptr || grammar.tokens[token.kind].special ||
      token.range().size() < 2) {
    return {};
  }
  std::vector<KindId> near =
      snapshot.language.syntax()->keywords().near(described_text(snapshot, token));
  return near.empty() ? std::vector<std::string>()
                      : spell(grammar, narrow(snapshot, std::move(near), index));
}

}  // namespace inkling
