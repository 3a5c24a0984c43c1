#include "core/analysis/name_lookup.h"

#include "core/analysis/token_lookup.h"
#include "core/names/event_reader.h"

namespace inkling {

bool is_written_name(const NameEvent& event) {
  return (event.type == NameEvent::Type::kDefine || event.type == NameEvent::Type::kUse) &&
         event.name != kMissingName;
}

Spot name_at_token(const Snapshot& snapshot, std::uint32_t syntax_index) {
  const EventList& events = snapshot.names->events();
  const Spot last = events.previous(events.first_from(syntax_index + 1));
  const bool is_there =
      last != kNoSpot && events.token_of(last) == syntax_index && is_written_name(events[last]);
  return is_there ? last : kNoSpot;
}

Spot name_touching(const Snapshot& snapshot, Offset offset) {
  if (snapshot.names == nullptr) return kNoSpot;
  Spot found = kNoSpot;
  for (const Offset at : {offset, offset - 1}) {
    const std::optional<std::uint32_t> index = token_holding(snapshot.tokens, at);
    if (!index || snapshot.tokens.at(*index).trivia) continue;
    const Spot name = name_at_token(snapshot, snapshot.tokens.syntax_index(*index));
    if (name != kNoSpot && !is_implicit_name(snapshot, name)) return name;
    if (found == kNoSpot) found = name;
  }
  return found;
}

SpotRange spots_in(const Snapshot& snapshot, Range range) {
  const auto first_from = [&](Offset offset) {
    std::uint32_t index = snapshot.tokens.index_after(offset);
    if (index < snapshot.tokens.size() && snapshot.tokens.at(index).start < offset) ++index;
    return snapshot.names->events().first_from(snapshot.tokens.syntax_index(index));
  };
  return {first_from(range.start), first_from(std::max(range.start, range.end))};
}

bool is_implicit_name(const Snapshot& snapshot, Spot name) {
  const Neighbours& near = snapshot.names->near();
  return near.is_definition(name) && !near.region_of(name).text.empty();
}

Range range_of_name(const Snapshot& snapshot, Spot name) {
  const TokenStore& tokens = snapshot.tokens;
  const std::uint32_t index = tokens.index_of_syntax(snapshot.names->events().token_of(name));
  if (index == tokens.size()) return {snapshot.text.size(), snapshot.text.size()};
  const Token token = tokens.at(index);
  const NameToken& rule = snapshot.language.grammar().names.tokens[token.kind];
  if (!rule.is_string && rule.open.empty()) return token.range();
  const Range inside = name_in_token(rule, snapshot.text.slice(token.range()));
  return {token.start + inside.start, token.start + inside.end};
}

bool is_free_name(const Snapshot& snapshot, Spot name, Meaning meaning) {
  const MarkSet marks = snapshot.names->near().marks_of(name);
  return meaning.is == Meaning::Is::kUnknown && marks.has(MarkId::kOptional) &&
         marks.has(MarkId::kRef) && !snapshot.names->events()[name].is_joined;
}

TokenClass class_of_meaning(const NameRules& rules, NameKindId kind, bool is_builtin) {
  TokenClass token_class = rules.kinds[kind].token_class;
  if (is_builtin) token_class.modifiers |= kDefaultLibraryModifier;
  return token_class;
}

NameInfo describe_name(const Snapshot& snapshot, Spot name) {
  using Status = NameInfo::Status;
  const NameIndex& index = *snapshot.names;
  const NameRules& rules = snapshot.language.grammar().names;
  const Meaning meaning = index.resolver().meaning_of(name);
  const NameKindId kind = meaning.is_found() ? meaning.kind : index.near().kind_of(name);
  NameInfo info{.range = range_of_name(snapshot, name),
                .text = std::string(index.table().text(index.events()[name].name)),
                .is_definition = index.near().is_definition(name),
                .is_implicit = is_implicit_name(snapshot, name),
                .kind = rules.kinds[kind].name,
                .token_class = class_of_meaning(rules, kind, meaning.is == Meaning::Is::kBuiltin)};
  switch (meaning.is) {
    case Meaning::Is::kDefined:
      info.status = Status::kDefined;
      info.target = meaning.target == name ? info.range : range_of_name(snapshot, meaning.target);
      break;
    case Meaning::Is::kBuiltin:
      info.status = Status::kBuiltin;
      info.documentation = rules.builtins[meaning.target].documentation;
      break;
    case Meaning::Is::kUnsure:
      info.status = Status::kUnsure;
      break;
    case Meaning::Is::kUnknown:
      info.status = is_free_name(snapshot, name, meaning) ? Status::kFree : Status::kUnknown;
      break;
  }
  return info;
}

}  // namespace inkling
