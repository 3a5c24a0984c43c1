// What specials are besides tokens: names, with %soft; brackets; and the only cuts, with %segments.
#include <map>
#include <string_view>
#include <utility>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSoftMatchSteps = 10'000'000;

// The rules of a mode that a %soft special could be read as.
std::vector<KindId> name_rules(const Grammar& grammar, ModeId mode) {
  std::vector<KindId> kinds = grammar.modes[mode].rules;
  std::erase_if(kinds, [&](KindId kind) {
    const TokenRule& rule = grammar.tokens[kind];
    return rule.special || rule.enclosure || rule.channel != Channel::kSyntax ||
           !rule.error.empty();
  });
  return kinds;
}

}  // namespace

void settle_soft_specials(Draft& draft) {
  std::size_t steps_left = kMaxSoftMatchSteps;
  std::map<ModeId, std::vector<KindId>> names;
  for (std::size_t kind = kFirstDeclaredKind; kind < draft.tokens.size(); ++kind) {
    const TokenOrigin& origin = draft.tokens.origin(kind);
    std::optional<Special>& special = draft.tokens.rule(kind).special;
    if (!origin.soft || !special) continue;
    if (!names.contains(origin.mode)) names[origin.mode] = name_rules(draft.grammar, origin.mode);
    special->soft_as = draft.grammar.segment_word_kind;
    for (const KindId name : names[origin.mode]) {
      if (special->soft_as || steps_left == 0) break;
      if (matches_word(draft.tokens.rule(name).pattern, special->text, draft.grammar.tokens,
                       steps_left))
        special->soft_as = name;
    }
    if (!special->soft_as && draft.reading.has_every_rule()) {
      draft.reading.warning(*origin.soft, "%soft has no effect on " + in_quotes(special->text) +
                                              ": no token in use, such as NAME, matches it");
    }
  }
}

void settle_brackets(Draft& draft) {
  const Declarations& declared = draft.declared;
  std::map<std::string_view, std::size_t> by_opener;
  for (const auto& [open, close] :
       declared.brackets.empty() ? declared.likely_brackets : declared.brackets) {
    BracketPair pair{open.text, close.text, draft.tokens.specials_like(open),
                     draft.tokens.specials_like(close)};
    if (pair.open_kinds.empty() || pair.close_kinds.empty()) continue;
    const auto [first, is_new] = by_opener.try_emplace(open.text, draft.grammar.brackets.size());
    if (is_new) {
      draft.grammar.brackets.push_back(std::move(pair));
    } else if (const std::string& closer = draft.grammar.brackets[first->second].close;
               closer != close.text) {
      draft.reading.error(close.place,
                          in_quotes(open.text) + " is already closed by " + in_quotes(closer));
    }
  }
  for (const Literal& opener : declared.newline_brackets) {
    if (const auto found = by_opener.find(opener.text); found != by_opener.end()) {
      draft.grammar.brackets[found->second].keeps_newlines = true;
    } else if (draft.reading.has_every_rule()) {
      draft.reading.error(opener.place, in_quotes(opener.text) + " is not an opener in %brackets");
    }
  }
}

void warn_of_rules_beside_segments(Draft& draft) {
  if (!draft.declared.segments) return;
  for (std::size_t kind = kFirstDeclaredKind; kind < draft.tokens.size(); ++kind) {
    const TokenRule& rule = draft.tokens.rule(kind);
    const bool is_plain = rule.mode_changes.empty() && draft.tokens.origin(kind).conditions.empty();
    if (rule.implicit || (rule.special && is_plain)) continue;
    draft.reading.warning(rule.place, "%segments splits text at specials alone, so " +
                                          in_quotes(rule.name) + " is not used as written");
  }
}

}  // namespace inkling
