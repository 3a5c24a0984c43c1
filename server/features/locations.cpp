#include "server/features/locations.h"

namespace inkling {

lsp::Location Locations::of(const SourceFile& file, Range range) {
  const Library& library = context_.library;
  const Text& text = texts_.try_emplace(file.path, file.text).first->second;
  return {library.uri_of(file.path),
          range_in_grammar(text, range, library.is_open(file.path), context_.open.encoding)};
}

}  // namespace inkling
