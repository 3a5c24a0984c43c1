#include "server/cli/aspects.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/analysis/highlights.h"
#include "core/analysis/outline.h"
#include "core/analysis/problems.h"
#include "core/format/format.h"
#include "core/text/position.h"
#include "server/cli/diagnostics.h"
#include "server/cli/escape.h"
#include "server/cli/tree_printer.h"

namespace inkling::cli {
namespace {

// Words that keep to the lines of the input.
class WordLines {
 public:
  explicit WordLines(const Text& input) : input_(input) {}

  std::string& next_word(Offset place) {
    const std::uint32_t line = line_of(input_, place);
    if (!text.empty()) text += line > line_ ? '\n' : ' ';
    line_ = std::max(line_, line);
    return text;
  }

  std::string text;

 private:
  const Text& input_;
  std::uint32_t line_ = 0;
};

std::string describe_tokens(const Snapshot& snapshot) {
  std::vector<Token> tokens;
  snapshot.tokens.read(0, snapshot.tokens.size(), tokens);
  WordLines words(snapshot.text);
  for (const Token& token : tokens) {
    const TokenRule& rule = snapshot.language.grammar().tokens[token.kind];
    std::string& out = words.next_word(token.start);
    out += token.is_valid() ? printable(rule.name) : "INVALID";
    if (token.is_valid() && (rule.special || token.kind < kFirstDeclaredKind)) continue;
    append_quoted(out += ':', snapshot.text.slice(token.range()));
  }
  return words.text;
}

std::string describe_colours(const Snapshot& snapshot) {
  WordLines words(snapshot.text);
  for (const auto& [range, token_class] : find_highlights(snapshot, {0, snapshot.text.size()})) {
    std::string& out = words.next_word(range.start);
    out += printable(snapshot.text.slice(range)) + "@" + class_name(token_class);
  }
  return words.text;
}

std::string describe_errors(const Snapshot& snapshot) {
  std::string out;
  for (const Problem& problem : find_problems_and_warnings(snapshot)) {
    const Position at = shown_position(snapshot.text, problem.range.start);
    out += std::to_string(at.line) + ":" + std::to_string(at.column) +
           (problem.severity == Severity::kError ? ": error: " : ": warning: ") +
           printable(problem.message) + "\n";
  }
  if (snapshot.language.syntax() && snapshot.parser == nullptr) {
    out += "the input is past the parser's limits\n";
  }
  return out;
}

std::string describe_outline(const Snapshot& snapshot) {
  std::string out;
  for (const OutlineEntry& entry : find_outline(snapshot)) {
    out.append(std::size_t{2} * entry.depth, ' ').append(printable(entry.name)).append("\n");
  }
  return out;
}

std::string describe_format(const Snapshot& snapshot) {
  const FormatResult result = format_document(snapshot);
  if (result.refusal) return "refused: " + printable(result.refusal->reason);
  return apply_edits(snapshot.text.str(), result.edits);
}

std::string on_one_line(const std::string& text) {
  std::string joined;
  for (const std::string& line : lines_of(text)) {
    const std::size_t first = line.find_first_not_of(" \t");
    if (first == std::string::npos) continue;
    joined +=
        (joined.empty() ? "" : " ") + line.substr(first, line.find_last_not_of(" \t") + 1 - first);
  }
  return joined;
}

std::vector<std::string> trimmed_lines(const std::string& text) {
  std::vector<std::string> lines = lines_of(text);
  for (std::string& line : lines) line.erase(line.find_last_not_of(" \t") + 1);
  return lines;
}

}  // namespace

std::string describe(const Snapshot& snapshot, Aspect aspect) {
  switch (aspect) {
    case Aspect::kTree:
      return as_block(snapshot.parser != nullptr ? tree_as_text(snapshot) : "there is no tree");
    case Aspect::kErrors:
      return as_block(describe_errors(snapshot));
    case Aspect::kFormat:
      return as_block(describe_format(snapshot));
    case Aspect::kTokens:
      return as_block(describe_tokens(snapshot));
    case Aspect::kColours:
      return as_block(describe_colours(snapshot));
    case Aspect::kOutline:
      return as_block(describe_outline(snapshot));
  }
  return "";
}

bool say_the_same(Aspect aspect, const std::string& one, const std::string& other) {
  const bool is_free =
      aspect == Aspect::kTree || aspect == Aspect::kTokens || aspect == Aspect::kColours;
  if (is_free) return on_one_line(one) == on_one_line(other);
  return aspect == Aspect::kFormat ? one == other : trimmed_lines(one) == trimmed_lines(other);
}

}  // namespace inkling::cli
