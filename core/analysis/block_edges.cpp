#include "core/analysis/block_edges.h"

#include <algorithm>

#include "core/text/position.h"
#include "core/tokenizer/indentation_link.h"

namespace inkling {
namespace {

constexpr Offset kWidestMargin = 4096;
constexpr std::size_t kMostClosedBlocks = 64;
// Blocks that were opened further back than this many tokens are taken to stay open.
constexpr std::uint32_t kFurthestBlockStart = 100'000;

std::uint32_t margin_before(const Text& text, Offset offset) {
  const Offset start = offset - position_of(text, offset, Encoding::kUtf8).column;
  return margin_width(text.slice({start, std::min(offset, start + kWidestMargin)}));
}

}  // namespace

std::vector<KindId> block_edges_at(const Snapshot& snapshot, Offset offset, std::uint32_t index) {
  const TokenStore& store = snapshot.tokens;
  const std::uint32_t before = store.syntax_index(index);
  if (snapshot.language.grammar().layout != Layout::kIndent || before == 0 ||
      store.at(store.index_of_syntax(before - 1)).kind != kNewlineKind) {
    return {};
  }
  const std::uint32_t width = margin_before(snapshot.text, offset);
  std::vector<Token> tokens;
  store.read(index - std::min(index, kFurthestBlockStart), index, tokens);

  // An INDENT stands where its block's first line starts. The open ones come innermost first.
  std::vector<KindId> edges;
  std::uint32_t closed = 0;
  std::uint32_t outer_width = 0;
  for (std::size_t i = tokens.size(); i-- > 0;) {
    if (tokens[i].kind == kDedentKind) ++closed;
    if (tokens[i].kind != kIndentKind) continue;
    if (closed > 0) {
      --closed;
      continue;
    }
    if (edges.size() == kMostClosedBlocks) break;
    const std::uint32_t block_width = margin_before(snapshot.text, tokens[i].start);
    if (block_width <= width) {
      outer_width = block_width;
      break;
    }
    edges.push_back(kDedentKind);
  }
  if (edges.empty() && width > outer_width) edges.push_back(kIndentKind);
  return edges;
}

}  // namespace inkling
