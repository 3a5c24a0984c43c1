#include "core/analysis/definition_text.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/analysis/brackets.h"
#include "core/text/position.h"

namespace inkling {
namespace {

// Either way from the name.
constexpr Offset kDefinitionLineReach = 100;
constexpr Offset kLongestDefinitionComment = 4096;

std::string_view without_outer_blanks(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

Offset start_of_character(const Text& text, Offset offset) {
  return offset_of(text, position_of(text, offset, Encoding::kUtf8), Encoding::kUtf8);
}

// Whether only blanks stand before it on its line.
bool has_line_to_itself(const Text& text, const Token& comment) {
  const Range margin{line_range(text, line_of(text, comment.start)).start, comment.start};
  return margin.size() <= kDefinitionLineReach && without_outer_blanks(text.slice(margin)).empty();
}

// Each line loses the run of signs that it starts with, such as `///` or the `*` of a block.
std::string words_of_comment(const EditorSettings& settings, std::string_view comment) {
  const std::string signs = settings.line_comment + settings.block_comment_open;
  comment = without_outer_blanks(comment);
  if (comment.starts_with(settings.block_comment_open) &&
      comment.ends_with(settings.block_comment_close)) {
    comment.remove_suffix(settings.block_comment_close.size());
  }
  std::string words;
  while (!comment.empty()) {
    const std::size_t end = std::min(comment.find('\n'), comment.size() - 1) + 1;
    std::string_view line = without_outer_blanks(comment.substr(0, end));
    line.remove_prefix(std::min(line.find_first_not_of(signs), line.size()));
    words.append(without_outer_blanks(line)) += '\n';
    comment.remove_prefix(end);
  }
  return words;
}

bool is_in_brackets_of_line(const Snapshot& snapshot, Range before) {
  BracketMatcher brackets(snapshot.language.grammar());
  const std::uint32_t last = snapshot.tokens.index_after(before.end);
  for (std::uint32_t index = snapshot.tokens.index_after(before.start); index < last; ++index) {
    brackets.take(snapshot.tokens.at(index).kind, index);
  }
  return brackets.depth() > 0;
}

}  // namespace

std::string line_of_definition(const Snapshot& snapshot, Range name) {
  const Text& text = snapshot.text;
  const Range line = line_range(text, line_of(text, name.start));
  const Offset start = name.start - std::min(name.start - line.start, kDefinitionLineReach);
  const Offset end = std::min(line.end, name.start + kDefinitionLineReach);
  std::string shown(without_outer_blanks(
      text.slice({start_of_character(text, start), start_of_character(text, end)})));
  std::ranges::replace(shown, '\t', ' ');
  return (start > line.start ? "…" : "") + shown + (end < line.end ? "…" : "");
}

std::string comment_above(const Snapshot& snapshot, Range name) {
  const Text& text = snapshot.text;
  const Grammar& grammar = snapshot.language.grammar();
  std::uint32_t line = line_of(text, name.start);
  const Range before{line_range(text, line).start, name.start};
  if (before.size() > kDefinitionLineReach || is_in_brackets_of_line(snapshot, before)) return {};

  std::string words;
  for (std::uint32_t index = snapshot.tokens.index_after(before.start); index-- > 0;) {
    const Token token = snapshot.tokens.at(index);
    if (before.start - token.start > kLongestDefinitionComment) break;
    const std::string written = text.slice(token.range());
    if (without_outer_blanks(written).empty()) continue;
    const bool is_comment = grammar.tokens[token.kind].token_class.type == ClassType::kComment;
    if (!is_comment || line_of(text, token.end - 1) + 1 != line) break;
    if (!has_line_to_itself(text, token)) break;
    words.insert(0, words_of_comment(grammar.editor, written));
    line = line_of(text, token.start);
  }
  return std::string(without_outer_blanks(words));
}

}  // namespace inkling
