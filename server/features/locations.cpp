#include "server/features/locations.h"

#include <algorithm>

#include "server/grammars/bundled.h"

namespace inkling {

std::optional<lsp::Location> FileLocations::of(const WorkspaceContext& context,
                                               const std::string& path, Range range) {
  if (const OpenDocument* open = context.index.find_open(path)) {
    return lsp::Location{open->uri, open->positions().to_lsp(range)};
  }
  if (path != path_) {
    path_ = path;
    const std::optional<std::string> text = context.index.read(path);
    text_ = text ? std::make_shared<const Text>(*text) : nullptr;
  }
  if (!text_) return std::nullopt;
  return lsp::Location{context.index.uri_of(path),
                       Positions(*text_, context.client.encoding).to_lsp(range)};
}

lsp::Location Locations::of(const SourceFile& file, Range range) {
  const Library& library = context_.library;
  const Text& text = texts_.try_emplace(file.path, file.text).first->second;
  return {library.uri_of(file.path),
          range_in_grammar(text, range, library.is_open(file.path), context_.open.encoding)};
}

std::optional<lsp::Location> Locations::of(const NameInfo& name) {
  if (name.file.empty() || name.file == context_.open.path) return of(name.range);
  if (is_bundled_path(name.file)) return std::nullopt;
  if (const Prelude* prelude = find_prelude(context_, name.file)) {
    return of({prelude->path, prelude->text}, name.range);
  }
  return others_.of({context_.client, context_.index}, name.file, name.range);
}

const Prelude* find_prelude(const FeatureContext& context, const std::string& path) {
  if (!context.snapshot) return nullptr;
  const std::vector<Prelude>& preludes = context.snapshot->language.grammar().names.preludes;
  const auto prelude = std::ranges::find(preludes, path, &Prelude::path);
  return prelude == preludes.end() ? nullptr : &*prelude;
}

}  // namespace inkling
