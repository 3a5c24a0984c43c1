#include "core/typing/on_type.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/analysis/brackets.h"
#include "core/analysis/margins.h"
#include "core/text/position.h"

namespace inkling {
namespace {

constexpr Offset kLongestLineFormattedOnType = 4096;

Sliced<FormatResult> at_once(std::vector<FormatEdit> edits) {
  return [edits = std::move(edits)](Deadline) { return FormatResult{.edits = edits}; };
}

Range blanks_at_start_of(const Text& text, Range line) {
  const std::string start =
      text.slice({line.start, std::min(line.end, line.start + kLongestLineFormattedOnType)});
  const auto size = static_cast<Offset>(std::min(start.find_first_not_of(" \t"), start.size()));
  return {line.start, line.start + size};
}

// Of the formatter's edits for a line, those that a typist would not mind.
std::vector<FormatEdit> harmless_edits(const Snapshot& snapshot, std::uint32_t number,
                                       Indentation indentation, std::vector<FormatEdit> edits) {
  const Range line = line_range(snapshot.text, number);
  const Range margin = blanks_at_start_of(snapshot.text, line);
  std::vector<FormatEdit> in_margin;
  std::vector<FormatEdit> spaces;
  for (FormatEdit& edit : edits) {
    if (edit.range.start < line.start || edit.range.end > line.end) continue;
    const bool breaks_line = edit.text.find_first_of("\r\n") != std::string::npos;
    const bool is_at_edge = edit.range.end <= margin.end || edit.range.end == line.end;
    // The other edits are then for lines that will not be.
    if (breaks_line && !is_at_edge) return {};
    if (breaks_line) continue;
    (edit.range.end <= margin.end ? in_margin : spaces).push_back(std::move(edit));
  }
  // Under %indent, a margin alone would move the line to another block.
  if (in_margin.empty() || snapshot.language.grammar().layout == Layout::kIndent) return spaces;

  for (FormatEdit& edit : in_margin) {
    edit.range = {edit.range.start - line.start, edit.range.end - line.start};
  }
  const std::string wanted = apply_edits(snapshot.text.slice(margin), in_margin);
  const std::string level = indentation.uses_tabs ? "\t" : std::string(indentation.width, ' ');
  if (find_margins(snapshot, {number}, level).front() == wanted) {
    spaces.insert(spaces.begin(), {margin, wanted});
  }
  return spaces;
}

}  // namespace

Sliced<FormatResult> format_finished_line(const Snapshot& snapshot, Offset caret,
                                          Indentation indentation) {
  const std::uint32_t caret_line = line_of(snapshot.text, caret);
  if (caret_line == 0 || snapshot.text.size() > kMaxBytesFormattedOnType) return at_once({});
  const Range line = line_range(snapshot.text, caret_line - 1);
  if (line.size() > kLongestLineFormattedOnType ||
      blanks_at_start_of(snapshot.text, line) == line) {
    return at_once({});
  }
  return [=, work = format_in_slices(snapshot, {indentation, line})](Deadline deadline) {
    std::optional<FormatResult> result = work(deadline);
    if (!result) return result;
    return std::optional(FormatResult{
        .edits = harmless_edits(snapshot, caret_line - 1, indentation, std::move(result->edits))});
  };
}

Sliced<FormatResult> line_up_closer(const Snapshot& snapshot, Offset caret) {
  const Text& text = snapshot.text;
  const Range margin = blanks_at_start_of(text, line_range(text, line_of(text, caret)));
  const std::vector<BracketSpan> brackets = find_brackets_near(snapshot, caret);
  const auto pair = std::ranges::find_if(brackets, [&](const BracketSpan& span) {
    return span.is_paired && span.closer == Range{margin.end, caret};
  });
  const Grammar& grammar = snapshot.language.grammar();
  const bool margins_count = grammar.layout == Layout::kIndent &&
                             std::ranges::any_of(grammar.brackets, &BracketPair::keeps_newlines);
  // A margin that is a token's text, as in a template, is not the formatter's to change.
  if (pair == brackets.end() || margins_count) return at_once({});
  const Token before = snapshot.tokens.at(snapshot.tokens.index_after(margin.start - 1));
  const Token closer = snapshot.tokens.at(snapshot.tokens.index_after(margin.end));
  const bool is_text = before.start < margin.end && before.end > margin.start;
  if (is_text || !grammar.modes[closer.mode].delimiters.contains(U' ')) return at_once({});

  const std::string wanted =
      text.slice(blanks_at_start_of(text, line_range(text, line_of(text, pair->opener.start))));
  return wanted == text.slice(margin) ? at_once({}) : at_once({{margin, wanted}});
}

}  // namespace inkling
