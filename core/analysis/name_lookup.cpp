#include "core/analysis/name_lookup.h"

#include <algorithm>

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

bool is_implicit_name(const Resolver& file, Spot name) {
  return file.near().is_definition(name) && !file.near().region_of(name).text.empty();
}

bool is_implicit_name(const Snapshot& snapshot, Spot name) {
  return is_implicit_name(snapshot.names->resolver(), name);
}

Range range_of_name(const Snapshot& snapshot, Spot name) {
  const TokenStore& tokens = snapshot.tokens;
  const std::uint32_t index = tokens.index_of_syntax(snapshot.names->events().token_of(name));
  if (index == tokens.size()) return {snapshot.text.size(), snapshot.text.size()};
  return range_of_name_in(snapshot, tokens.at(index));
}

Range range_of_name_in(const Snapshot& snapshot, const Token& token) {
  const NameToken& rule = snapshot.language.grammar().names.tokens[token.kind];
  if (!rule.is_string && rule.open.empty()) return token.range();
  const Range inside = name_in_token(rule, snapshot.text.slice(token.range()));
  return {token.start + inside.start, token.start + inside.end};
}

Range range_of_name(const Snapshot& snapshot, const Resolver& file, Spot name) {
  const FileNames* names = file.links().names(file.number());
  return names != nullptr ? names->ranges[name] : range_of_name(snapshot, name);
}

Range range_of_import(const Snapshot& snapshot, Spot open) {
  const std::vector<Spot> names = snapshot.names->near().names_of_import(open);
  if (names.empty()) return {};
  return {range_of_name(snapshot, names.front()).start, range_of_name(snapshot, names.back()).end};
}

bool is_free_name(const Resolver& file, Spot name, Meaning meaning) {
  const MarkSet marks = file.near().marks_of(name);
  return meaning.is == Meaning::Is::kUnknown && marks.has(MarkId::kOptional) &&
         marks.has(MarkId::kRef) && !file.events()[name].is_joined;
}

bool is_free_name(const Snapshot& snapshot, Spot name, Meaning meaning) {
  return is_free_name(snapshot.names->resolver(), name, meaning);
}

std::string container_path_of(Resolver& file, Spot definition) {
  std::string path;
  for (std::size_t levels = 0; levels < kMaxOwners && file.near().is_definition(definition);
       ++levels) {
    definition = file.symbols().owner_of(file.near().container_of(definition));
    if (definition == kNoSpot) break;
    path.insert(0, path.empty() ? "" : file.grammar().names.separator)
        .insert(0, file.text_of(definition));
  }
  return path;
}

TokenClass class_of_meaning(const NameRules& rules, NameKindId kind, bool is_builtin) {
  TokenClass token_class = rules.kinds[kind].token_class;
  if (is_builtin) token_class.modifiers |= kDefaultLibraryModifier;
  return token_class;
}

NameInfo describe_name(const Snapshot& snapshot, Spot name) {
  return describe_name(snapshot, snapshot.names->resolver(), name);
}

NameInfo describe_name(const Snapshot& snapshot, Resolver& file, Spot name) {
  return describe_name(file, name, [&](Spot own) { return range_of_name(snapshot, own); });
}

NameInfo describe_name(Resolver& file, Spot name, const std::function<Range(Spot)>& home_range) {
  using Status = NameInfo::Status;
  const NameRules& rules = file.grammar().names;
  const FileLinks& links = file.links();
  const auto range_in = [&](FileNumber number, Spot spot) {
    return number == kHomeFile ? home_range(spot) : links.names(number)->ranges[spot];
  };
  const Meaning meaning = file.meaning_of(name);
  const NameKindId kind = meaning.is_found() ? meaning.kind : file.near().kind_of(name);
  NameInfo info{.range = range_in(file.number(), name),
                .text = std::string(file.text_of(name)),
                .is_definition = file.near().is_definition(name),
                .is_implicit = is_implicit_name(file, name),
                .kind = rules.kinds[kind].name,
                .token_class = class_of_meaning(rules, kind, meaning.is == Meaning::Is::kBuiltin)};
  if (file.number() != kHomeFile) info.file = file.path();
  switch (meaning.is) {
    case Meaning::Is::kDefined:
      info.status = Status::kDefined;
      info.target = meaning.target == name && meaning.file == file.number()
                        ? info.range
                        : range_in(meaning.file, meaning.target);
      if (meaning.file != kHomeFile) info.target_file = links.path(meaning.file);
      break;
    case Meaning::Is::kBuiltin:
      info.status = Status::kBuiltin;
      info.documentation =
          file.file_of(meaning).grammar().names.builtins[meaning.target].documentation;
      break;
    case Meaning::Is::kUnsure:
      info.status = Status::kUnsure;
      break;
    case Meaning::Is::kUnknown:
      info.status = is_free_name(file, name, meaning) ? Status::kFree : Status::kUnknown;
      break;
  }
  return info;
}

bool is_spelt_like_builtin(const Resolver& file, Spot use) {
  const Grammar& grammar = file.grammar();
  const Region& region = file.near().region_of(use);
  if (region.marks.has(MarkId::kMember)) return false;
  return std::ranges::any_of(grammar.names.builtins, [&](const BuiltinName& builtin) {
    return (only_kind(builtin.kind) & region.kinds) != 0 && builtin.text == file.text_of(use);
  });
}

}  // namespace inkling
