// Lists the rules that compete in each mode, in the order that breaks ties. With
//
//   WORD: /[a-z]+/   IF: "if"   SIGN: /[+-]/
//   %mode inner : main
//   SIGN: /[+-*]/    HEX: /[0-9a-f]+/
//
// `inner` has IF, its own SIGN, HEX and WORD. Specials come first. Then a mode's own rules come
// before those that it inherits, and replace any of the same name or text.
#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "core/grammar/resolve/draft.h"

namespace inkling {
namespace {

// What it costs to see whether a rule is replaced. A long lineage pays it again and again.
constexpr std::size_t kBytesPerInheritedRule = 128;

struct Competitor {
  TokenOrigin::Rank rank;
  // 0 for the mode's own rules, 1 for its parent's.
  std::size_t generation;
  std::size_t turn;
  KindId kind;

  auto operator<=>(const Competitor&) const = default;
};

// The names and texts that nearer modes have taken.
class Replacements {
 public:
  void add(const TokenOrigin& origin) {
    if (!origin.name.empty()) names_.insert(origin.name);
    if (origin.literal) texts_.emplace(origin.literal->text, origin.literal->ignore_case);
  }
  bool replace(const TokenOrigin& origin) const {
    return names_.contains(origin.name) ||
           (origin.literal && texts_.contains({origin.literal->text, origin.literal->ignore_case}));
  }

 private:
  std::set<std::string_view> names_;
  std::set<std::pair<std::string_view, bool>> texts_;
};

// Of two, the including file's wins.
void set_own_text(Draft& draft, KindId kind) {
  std::optional<KindId>& text = draft.grammar.modes[draft.tokens.origin(kind).mode].text;
  const Place place = draft.tokens.rule(kind).place;
  if (!text || draft.tokens.rule(*text).place.file > place.file) {
    text = kind;
  } else if (const TokenRule& first = draft.tokens.rule(*text); first.place.file == place.file) {
    draft.reading.error(place, "this mode's %text is already " + in_quotes(first.name));
  }
}

void fill_mode(Draft& draft, ModeId id, const std::vector<std::vector<KindId>>& own_kinds) {
  Mode& mode = draft.grammar.modes[id];
  const std::vector<ModeId> lineage = draft.modes.lineage(id);
  std::vector<Competitor> competitors;
  Replacements replacements;
  for (std::size_t generation = 0; generation < lineage.size(); ++generation) {
    const std::vector<KindId>& kinds = own_kinds[lineage[generation]];
    if (!mode.text) mode.text = draft.grammar.modes[lineage[generation]].text;
    if (generation > 0) {
      if (!draft.reading.afford(kinds.size() * kBytesPerInheritedRule, mode.place)) break;
      for (const KindId kind : own_kinds[lineage[generation - 1]])
        replacements.add(draft.tokens.origin(kind));
    }
    for (const KindId kind : kinds) {
      const TokenOrigin& origin = draft.tokens.origin(kind);
      if (!replacements.replace(origin))
        competitors.push_back({origin.rank, generation, origin.turn, kind});
    }
  }
  std::ranges::sort(competitors);
  for (const Competitor& competitor : competitors) mode.rules.push_back(competitor.kind);
}

}  // namespace

void fill_modes(Draft& draft) {
  std::vector<std::vector<KindId>> own_kinds(draft.grammar.modes.size());
  for (std::size_t index = kFirstDeclaredKind; index < draft.tokens.size(); ++index) {
    const auto kind = static_cast<KindId>(index);
    const TokenOrigin& origin = draft.tokens.origin(kind);
    if (origin.rank != TokenOrigin::Rank::kNever) own_kinds[origin.mode].push_back(kind);
    if (origin.form == TokenOrigin::Form::kText) set_own_text(draft, kind);
  }
  for (std::size_t id = 0; id < own_kinds.size(); ++id)
    fill_mode(draft, static_cast<ModeId>(id), own_kinds);
}

}  // namespace inkling
