#include <algorithm>

#include "server/features/features.h"
#include "server/grammars/bundled.h"

namespace inkling {
namespace {

struct Defined {
  const LoadResult& grammar;
  Place place;
};

std::optional<Defined> find_defined(const FeatureContext& context, lsp::Position position) {
  const OpenDocument& open = context.open;
  if (!open.is_grammar) return std::nullopt;
  const Offset offset = open.positions().to_bytes(position);
  for (const LoadedGrammar* reader : context.library.readers_of(open.path)) {
    const GrammarSources& sources = reader->result.sources;
    const NameUse* found = nullptr;
    for (const NameUse& name : sources.uses) {
      const auto [file, range] = name.use;
      const bool is_here = range.contains(offset) || (range.end == offset && found == nullptr);
      if (is_here && sources.files[file].path == open.path) found = &name;
    }
    if (found == nullptr) continue;
    return Defined{reader->result, found->definition};
  }
  return std::nullopt;
}

}  // namespace

std::optional<lsp::Location> definition(const FeatureContext& context,
                                        const lsp::PositionParams& params) {
  const std::optional<Defined> defined = find_defined(context, params.position);
  if (!defined) return std::nullopt;
  const auto& [path, text] = defined->grammar.sources.files[defined->place.file];
  if (is_bundled_path(path)) return std::nullopt;
  return lsp::Location{context.library.uri_of(path),
                       range_in_grammar(Text(text), defined->place.range,
                                        context.library.is_open(path), context.open.encoding)};
}

std::string documentation_of_name(const FeatureContext& context, lsp::Position position) {
  const std::optional<Defined> defined = find_defined(context, position);
  if (!defined || !defined->grammar.language) return {};
  const Grammar& grammar = defined->grammar.language->grammar();
  const auto rule = std::ranges::find(grammar.rules, defined->place, &SyntaxRule::place);
  if (rule != grammar.rules.end()) return rule->documentation;
  const auto token = std::ranges::find(grammar.tokens, defined->place, &TokenRule::place);
  return token == grammar.tokens.end() ? std::string() : token->documentation;
}

}  // namespace inkling
