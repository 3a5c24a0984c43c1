#include "core/grammar/resolve/name_kinds.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace inkling {

NameKindTable::NameKindTable(Draft& draft) : reading_(draft.reading), rules_(draft.grammar.names) {
  // The strongest file's come first.
  for (const KindDeclaration& kind : draft.declared.names.kinds) {
    const auto known = std::ranges::find(rules_.kinds, kind.name.text, &NameKind::name);
    if (known != rules_.kinds.end()) {
      if (places_[known - rules_.kinds.begin()].file != kind.name.place.file) continue;
      reading_.error(kind.name.place,
                     "the kind " + in_quotes(kind.name.text) + " is already declared");
      continue;
    }
    const auto token_class = kind.token_class ? kind.token_class : parse_class(kind.name.text);
    if (!token_class) {
      reading_.error(kind.name.place,
                     "the kind " + in_quotes(kind.name.text) + " needs a class, such as @variable");
    }
    add({kind.name.text, token_class.value_or(TokenClass{}), kind.ignores_case, kind.fades_unused,
         kind.only_warns},
        kind.name.place);
  }
  for (const BuiltinDeclaration& builtin : draft.declared.names.builtins) {
    const std::optional<NameKindId> kind = resolve(builtin.kind);
    if (!kind) continue;
    for (const std::string& name : builtin.names) {
      rules_.builtins.push_back({name, *kind, builtin.documentation});
    }
  }
}

NameKinds NameKindTable::resolve(const std::vector<Name>& names) {
  NameKinds kinds = 0;
  for (const Name& name : names) {
    if (const std::optional<NameKindId> kind = resolve(name)) kinds |= only_kind(*kind);
  }
  return kinds;
}

std::optional<NameKindId> NameKindTable::resolve(const Name& name) {
  const auto known = std::ranges::find(rules_.kinds, name.text, &NameKind::name);
  if (known != rules_.kinds.end()) {
    const auto kind = static_cast<NameKindId>(known - rules_.kinds.begin());
    reading_.note_use(name.place, places_[kind]);
    return kind;
  }
  if (const auto token_class = parse_class(name.text); token_class && name.text != "none") {
    return add({name.text, *token_class}, {});
  }
  if (!reading_.trusts_names()) return std::nullopt;
  std::vector<std::string_view> names(kClassTypeNames.begin(), kClassTypeNames.end());
  for (const NameKind& kind : rules_.kinds) names.emplace_back(kind.name);
  reading_.unknown("kind", name, names, "declare it, as in: %kind " + name.text + " @variable");
  return std::nullopt;
}

std::optional<NameKindId> NameKindTable::add(NameKind kind, Place place) {
  if (rules_.kinds.size() == kMaxNameKinds) {
    reading_.too_large(place, "too many kinds of name: the limit is 64");
    return std::nullopt;
  }
  kind.rivals = only_kind(rules_.kinds.size());
  rules_.kinds.push_back(std::move(kind));
  places_.push_back(place);
  return static_cast<NameKindId>(rules_.kinds.size() - 1);
}

void settle_name_tokens(Draft& draft) {
  const NameDeclarations& declared = draft.declared.names;
  std::vector<NameToken>& tokens = draft.grammar.names.tokens;
  tokens.resize(draft.tokens.size());
  for (std::size_t kind = kFirstDeclaredKind; kind < tokens.size(); ++kind) {
    const TokenRule& rule = draft.tokens.rule(kind);
    const ClassType type = rule.token_class.type;
    tokens[kind].is_name =
        !rule.special && type != ClassType::kKeyword && type != ClassType::kOperator;
    tokens[kind].is_string = type == ClassType::kString;
  }
  for (const Name& separator :
       declared.separators.empty() ? std::vector<Name>{{"."}} : declared.separators) {
    const std::vector<KindId> kinds = draft.tokens.specials_like({separator.text});
    for (const KindId kind : kinds) tokens[kind].is_separator = true;
    if (kinds.empty() && !declared.separators.empty() && draft.reading.has_every_rule()) {
      draft.reading.error(separator.place, "no rule has the special " + in_quotes(separator.text) +
                                               " to join names");
    }
  }
  draft.grammar.names.separator = declared.separators.empty() ? "." : declared.separators[0].text;
  for (const QuotedDeclaration& quoted : declared.quoted) {
    for (const KindId kind : draft.tokens.resolve_token(quoted.token)) {
      if (kind >= tokens.size() || !tokens[kind].open.empty()) continue;
      tokens[kind].open = quoted.open;
      tokens[kind].close = quoted.close;
    }
  }
}

}  // namespace inkling
