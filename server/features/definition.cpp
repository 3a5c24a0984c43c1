#include "server/features/features.h"
#include "server/grammars/bundled.h"

namespace inkling {

std::optional<lsp::Location> definition(const Context& context, const lsp::PositionParams& params) {
  const OpenDocument& open = context.open;
  if (!open.is_grammar) return std::nullopt;
  const Offset offset = open.positions().to_bytes(params.position);
  for (const LoadedGrammar* reader : context.library.readers_of(open.path)) {
    const GrammarSources& sources = reader->result.sources;
    const NameUse* found = nullptr;
    for (const NameUse& name : sources.uses) {
      const auto [file, range] = name.use;
      const bool is_here = range.contains(offset) || (range.end == offset && found == nullptr);
      if (is_here && sources.files[file].path == open.path) found = &name;
    }
    if (found == nullptr) continue;
    const auto& [path, text] = sources.files[found->definition.file];
    if (is_bundled_path(path)) return std::nullopt;
    return lsp::Location{context.library.uri_of(path),
                         range_in_grammar(Text(text), found->definition.range,
                                          context.library.is_open(path), open.encoding)};
  }
  return std::nullopt;
}

}  // namespace inkling
