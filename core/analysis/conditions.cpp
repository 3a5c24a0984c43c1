#include "core/analysis/conditions.h"

#include <algorithm>

#include "core/tokenizer/lexicon.h"
#include "core/tokenizer/surroundings.h"

namespace inkling {
namespace {

// How many tokens are read again to find the innermost bracket.
constexpr std::uint32_t kTokensToInnermostBracket = 8192;

// After the first `end` syntax tokens.
Surroundings surroundings_after(const Snapshot& snapshot, std::uint32_t end) {
  std::vector<KindId> before(std::min(end, kTokensToInnermostBracket));
  snapshot.tokens.read_kinds(end - static_cast<std::uint32_t>(before.size()), before);
  Surroundings surroundings(snapshot.language.lexicon().situations());
  for (const KindId kind : before) {
    if (kind != kIndentKind && kind != kDedentKind) surroundings.follow(kind);
  }
  return surroundings;
}

}  // namespace

Situation situation_before(const Snapshot& snapshot, std::uint32_t index) {
  if (!snapshot.language.lexicon().situations().matter()) return {};
  return surroundings_after(snapshot, snapshot.tokens.syntax_index(index)).situation();
}

void drop_failing_conditions(const Snapshot& snapshot, std::uint32_t index,
                             std::vector<KindId>& kinds) {
  const std::vector<TokenRule>& rules = snapshot.language.grammar().tokens;
  if (std::ranges::all_of(kinds, [&](KindId kind) { return rules[kind].conditions.empty(); }))
    return;

  const Situations& situations = snapshot.language.lexicon().situations();
  const std::uint32_t end = snapshot.tokens.syntax_index(index);
  const Surroundings surroundings = surroundings_after(snapshot, end);
  const bool knows_bracket = end <= kTokensToInnermostBracket || surroundings.is_in_brackets();
  std::erase_if(kinds, [&](KindId kind) {
    Situation situation = surroundings.situation();
    if (knows_bracket) return !situations.allows(rules[kind], situation);
    for (; situation.inside < situations.inside_count(); ++situation.inside) {
      if (situations.allows(rules[kind], situation)) return false;
    }
    return true;
  });
}

}  // namespace inkling
