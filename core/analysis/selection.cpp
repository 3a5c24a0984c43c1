#include "core/analysis/selection.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "core/analysis/brackets.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"

namespace inkling {
namespace {

constexpr std::size_t kMaxSelectionRanges = 100;

bool encloses(Range outer, Range inner) {
  return outer.start <= inner.start && inner.end <= outer.end;
}

// Each pair around `offset`, with and without the brackets themselves.
void add_bracket_ranges(const Snapshot& snapshot, Offset offset, std::vector<Range>& ranges) {
  const TokenStore& tokens = snapshot.tokens;
  for (const BracketSpan& span : find_brackets_near(snapshot, offset)) {
    if (!span.is_paired) continue;
    const Range whole{span.opener.start, span.closer->end};
    if (!encloses(whole, {offset, offset})) continue;
    const std::uint32_t first = tokens.index_after(span.opener.end);
    const std::uint32_t closer = tokens.index_after(span.closer->start);
    if (first < closer) ranges.push_back({tokens.at(first).start, tokens.at(closer - 1).end});
    ranges.push_back(whole);
  }
}

void add_node_ranges(const Snapshot& snapshot, std::uint32_t index, std::vector<Range>& ranges) {
  const std::uint32_t place = snapshot.tokens.syntax_index(index);
  if (snapshot.parser == nullptr || place == snapshot.tokens.syntax_size()) return;
  const std::vector<SyntaxNode> path = snapshot.parser->tree().path_at(place);
  SyntaxRange inner;
  std::size_t added = 0;
  for (auto node = path.rbegin(); node != path.rend() && added < kMaxSelectionRanges; ++node) {
    if (node->tokens == inner) continue;
    inner = node->tokens;
    ranges.push_back(visible_bytes_of(snapshot.tokens, inner));
    ++added;
  }
}

}  // namespace

std::vector<Range> find_selection_ranges(const Snapshot& snapshot, Offset offset) {
  const Range whole{0, snapshot.text.size()};
  Range inner{std::min(offset, whole.end), std::min(offset, whole.end)};
  const auto touched = token_touching(snapshot.tokens, inner.start);
  const std::uint32_t index = touched.value_or(snapshot.tokens.index_after(inner.start));
  std::vector<Range> around;
  add_bracket_ranges(snapshot, inner.start, around);
  add_node_ranges(snapshot, index, around);

  std::vector<Range> ranges;
  if (const auto text = snapshot.inner != nullptr ? snapshot.inner->at(offset) : std::nullopt) {
    for (const Range range : find_selection_ranges(text->snapshot, text->to_inner(offset))) {
      around.push_back(text->to_host(range));
    }
    if (touched) around.push_back(snapshot.tokens.at(index).range());
  } else if (touched) {
    ranges.push_back(inner = snapshot.tokens.at(index).range());
  }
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
