#include "server/features/grammar_names.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "core/language/grammar_names.h"
#include "core/text/quote.h"
#include "server/features/locations.h"
#include "server/grammars/bundled.h"

namespace inkling {
namespace {

struct Defined {
  const LoadResult& grammar;
  NameUse name;

  const SourceFile& file_of(Place place) const { return grammar.sources.files[place.file]; }
  bool is_bundled() const { return is_bundled_path(file_of(name.definition).path); }
};

std::optional<Defined> find_defined(const FeatureContext& context, Offset offset) {
  if (!context.open.is_grammar) return std::nullopt;
  for (const LoadedGrammar* reader : context.library.readers_of(context.open.path)) {
    if (const auto name = grammar_name_at(reader->result, context.open.path, offset)) {
      return Defined{reader->result, *name};
    }
  }
  return std::nullopt;
}

// The same definition, as each grammar that holds its file numbers it.
std::vector<Defined> in_every_reader(const FeatureContext& context, const Defined& defined) {
  const std::string& path = defined.file_of(defined.name.definition).path;
  std::vector<Defined> all = {defined};
  for (const LoadedGrammar* reader : context.library.readers_of(path)) {
    const std::vector<SourceFile>& files = reader->result.sources.files;
    const auto file = std::ranges::find(files, path, &SourceFile::path);
    if (&reader->result == &defined.grammar || file == files.end()) continue;
    if (file->text != defined.file_of(defined.name.definition).text) continue;
    const Place place{static_cast<std::uint32_t>(file - files.begin()),
                      defined.name.definition.range};
    all.push_back({reader->result, {place, place}});
  }
  return all;
}

template <typename Item>
void keep_each_once(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

std::vector<lsp::Location> definition_in_grammar(const FeatureContext& context, Offset offset) {
  const std::optional<Defined> defined = find_defined(context, offset);
  if (!defined || defined->is_bundled()) return {};
  const Place place = defined->name.definition;
  return {Locations(context).of(defined->file_of(place), place.range)};
}

std::string documentation_in_grammar(const FeatureContext& context, Offset offset) {
  const std::optional<Defined> defined = find_defined(context, offset);
  if (!defined || !defined->grammar.language) return {};
  const Grammar& grammar = defined->grammar.language->grammar();
  const Place place = defined->name.definition;
  const auto rule = std::ranges::find(grammar.rules, place, &SyntaxRule::place);
  if (rule != grammar.rules.end()) return rule->documentation;
  const auto token = std::ranges::find(grammar.tokens, place, &TokenRule::place);
  return token == grammar.tokens.end() ? std::string() : token->documentation;
}

std::vector<Reference> references_in_grammar(const FeatureContext& context, Offset offset) {
  const std::optional<Defined> defined = find_defined(context, offset);
  if (!defined) return {};
  Locations locations(context);
  std::vector<Reference> references;
  for (const Defined& each : in_every_reader(context, *defined)) {
    for (const Place place : find_grammar_references(each.grammar.sources, each.name.definition)) {
      if (is_bundled_path(each.file_of(place).path)) continue;
      references.push_back(
          {locations.of(each.file_of(place), place.range), place == each.name.definition});
    }
  }
  keep_each_once(references);
  return references;
}

RenamedPlaces prepare_rename_in_grammar(const FeatureContext& context, Offset offset) {
  const std::optional<Defined> defined = find_defined(context, offset);
  const std::string_view name = defined ? text_at(defined->grammar.sources, defined->name.use) : "";
  if (!is_grammar_name(name) ||
      name != text_at(defined->grammar.sources, defined->name.definition)) {
    return {.refusal = "There is no name here that can be renamed."};
  }
  if (defined->is_bundled()) return {.refusal = in_quotes(name) + " is in a bundled grammar."};
  return {.places = {Locations(context).of(defined->name.use.range)}};
}

RenamedPlaces renamed_in_grammar(const FeatureContext& context, Offset offset,
                                 const std::string& new_name) {
  if (RenamedPlaces own = prepare_rename_in_grammar(context, offset); own.refusal) return own;
  Locations locations(context);
  RenamedPlaces renamed;
  for (const Defined& each : in_every_reader(context, *find_defined(context, offset))) {
    const GrammarSources& sources = each.grammar.sources;
    if (context.library.is_loading(sources.files.front().path)) {
      return {.refusal = "A grammar that uses it is still being read. Try again."};
    }
    GrammarRenaming renaming = rename_in_grammar(sources, each.name.definition, new_name);
    if (renaming.refusal) return {.refusal = std::move(renaming.refusal)};
    for (const Place place : renaming.places) {
      if (is_bundled_path(each.file_of(place).path)) {
        return {.refusal = "A bundled grammar uses this name too."};
      }
      renamed.places.push_back(locations.of(each.file_of(place), place.range));
    }
  }
  keep_each_once(renamed.places);
  return renamed;
}

}  // namespace inkling
