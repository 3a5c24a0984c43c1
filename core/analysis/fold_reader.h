// Reads the tokens and the tree side by side, and offers each stretch of lines that could fold.
// It is the reader of a survey (survey.h).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/analysis/brackets.h"
#include "core/analysis/keyword_blocks.h"
#include "core/analysis/survey.h"
#include "core/text/position.h"

namespace inkling {

class FoldReader : public TreeVisitor {
 public:
  // Both ends are included.
  struct Lines {
    std::uint32_t first = 0;
    std::uint32_t last = 0;

    void shift(const Shifts& shifts) {
      shifts.lines.apply(first);
      shifts.lines.apply(last);
    }
    bool operator==(const Lines&) const = default;
  };

  enum class Origin : std::uint8_t { kNode, kComment, kLongToken, kBlock };

  struct Find {
    Lines lines;
    Origin origin = Origin::kBlock;
    // The last line starts with a closer, and stays visible.
    bool ends_before_last = false;
  };

  // The first token of one or more open nodes.
  struct NodeStart {
    std::uint32_t line = 0;
    std::uint32_t indent = 0;
    KindId kind = 0;
    // The next line with code is indented further.
    bool opens_block = false;
    // A node that has ended started here too.
    bool is_taken = false;

    bool operator==(const NodeStart&) const = default;
  };

  // A divider or closer of a keyword block that is still open.
  struct Keyword {
    std::uint32_t token = 0;
    std::uint32_t line = 0;
    bool closes = false;
    bool starts_line = false;

    bool operator==(const Keyword&) const = default;
  };

  struct Notes {
    // The latest token that is neither trivia nor layout, and the run of comment lines so far.
    std::optional<Lines> code;
    std::optional<Lines> comments;
    // That of the line where `code` ends.
    std::uint32_t indent = 0;
    // So far, that line holds one special and nothing else, such as `end`.
    bool is_lone_special = false;
    // The first lines of nodes that end with that special. Their folds wait for the next token.
    std::vector<std::uint32_t> ended_nodes;
    // The first line of each open indented block.
    std::vector<std::uint32_t> indented_blocks;
    // Each with its line.
    std::vector<BracketMatcher::Opener> brackets;
    std::vector<NodeStart> starts;
    std::vector<Keyword> keywords;

    std::size_t size() const { return indented_blocks.size() + brackets.size() + keywords.size(); }
    bool operator==(const Notes&) const = default;
  };

  static void shift(Find& find, const Shifts& shifts) { find.lines.shift(shifts); }
  static void shift(Notes& notes, const Shifts& shifts);

  FoldReader(const Snapshot& snapshot, const SurveyWalk& walk, Notes notes);

  void token(const OpenNode& /*node*/, std::uint32_t token, const SyntaxState& /*match*/,
             bool /*as_name*/) {
    take_up_to(token);
  }
  void skip(Range tokens);
  void close(const OpenNode& node, std::uint32_t end, const SyntaxState* wrap);
  void finish();
  Notes notes() const;

  std::vector<Find> finds;

 private:
  const Token* next_token();
  // Takes the trivia before that syntax token, and then the token.
  void take_up_to(std::uint32_t syntax_index);
  Lines take_lines(const Token& token);
  void take_layout(const Token& token);
  void take_code(const Token& token, Lines lines);
  void take_comment(Lines lines);
  void take_keyword(std::uint32_t syntax_index, KindId kind, std::uint32_t line, bool starts_line);
  bool fold_branches(const OpenNode& node, std::uint32_t first_line);
  void fold_ended_nodes(bool special_stays_lone);
  bool is_new_line(std::uint32_t line) const { return !notes_.code || notes_.code->last < line; }
  std::uint32_t last_code_line() const { return notes_.code ? notes_.code->last : 0; }
  void offer(Lines lines, Origin origin, bool ends_before_last = false);

  const Snapshot& snapshot_;
  const Grammar& grammar_;
  const SurveyWalk& walk_;
  // But for the brackets, which the matcher has.
  Notes notes_;
  BracketMatcher brackets_;
  KeywordBlocks keyword_blocks_;
  PositionWalker walker_;
  // Where the latest token starts on its line.
  std::uint32_t column_ = 0;
  // Tokens that were read ahead, the next of those, and the index of the token after them.
  std::vector<Token> window_;
  std::size_t in_window_ = 0;
  std::uint32_t window_end_ = 0;
};

}  // namespace inkling
