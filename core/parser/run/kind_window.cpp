#include "core/parser/run/kind_window.h"

namespace inkling {

std::vector<TokenAhead> read_tokens_ahead(const SyntaxTables& tables, const KindSource& source,
                                          std::uint32_t first, std::size_t count) {
  std::vector<KindId> kinds(count, kEndOfInputKind);
  std::vector<Spacing> spacings(count, kLineBreak);
  const std::size_t real = first < source.size() ? source.read(first, kinds) : 0;
  if (tables.sees_spacing() && real > 0) {
    source.read_spacings(first, std::span(spacings).first(real));
  }
  std::vector<TokenAhead> tokens(count);
  for (std::size_t i = 0; i < count; ++i) tokens[i] = {kinds[i], spacings[i]};
  return tokens;
}

void KindWindow::read(std::uint32_t first, std::span<CueId> out) const {
  const SyntaxTables& tables = table_.tables();
  if (tables.has_guards()) {
    const std::size_t count = out.size() + tables.guard_reach() - 1;
    table_.of_written(read_tokens_ahead(tables, *source_, first, count), out);
  } else {
    const std::size_t count = first < source_->size() ? source_->read(first, out) : 0;
    std::ranges::fill(out.subspan(count), kEndOfInputKind);
  }
}

}  // namespace inkling
