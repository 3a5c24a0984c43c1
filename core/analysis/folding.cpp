#include "core/analysis/folding.h"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>

#include "core/analysis/brackets.h"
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
        lines_(snapshot.text.extent().line_ends + 1) {
    if (snapshot.parser == nullptr) return;
    token_lines_.reserve(snapshot.tokens.syntax_size());
    starts_a_node_.resize(snapshot.tokens.syntax_size());
    take_nodes_ = snapshot.parser->tree().visit_in_slices(
        [this](RuleId rule, Range range) { take_node(rule, range); });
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
      offer(lines, Origin::kTokens);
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
    if (snapshot_.parser != nullptr) token_lines_.push_back(lines);
  }

  void take_layout(const Token& token) {
    const std::uint32_t line = code_ ? code_->last : 0;
    if (token.kind == kIndentKind) blocks_.push_back(line);
    if (token.kind == kDedentKind && !blocks_.empty()) {
      offer({blocks_.back(), line}, Origin::kTokens);
      blocks_.pop_back();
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
  void take_node(RuleId rule, Range range) {
    if (range.empty()) return;
    const bool is_root = rule == grammar_.start_rule && range.size() == token_lines_.size();
    const bool owns_first_token = !starts_a_node_[range.start] && !is_root;
    starts_a_node_[range.start] = true;
    Lines lines{token_lines_[range.start].first, token_lines_[range.end - 1].last};
    if (lines.first == lines.last) return;
    const Line& first = lines_[lines.first];
    const Line& last = lines_[lines.last];
    if (last.is_lone_special && last.indent <= first.indent) --lines.last;
    if (owns_first_token || first.opens_block) offer(lines, Origin::kNode);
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
  std::vector<Line> lines_;
  std::uint32_t next_token_ = 0;
  std::function<bool(Deadline)> take_nodes_;
  // The latest token that is neither trivia nor layout, and the run of comment lines so far.
  std::optional<Lines> code_;
  std::optional<Lines> comments_;
  // The first line of each open indented block.
  std::vector<std::uint32_t> blocks_;
  // Both by syntax index.
  std::vector<Lines> token_lines_;
  std::vector<bool> starts_a_node_;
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
