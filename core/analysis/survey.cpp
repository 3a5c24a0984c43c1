#include "core/analysis/survey.h"

#include <cassert>

#include "core/analysis/token_lookup.h"
#include "core/names/event_reader.h"
#include "core/parser/parser.h"
#include "core/text/position.h"

namespace inkling {
namespace {

// What a name is depends on the rest of its path.
constexpr std::uint32_t kMarginTokens = kPathContext + 1;

// The first token that reaches the offset, for it may have grown or shrunk there.
std::uint32_t first_token_touching(const TokenStore& tokens, Offset offset) {
  return offset == 0 ? 0 : tokens.syntax_index(tokens.index_after(offset - 1));
}

// The first token after the offset that shows. A change before it may have moved it on its line.
std::uint32_t first_code_after(const TokenStore& tokens, Offset offset) {
  std::uint32_t token = tokens.syntax_index(tokens.index_after(offset));
  while (token < tokens.syntax_size() && is_layout_kind(syntax_token(tokens, token).kind)) ++token;
  return token;
}

}  // namespace

SurveyWalk::SurveyWalk(const Snapshot& snapshot, std::uint32_t token)
    : position_(token), end_(snapshot.tokens.syntax_size()) {
  if (snapshot.parser == nullptr) return;
  const SyntaxTree tree = snapshot.parser->tree();
  const SpanList::Entry first = tree.spans().starting_from(token);
  if (first.item == nullptr) return;
  assert(first.before.tokens == token);
  tree_.emplace(tree.tables(), tree.spans(), first.index).find_starts();
}

void SurveyBase::note_change(Range bytes, Offset text_size, bool is_edit) {
  Unchanged& unchanged = unchanged_ ? *unchanged_ : unchanged_.emplace(Unchanged{});
  unchanged.head = std::min(unchanged.head, bytes.start);
  unchanged.tail = std::min(unchanged.tail, text_size - bytes.end);
  if (is_edit) unchanged.before_edits = std::min(unchanged.before_edits, bytes.start);
}

std::optional<SurveyBase::Outdated> SurveyBase::take_changes(const Snapshot& snapshot) {
  const TokenStore& tokens = snapshot.tokens;
  const Text& text = snapshot.text;
  const auto growth = [](std::uint32_t& count, std::uint32_t now) {
    return std::int64_t{now} - std::exchange(count, now);
  };
  const std::int64_t more_tokens = growth(token_count_, tokens.syntax_size());
  const std::int64_t more_lines = growth(line_count_, text.extent().line_ends);
  const std::optional<Unchanged> unchanged = std::exchange(unchanged_, std::nullopt);
  const bool has_tree = snapshot.parser != nullptr;
  if (std::exchange(had_tree_, has_tree) != has_tree) return Outdated{{0, UINT32_MAX}};
  if (!unchanged) return std::nullopt;

  Offset end = text.size() - std::min(unchanged->tail, text.size());
  // The rest of that line had the number of a line that stays.
  if (more_lines != 0) end = std::max(end, line_range(text, line_of(text, end)).end);
  const std::uint32_t first = first_token_touching(tokens, unchanged->head);
  const std::uint32_t last = first_code_after(tokens, end) + kMarginTokens;
  const Offset edited = std::min(unchanged->before_edits, text.size());
  return Outdated{
      .tokens = {first - std::min(first, kMarginTokens),
                 last < token_count_ ? static_cast<std::uint32_t>(last - more_tokens) : UINT32_MAX},
      .shifts = {.tokens = {first_token_touching(tokens, edited), more_tokens},
                 .lines = {line_of(text, edited), more_lines}}};
}

}  // namespace inkling
