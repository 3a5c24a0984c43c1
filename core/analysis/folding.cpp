#include "core/analysis/folding.h"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>

#include "core/analysis/brackets.h"
#include "core/analysis/inner_texts.h"
#include "core/analysis/keyword_blocks.h"
#include "core/analysis/token_lookup.h"
#include "core/parser/parser.h"
#include "core/text/position.h"

namespace inkling {
namespace {

class FoldFinder {
 public:
  explicit FoldFinder(const Snapshot& snapshot)
      : snapshot_(snapshot),
        grammar_(snapshot.language.grammar()),
        walker_(snapshot.text, Encoding::kUtf8),
        brackets_(grammar_),
        keyword_blocks_(grammar_),
        lines_(snapshot.text.extent().line_ends + 1) {
    if (snapshot.inner != nullptr) find_inner_ = snapshot.inner->folds();
    if (snapshot.parser == nullptr) return;
    token_lines_.reserve(snapshot.tokens.syntax_size());
    starts_a_node_.resize(snapshot.tokens.syntax_size());
    take_nodes_ = snapshot.parser->tree().visit_in_slices(
        [this](RuleId rule, SyntaxRange range) { take_node(rule, range); });
  }
  FoldFinder(const FoldFinder&) = delete;
  FoldFinder& operator=(const FoldFinder&) = delete;

  std::optional<std::vector<Fold>> advance(Deadline deadline) {
    constexpr std::uint32_t kWindow = 4096;
    std::vector<Token> tokens;
    while (next_token_ < snapshot_.tokens.size()) {
      tokens.clear();
      snapshot_.tokens.read(next_token_, next_token_ + kWindow, tokens);
      next_token_ += kWindow;
      for (const Token& token : tokens) take_token(token);
      if (deadline.has_passed()) return std::nullopt;
    }
    if (take_nodes_ && !take_nodes_(deadline)) return std::nullopt;
    take_nodes_ = nullptr;
    const auto inner = find_inner_ ? find_inner_(deadline) : std::vector<Fold>();
    if (!inner) return std::nullopt;
    for (const auto [first, last, is_comment] : *inner) {
      offer({first, last}, is_comment ? Origin::kComment : Origin::kTokens);
    }
    return nested_folds();
  }

 private:
  enum class Origin : std::uint8_t { kNone, kNode, kComment, kTokens };

  struct Line {
    // The fold that starts here.
    std::uint32_t last_line = 0;
    Origin origin = Origin::kNone;
    // The next line with code is indented further.
    bool opens_block = false;
    // It holds one special and nothing else, such as `end`.
    bool is_lone_special = false;
    std::uint32_t indent = 0;
  };

  // Both ends are included.
  struct Lines {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };

  // A special that is a word.
  struct Keyword {
    std::uint32_t syntax_index = 0;
    KindId kind = 0;
    bool starts_line = false;
  };

  void take_token(const Token& token) {
    if (is_layout_kind(token.kind)) return take_layout(token);
    const Position start = walker_.move_to(token.start);
    const Position end = walker_.move_to(token.end);
    const Lines lines{start.line,
                      end.column == 0 && end.line > start.line ? end.line - 1 : end.line};
    const bool starts_line = !code_ || code_->last < lines.first;
    const TokenRule& rule = grammar_.tokens[token.kind];
    if (rule.token_class.type == ClassType::kComment) {
      take_comment(lines, starts_line);
    } else {
      comments_.reset();
      // A piece of a joined text would cut the folds of that text.
      const bool is_piece = lines.first < lines.last && snapshot_.inner != nullptr &&
                            snapshot_.inner->is_joined_at(token.start);
      if (!is_piece) offer(lines, Origin::kTokens);
    }
    if (token.trivia) return;

    lines_[lines.first].is_lone_special = starts_line && rule.special;
    if (starts_line) {
      lines_[lines.first].indent = start.column;
      if (code_) lines_[code_->last].opens_block = start.column > lines_[code_->last].indent;
    }
    if (const auto opened = brackets_.take(token.kind, lines.first);
        opened && *opened < lines.first) {
      offer({*opened, starts_line ? lines.first - 1 : lines.first}, Origin::kTokens);
    }
    code_ = lines;
    if (snapshot_.parser == nullptr) return;
    if (is_keyword(grammar_, token.kind)) {
      keywords_.push_back(
          {static_cast<std::uint32_t>(token_lines_.size()), token.kind, starts_line});
    }
    token_lines_.push_back(lines);
  }

  void take_layout(const Token& token) {
    const std::uint32_t line = code_ ? code_->last : 0;
    if (token.kind == kIndentKind) indented_blocks_.push_back(line);
    if (token.kind == kDedentKind && !indented_blocks_.empty()) {
      offer({indented_blocks_.back(), line}, Origin::kTokens);
      indented_blocks_.pop_back();
    }
    if (snapshot_.parser != nullptr && !token.trivia) token_lines_.push_back({line, line});
  }

  void take_comment(Lines lines, bool starts_line) {
    const bool is_line_comment = starts_line && lines.first == lines.last;
    if (is_line_comment && comments_ && comments_->last + 1 == lines.first) {
      lines.first = comments_->first;
    }
    offer(lines, Origin::kComment);
    comments_ = is_line_comment ? std::optional(lines) : std::nullopt;
  }

  // A list must not fold into its first item. So a node folds if its first token is its own, as in
  // `begin ... end`, or if what follows its first line is indented.
  void take_node(RuleId rule, SyntaxRange range) {
    if (range.empty()) return;
    const bool is_root = rule == grammar_.start_rule && range.size() == token_lines_.size();
    const bool owns_first_token = !starts_a_node_[range.start] && !is_root;
    starts_a_node_[range.start] = true;
    Lines lines{token_lines_[range.start].first, token_lines_[range.end - 1].last};
    const std::span<const Keyword> own = claim_keywords(range);
    if (lines.first == lines.last || fold_branches(rule, range, own)) return;
    const Line& first = lines_[lines.first];
    const Line& last = lines_[lines.last];
    if (last.is_lone_special && last.indent <= first.indent) --lines.last;
    if (owns_first_token || first.opens_block) offer(lines, Origin::kNode);
  }

  // The keywords of the node that no node inside it has claimed, valid until the next call. One
  // that starts the node is left for its parent too, as the `else` of `otherwise: "else" body`.
  std::span<const Keyword> claim_keywords(SyntaxRange node) {
    unclaimed_.resize(unclaimed_count_);
    for (; next_keyword_ < keywords_.size(); ++next_keyword_) {
      if (keywords_[next_keyword_].syntax_index >= node.end) break;
      unclaimed_.push_back(keywords_[next_keyword_]);
    }
    unclaimed_count_ = unclaimed_.size();
    while (unclaimed_count_ > 0 && unclaimed_[unclaimed_count_ - 1].syntax_index > node.start) {
      --unclaimed_count_;
    }
    return std::span(unclaimed_).subspan(unclaimed_count_);
  }

  // False if the node is no keyword block, or lacks its closer.
  bool fold_branches(RuleId rule, SyntaxRange node, std::span<const Keyword> keywords) {
    if (keywords.empty()) return false;
    const TokenStore& tokens = snapshot_.tokens;
    const KeywordBlock* block =
        keyword_blocks_.find(rule, tokens.at(tokens.index_of_syntax(node.start)).kind);
    if (block == nullptr) return false;
    std::uint32_t branch_line = token_lines_[node.start].first;
    for (const Keyword& keyword : keywords) {
      const bool closes = block->is_closed_by(keyword.kind);
      if (!closes && !block->is_divided_by(keyword.kind)) continue;
      const std::uint32_t line = token_lines_[keyword.syntax_index].first;
      if (line > branch_line) {
        offer({branch_line, closes && !keyword.starts_line ? line : line - 1}, Origin::kTokens);
      }
      if (closes) return true;
      branch_line = line;
    }
    return false;
  }

  // Of the folds from one line, the longest wins. A node only fills a gap, the innermost first.
  void offer(Lines lines, Origin origin) {
    if (lines.last <= lines.first) return;
    Line& line = lines_[lines.first];
    if (line.origin == Origin::kNone || (origin != Origin::kNode && lines.last > line.last_line)) {
      line.last_line = lines.last;
      line.origin = origin;
    }
  }

  // A fold that another would stick out of, as in `} else {`, ends before that one.
  std::vector<Fold> nested_folds() const {
    std::vector<Fold> folds;
    std::vector<std::size_t> open;
    for (std::uint32_t number = 0; number < lines_.size(); ++number) {
      const Line& line = lines_[number];
      if (line.origin == Origin::kNone) continue;
      for (; !open.empty() && folds[open.back()].last_line < line.last_line; open.pop_back()) {
        folds[open.back()].last_line = std::min(folds[open.back()].last_line, number - 1);
      }
      open.push_back(folds.size());
      folds.push_back({number, line.last_line, line.origin == Origin::kComment});
    }
    std::erase_if(folds, [](const Fold& fold) { return fold.last_line == fold.first_line; });
    return folds;
  }

  const Snapshot snapshot_;
  const Grammar& grammar_;
  PositionWalker walker_;
  BracketMatcher brackets_;
  KeywordBlocks keyword_blocks_;
  std::vector<Line> lines_;
  std::uint32_t next_token_ = 0;
  std::function<bool(Deadline)> take_nodes_;
  Sliced<std::vector<Fold>> find_inner_;
  // The latest token that is neither trivia nor layout, and the run of comment lines so far.
  std::optional<Lines> code_;
  std::optional<Lines> comments_;
  // The first line of each open indented block.
  std::vector<std::uint32_t> indented_blocks_;
  // Both by syntax index.
  std::vector<Lines> token_lines_;
  std::vector<bool> starts_a_node_;
  // All keywords, and those before `next_keyword_` that wait for their node to end.
  std::vector<Keyword> keywords_;
  std::size_t next_keyword_ = 0;
  std::vector<Keyword> unclaimed_;
  std::size_t unclaimed_count_ = 0;
};

}  // namespace

std::vector<Fold> find_folds(const Snapshot& snapshot) {
  return run_to_end(find_folds_in_slices(snapshot));
}

Sliced<std::vector<Fold>> find_folds_in_slices(const Snapshot& snapshot) {
  if (snapshot.text.extent().line_ends == 0) return [](Deadline) { return std::vector<Fold>(); };
  return std::bind_front(&FoldFinder::advance, std::make_shared<FoldFinder>(snapshot));
}

}  // namespace inkling
