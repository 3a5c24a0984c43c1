#include "core/analysis/selection.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "core/analysis/brackets.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSelectionRanges = 100;
// Brackets are looked for this many tokens either way.
constexpr std::uint32_t kBracketSearchTokens = 16'384;

// Each pair near the token at `index`, with and without the brackets themselves.
void add_bracket_ranges(const Snapshot& snapshot, std::uint32_t index, std::vector<Range>& ranges) {
  std::vector<Token> tokens;
  snapshot.tokens.read(index - std::min(index, kBracketSearchTokens), index + kBracketSearchTokens,
                       tokens);
  BracketMatcher brackets(snapshot.language.grammar());
  for (std::uint32_t close = 0; close < tokens.size(); ++close) {
    const auto open = brackets.take(tokens[close].kind, close);
    if (!open) continue;
    if (*open + 1 < close) ranges.push_back({tokens[*open + 1].start, tokens[close - 1].end});
    ranges.push_back({tokens[*open].start, tokens[close].end});
  }
}

void add_node_ranges(const Snapshot& snapshot, std::uint32_t index, std::vector<Range>& ranges) {
  const std::uint32_t place = snapshot.tokens.syntax_index(index);
  if (snapshot.parser == nullptr || place == snapshot.tokens.syntax_size()) return;
  const std::vector<SyntaxNode> path = snapshot.parser->tree().path_at(place);
  Range inner;
  std::size_t added = 0;
  for (auto node = path.rbegin(); node != path.rend() && added < kMaxSelectionRanges; ++node) {
    if (node->tokens == inner) continue;
    inner = node->tokens;
    ranges.push_back(visible_bytes_of(snapshot.tokens, inner));
    ++added;
  }
}

bool encloses(Range outer, Range inner) {
  return outer.start <= inner.start && inner.end <= outer.end;
}

}  // namespace

std::vector<Range> find_selection_ranges(const Snapshot& snapshot, Offset offset) {
  const Range whole{0, snapshot.text.size()};
  Range inner{std::min(offset, whole.end), std::min(offset, whole.end)};
  const auto touched = token_touching(snapshot.tokens, inner.start);
  const std::uint32_t index = touched.value_or(snapshot.tokens.index_after(inner.start));
  std::vector<Range> around;
  add_bracket_ranges(snapshot, index, around);
  add_node_ranges(snapshot, index, around);

  std::vector<Range> ranges;
  if (touched) ranges.push_back(inner = snapshot.tokens.at(index).range());
  std::erase_if(around, [inner](Range range) { return !encloses(range, inner); });
  std::ranges::sort(around, {}, &Range::size);
  for (const Range range : around) {
    if (ranges.size() + 1 == kMaxSelectionRanges) break;
    if (range != inner && encloses(range, inner)) ranges.push_back(inner = range);
  }
  if (ranges.empty() || inner != whole) ranges.push_back(whole);
  return ranges;
}

}  // namespace inkling
