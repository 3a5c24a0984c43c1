#include "core/analysis/fold_reader.h"

#include <algorithm>
#include <ranges>
#include <span>
#include <utility>

namespace inkling {

void FoldReader::shift(Notes& notes, const Shifts& shifts) {
  if (notes.code) notes.code->shift(shifts);
  if (notes.comments) notes.comments->shift(shifts);
  for (std::uint32_t& line : notes.ended_nodes) shifts.lines.apply(line);
  for (std::uint32_t& line : notes.indented_blocks) shifts.lines.apply(line);
  for (BracketMatcher::Opener& opener : notes.brackets) shifts.lines.apply(opener.place);
  for (NodeStart& start : notes.starts) shifts.lines.apply(start.line);
  for (Keyword& keyword : notes.keywords) {
    shifts.tokens.apply(keyword.token);
    shifts.lines.apply(keyword.line);
  }
}

FoldReader::FoldReader(const Snapshot& snapshot, const SurveyWalk& walk, Notes notes)
    : snapshot_(snapshot),
      grammar_(snapshot.language.grammar()),
      walk_(walk),
      notes_(std::move(notes)),
      brackets_(grammar_, std::exchange(notes_.brackets, {})),
      keyword_blocks_(grammar_),
      walker_(snapshot.text, Encoding::kUtf8),
      window_end_(walk.position() == 0 ? 0
                                       : snapshot.tokens.index_of_syntax(walk.position() - 1) + 1) {
}

FoldReader::Notes FoldReader::notes() const {
  Notes notes = notes_;
  notes.brackets = brackets_.openers();
  return notes;
}

const Token* FoldReader::next_token() {
  constexpr std::uint32_t kWindow = 512;
  if (in_window_ == window_.size()) {
    window_.clear();
    snapshot_.tokens.read(window_end_, window_end_ + kWindow, window_);
    window_end_ += static_cast<std::uint32_t>(window_.size());
    in_window_ = 0;
  }
  return window_.empty() ? nullptr : &window_[in_window_++];
}

void FoldReader::skip(Range tokens) {
  for (std::uint32_t token = tokens.start; token < tokens.end; ++token) take_up_to(token);
}

void FoldReader::finish() {
  take_up_to(snapshot_.tokens.syntax_size());
  fold_ended_nodes(true);
}

void FoldReader::take_up_to(std::uint32_t syntax_index) {
  while (const Token* token = next_token()) {
    std::uint32_t line = last_code_line();
    std::uint32_t indent = notes_.indent;
    if (is_layout_kind(token->kind)) {
      take_layout(*token);
    } else if (const Lines lines = take_lines(*token); !token->trivia) {
      line = lines.first;
      if (is_new_line(line)) indent = column_;
      take_keyword(syntax_index, token->kind, line, is_new_line(line));
      take_code(*token, lines);
    }
    if (token->trivia) continue;
    const std::span<const OpenNode> open = walk_.open_nodes();
    if (!open.empty() && open.back().start == syntax_index) {
      notes_.starts.push_back({line, indent, token->kind});
    }
    return;
  }
}

// Offers the token's own fold.
FoldReader::Lines FoldReader::take_lines(const Token& token) {
  const Position start = walker_.move_to(token.start);
  const Position end = walker_.move_to(token.end);
  const Lines lines{start.line, end.column == 0 && end.line > start.line ? end.line - 1 : end.line};
  column_ = start.column;
  if (grammar_.tokens[token.kind].token_class.type == ClassType::kComment) {
    take_comment(lines);
  } else {
    notes_.comments.reset();
    offer(lines, Origin::kLongToken);
  }
  return lines;
}

void FoldReader::take_layout(const Token& token) {
  std::vector<std::uint32_t>& blocks = notes_.indented_blocks;
  if (token.kind == kIndentKind) blocks.push_back(last_code_line());
  if (token.kind == kDedentKind && !blocks.empty()) {
    offer({blocks.back(), last_code_line()}, Origin::kBlock);
    blocks.pop_back();
  }
}

void FoldReader::take_code(const Token& token, Lines lines) {
  const bool starts_line = is_new_line(lines.first);
  if (!notes_.ended_nodes.empty()) fold_ended_nodes(starts_line);
  if (starts_line) {
    for (NodeStart& start : std::views::reverse(notes_.starts)) {
      if (!notes_.code || start.line != notes_.code->last) break;
      start.opens_block = column_ > notes_.indent;
    }
    notes_.indent = column_;
  }
  if (lines.first < lines.last) notes_.indent = 0;
  notes_.is_lone_special =
      starts_line && lines.first == lines.last && grammar_.tokens[token.kind].special;
  if (const auto opened = brackets_.take(token.kind, lines.first)) {
    offer({*opened, lines.first}, Origin::kBlock, starts_line);
  }
  notes_.code = lines;
}

void FoldReader::take_comment(Lines lines) {
  const bool is_line_comment = is_new_line(lines.first) && lines.first == lines.last;
  if (is_line_comment && notes_.comments && notes_.comments->last + 1 == lines.first) {
    lines.first = notes_.comments->first;
  }
  offer(lines, Origin::kComment);
  notes_.comments = is_line_comment ? std::optional(lines) : std::nullopt;
}

// A keyword that starts a node counts for the node around it, as the `else` of
// `otherwise: "else" body` does.
void FoldReader::take_keyword(std::uint32_t syntax_index, KindId kind, std::uint32_t line,
                              bool starts_line) {
  if (notes_.starts.empty() || !is_keyword(grammar_, kind)) return;
  const std::span<const OpenNode> open = walk_.open_nodes();
  const auto owner = std::find_if(open.rbegin(), open.rend(), [syntax_index](const OpenNode& node) {
    return node.start < syntax_index;
  });
  const KeywordBlock* block = keyword_blocks_.find(owner->call->callee, notes_.starts.back().kind);
  if (block == nullptr) return;
  const bool closes = block->is_closed_by(kind);
  if (closes || block->is_divided_by(kind)) {
    notes_.keywords.push_back({syntax_index, line, closes, starts_line});
  }
}

// A list must not fold into its first item. So a node folds if its first token is its own, as in
// `begin ... end`, or if what follows its first line is indented.
void FoldReader::close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap) {
  if (node.start == end) return;
  const NodeStart start = notes_.starts.back();
  const std::span<const OpenNode> around = walk_.open_nodes();
  if (wrap != nullptr || (!around.empty() && around.back().start == node.start)) {
    notes_.starts.back().is_taken = true;
  } else {
    notes_.starts.pop_back();
  }
  if (fold_branches(node, start.line) || start.line == last_code_line()) return;
  const bool is_root = node.call->callee == grammar_.start_rule && node.start == 0 &&
                       end == snapshot_.tokens.syntax_size();
  if ((start.is_taken || is_root) && !start.opens_block) return;
  if (notes_.is_lone_special && notes_.indent <= start.indent) {
    notes_.ended_nodes.push_back(start.line);
  } else {
    offer({start.line, last_code_line()}, Origin::kNode);
  }
}

// False if the node is no keyword block, or lacks its closer.
bool FoldReader::fold_branches(const OpenNode& node, std::uint32_t first_line) {
  std::vector<Keyword>& keywords = notes_.keywords;
  auto own = keywords.end();
  while (own != keywords.begin() && std::prev(own)->token > node.start) --own;
  bool is_closed = false;
  for (auto keyword = own; keyword != keywords.end() && !is_closed; ++keyword) {
    is_closed = keyword->closes;
    offer({first_line, keyword->line}, Origin::kBlock, !is_closed || keyword->starts_line);
    first_line = keyword->line;
  }
  keywords.erase(own, keywords.end());
  return is_closed;
}

void FoldReader::fold_ended_nodes(bool special_stays_lone) {
  for (const std::uint32_t first : notes_.ended_nodes) {
    offer({first, last_code_line()}, Origin::kNode, special_stays_lone);
  }
  notes_.ended_nodes.clear();
}

void FoldReader::offer(Lines lines, Origin origin, bool ends_before_last) {
  if (lines.first < lines.last) finds.push_back({lines, origin, ends_before_last});
}

}  // namespace inkling
