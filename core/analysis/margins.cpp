#include "core/analysis/margins.h"

#include <algorithm>
#include <map>

#include "core/analysis/brackets.h"
#include "core/analysis/candidates.h"
#include "core/analysis/keyword_blocks.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/text/position.h"

namespace inkling {
namespace {

constexpr Offset kWidestMargin = 4096;
// Only so many tokens at the end of a line are looked at.
constexpr std::uint32_t kMarginTokensPerLine = 256;

class MarginFinder {
 public:
  MarginFinder(const Snapshot& snapshot, std::uint32_t first_line, std::string_view level)
      : snapshot_(snapshot),
        grammar_(snapshot.language.grammar()),
        tokens_(snapshot.tokens),
        level_(level),
        brackets_(find_brackets_near(snapshot, line_range(snapshot.text, first_line).start)),
        blocks_(grammar_) {}

  std::optional<std::string> decide(std::uint32_t line) {
    return decided_[line] = line == 0 ? std::nullopt : choose(line);
  }

 private:
  // What a line leaves to the next.
  struct LineEnd {
    // Where the earliest thing starts that ends on the line, or else the line itself.
    Offset earliest = 0;
    // Where the innermost block starts that is still open.
    std::optional<Offset> open_block;
  };

  // A keyword's block, and whether the keyword closes it or only divides it.
  struct KeywordUse {
    SyntaxNode block;
    bool closes = false;
  };

  std::optional<std::string> choose(std::uint32_t line) {
    const Range here = line_range(snapshot_.text, line);
    if (starts_inside_text(here.start)) return margin_to_carry_on(line - 1);
    if (const auto opener = opener_of_first_token(here)) return margin_at(*opener);
    const Range above = line_range(snapshot_.text, line - 1);
    if (is_blank(above)) return margin_to_carry_on(line - 1);
    const LineEnd end = read_line_end({above.start, here.start});
    if (end.open_block) return margin_at(*end.open_block) + std::string(level_);
    return margin_at(end.earliest);
  }

  std::string written_margin(Range line) const {
    const std::string start =
        snapshot_.text.slice({line.start, std::min(line.end, line.start + kWidestMargin)});
    return start.substr(0, start.find_first_not_of(" \t"));
  }

  bool is_blank(Range line) const { return written_margin(line).size() == line.size(); }

  // Editors empty a blank line as they leave it, so its margin is known only if it was decided.
  std::optional<std::string> margin_to_carry_on(std::uint32_t line) const {
    const auto decided = decided_.find(line);
    if (decided != decided_.end() && decided->second) return decided->second;
    const Range range = line_range(snapshot_.text, line);
    return is_blank(range) ? std::nullopt : std::optional(written_margin(range));
  }

  std::string margin_at(Offset offset) const {
    return margin_to_carry_on(line_of(snapshot_.text, offset)).value_or("");
  }

  // In a string, a comment or prose, a margin is a part of the text.
  bool starts_inside_text(Offset line_start) const {
    const auto index = token_holding(tokens_, line_start - 1);
    if (!index) return false;
    const Token token = tokens_.at(*index);
    const ClassType type = grammar_.tokens[token.kind].token_class.type;
    if (grammar_.modes[token.mode].text == token.kind) return true;
    return (type == ClassType::kString || type == ClassType::kComment) &&
           (token.end > line_start || token.fault == Fault::kUnterminated);
  }

  // Where the block starts that the line's first token closes or divides.
  std::optional<Offset> opener_of_first_token(Range line) {
    const Offset start = line.start + static_cast<Offset>(written_margin(line).size());
    const auto index = start == line.end ? std::nullopt : token_holding(tokens_, start);
    if (!index) return std::nullopt;
    for (const BracketSpan& span : brackets_) {
      if (span.is_paired && span.closer->start == start) return span.opener.start;
    }
    const std::optional<KeywordUse> use = use_of_keyword(*index);
    return use ? std::optional(start_of(use->block)) : std::nullopt;
  }

  // `line` includes its line end.
  LineEnd read_line_end(Range line) {
    LineEnd end{.earliest = line.start};
    const std::uint32_t last = tokens_.index_after(line.end);
    const std::uint32_t first =
        std::max(tokens_.index_after(line.start), last - std::min(last, kMarginTokensPerLine));
    std::optional<std::uint32_t> last_code;
    std::vector<SyntaxNode> closed_blocks;
    for (std::uint32_t index = first; index < last; ++index) {
      const Token token = tokens_.at(index);
      const bool is_space = grammar_.tokens[token.kind].token_class.type == ClassType::kNone;
      if (is_layout_kind(token.kind) || (token.trivia && is_space)) continue;
      end.earliest = std::min(end.earliest, token.start);
      if (!token.trivia) last_code = index;
      if (const std::optional<KeywordUse> use = use_of_keyword(index)) {
        end.earliest = std::min(end.earliest, start_of(use->block));
        if (use->closes) closed_blocks.push_back(use->block);
      }
    }
    for (const BracketSpan& span : brackets_) {
      if (span.is_open_at(line.end)) end.open_block = span.opener.start;
      if (span.is_paired && line.contains(span.closer->start)) {
        end.earliest = std::min(end.earliest, span.opener.start);
      }
    }
    if (last_code) {
      end.open_block = std::max(end.open_block, open_keyword_block(*last_code, closed_blocks));
      if (needs_indented_block(*last_code)) end.open_block = end.earliest;
    }
    // A block from further up has had its say: the lines since then are inside it already.
    const Text& text = snapshot_.text;
    if (end.open_block && line_of(text, *end.open_block) < line_of(text, end.earliest)) {
      end.open_block.reset();
    }
    return end;
  }

  std::optional<Offset> open_keyword_block(std::uint32_t index,
                                           const std::vector<SyntaxNode>& closed) {
    for (const SyntaxNode& node : nodes_outward_from(index)) {
      if (block_of(node) != nullptr && std::ranges::find(closed, node) == closed.end()) {
        return start_of(node);
      }
    }
    return std::nullopt;
  }

  // Whether nothing but an INDENT can follow the line that this token ends.
  bool needs_indented_block(std::uint32_t index) const {
    if (grammar_.layout != Layout::kIndent) return false;
    const std::uint32_t next = tokens_.index_of_syntax(tokens_.syntax_index(index) + 1);
    if (next == tokens_.size() || tokens_.at(next).kind != kNewlineKind) return false;
    return expected_kinds(snapshot_, next + 1) == std::vector{kIndentKind};
  }

  // A keyword belongs to the innermost node that it does not start.
  std::optional<KeywordUse> use_of_keyword(std::uint32_t index) {
    const Token token = tokens_.at(index);
    if (token.trivia || !is_keyword(grammar_, token.kind)) return std::nullopt;
    for (const SyntaxNode& node : nodes_outward_from(index)) {
      if (node.tokens.start == tokens_.syntax_index(index)) continue;
      const KeywordBlock* block = block_of(node);
      if (block == nullptr) break;
      const bool closes = block->is_closed_by(token.kind);
      if (closes || block->is_divided_by(token.kind)) return KeywordUse{node, closes};
      break;
    }
    return std::nullopt;
  }

  std::vector<SyntaxNode> nodes_outward_from(std::uint32_t index) const {
    if (snapshot_.parser == nullptr) return {};
    std::vector<SyntaxNode> path = snapshot_.parser->tree().path_at(tokens_.syntax_index(index));
    std::ranges::reverse(path);
    return path;
  }

  Token first_token_of(const SyntaxNode& node) const {
    return tokens_.at(tokens_.index_of_syntax(node.tokens.start));
  }
  Offset start_of(const SyntaxNode& node) const { return first_token_of(node).start; }
  const KeywordBlock* block_of(const SyntaxNode& node) {
    return blocks_.find(node.rule, first_token_of(node).kind);
  }

  const Snapshot& snapshot_;
  const Grammar& grammar_;
  const TokenStore& tokens_;
  const std::string_view level_;
  const std::vector<BracketSpan> brackets_;
  KeywordBlocks blocks_;
  // By line.
  std::map<std::uint32_t, std::optional<std::string>> decided_;
};

}  // namespace

std::vector<std::optional<std::string>> find_margins(const Snapshot& snapshot,
                                                     const std::vector<std::uint32_t>& lines,
                                                     std::string_view level) {
  if (lines.empty()) return {};
  MarginFinder finder(snapshot, lines.front(), level);
  std::vector<std::optional<std::string>> margins;
  margins.reserve(lines.size());
  for (const std::uint32_t line : lines) {
    margins.push_back(line > snapshot.text.extent().line_ends ? std::nullopt : finder.decide(line));
  }
  return margins;
}

}  // namespace inkling
