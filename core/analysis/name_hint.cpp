#include "core/analysis/name_hint.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "core/analysis/name_lookup.h"
#include "core/analysis/token_lookup.h"
#include "core/analysis/visible_names.h"

namespace inkling {
namespace {

constexpr std::size_t kMostHintedNames = 20;
// A spelling that is more common than this is taken for a finished name.
constexpr std::size_t kMostNamesakes = 1000;

// A free name has no definition. It means something once it stands in a second place.
bool stands_elsewhere(const Snapshot& snapshot, Spot name) {
  const NameIndex& index = *snapshot.names;
  const EventList& events = index.events();
  const NameId key = index.table().key(events[name].name);
  std::size_t namesakes = 0;
  for (const EventList::ChunkId id : events.chunks_with_name(key)) {
    const std::uint32_t chunk = events.index_of(id);
    for (Spot at = spot_at(chunk); at != spot_at(chunk + 1); at = events.next(at)) {
      if (at == name || !is_written_name(events[at]) || events[at].name != events[name].name) {
        continue;
      }
      if (++namesakes > kMostNamesakes) return true;
      if (is_free_name(snapshot, at, index.resolver().meaning_of(at))) return true;
    }
  }
  return false;
}

bool means_nothing_yet(const Snapshot& snapshot, Spot name) {
  const NameIndex& index = *snapshot.names;
  const Meaning meaning = index.resolver().meaning_of(name);
  if (meaning.is != Meaning::Is::kUnknown) return false;
  if (!is_free_name(snapshot, name, meaning)) return true;
  return !index.near().marks_of(name).has(MarkId::kDefinesFree) &&
         !stands_elsewhere(snapshot, name);
}

bool kind_ignores_case(const NameRules& rules, const std::string& kind) {
  return std::ranges::find(rules.kinds, kind, &NameKind::name)->ignores_case;
}

}  // namespace

std::optional<NameHint> find_name_hint(const Snapshot& snapshot) {
  if (snapshot.names == nullptr || !snapshot.caret) return std::nullopt;
  const Offset caret = *snapshot.caret;
  const std::optional<std::uint32_t> index = token_holding(snapshot.tokens, caret - 1);
  if (!index) return std::nullopt;
  const Token token = snapshot.tokens.at(*index);
  const NameRules& rules = snapshot.language.grammar().names;
  if (token.trivia || !rules.tokens[token.kind].is_name) return std::nullopt;

  // In text that the parser skipped, only the tokens before it say what it is.
  const Spot name = name_at_token(snapshot, snapshot.tokens.syntax_index(*index));
  const bool is_read = name != kNoSpot;
  if ((is_read ? range_of_name(snapshot, name).end : token.end) != caret) return std::nullopt;
  if (is_read && !means_nothing_yet(snapshot, name)) return std::nullopt;
  VisibleNames visible = find_visible_names(snapshot, caret, kMostHintedNames);
  if (visible.typed.empty() || (!is_read && visible.expects_other_name)) return std::nullopt;

  const std::string typed = snapshot.text.slice(visible.typed);
  NameHint hint{.token = token.range(), .typed = visible.typed};
  const NameSpeller speller(snapshot, visible.typed);
  for (VisibleName& candidate : visible.names) {
    if (!candidate.text.starts_with(typed) && !kind_ignores_case(rules, candidate.kind)) continue;
    if (candidate.text.size() == typed.size()) return std::nullopt;
    if (hint.candidates.empty()) hint.token_class = candidate.token_class;
    hint.candidates.push_back(speller.spell(std::move(candidate.text)));
  }
  return hint.candidates.empty() ? std::nullopt : std::optional(std::move(hint));
}

}  // namespace inkling
