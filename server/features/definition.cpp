#include "core/text/position.h"
#include "core/text/utf8.h"
#include "server/features/features.h"
#include "server/grammars/bundled.h"

namespace inkling {
namespace {

struct Defined {
  const SourceFile& file;
  Range range;
};

std::optional<Defined> find_defined(const Context& context, lsp::Position position) {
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
    return Defined{sources.files[found->definition.file], found->definition.range};
  }
  return std::nullopt;
}

}  // namespace

std::optional<lsp::Location> definition(const Context& context, const lsp::PositionParams& params) {
  const std::optional<Defined> defined = find_defined(context, params.position);
  if (!defined || is_bundled_path(defined->file.path)) return std::nullopt;
  const auto& [path, text] = defined->file;
  return lsp::Location{context.library.uri_of(path),
                       range_in_grammar(Text(text), defined->range, context.library.is_open(path),
                                        context.open.encoding)};
}

std::string documentation_of_name(const Context& context, lsp::Position position) {
  const std::optional<Defined> defined = find_defined(context, position);
  if (!defined) return {};
  const Text text(defined->file.text);
  std::string documentation;
  for (auto line = position_of(text, defined->range.start, Encoding::kUtf8).line; line-- > 0;) {
    std::string comment = text.slice(line_range(text, line));
    if (comment.starts_with(kByteOrderMark)) comment.erase(0, kByteOrderMark.size());
    if (!comment.starts_with("///")) break;
    comment.erase(0, comment.find_first_not_of("/ "));
    documentation.insert(0, documentation.empty() ? comment : comment + '\n');
  }
  return documentation;
}

}  // namespace inkling
