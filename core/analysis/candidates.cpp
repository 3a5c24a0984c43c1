#include "core/analysis/candidates.h"

#include <algorithm>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "core/parser/parser.h"

namespace inkling {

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

std::optional<Mark> mark_over(const Snapshot& snapshot, std::uint32_t index) {
  for (const std::optional<Mark>* mark : {&snapshot.caret_mark, &snapshot.end_mark}) {
    if (*mark && (*mark)->first_token <= index && index < (*mark)->last_token) return *mark;
  }
  const Token token = snapshot.tokens.at(index);
  if (token.fault != Fault::kStranded) return std::nullopt;
  return mark_of_prefix(snapshot, index, token.end);
}

std::vector<KindId> narrow(const Snapshot& snapshot, std::vector<KindId> specials,
                           std::uint32_t index) {
  if (snapshot.parser == nullptr) return specials;
  const auto expected = snapshot.parser->expected_at(StoredKinds(snapshot.tokens),
                                                     snapshot.tokens.syntax_index(index));
  if (!expected) return specials;
  const Grammar& grammar = snapshot.language.grammar();
  std::erase_if(specials, [&](KindId kind) {
    // What the parser never sees can stand anywhere.
    return grammar.tokens[kind].channel == Channel::kSyntax &&
           !std::ranges::binary_search(*expected, kind);
  });
  return specials;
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

}  // namespace inkling
