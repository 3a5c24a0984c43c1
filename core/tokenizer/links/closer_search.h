// Looks ahead from a line inside brackets, to tell a bracket that goes on from one that has lost
// its closer. Both of these have such a line, at `b`:
//
//   a = [1,        a = [1,
//   b]             b = 2
//                  class C:
//
// On the left the closer comes. On the right it does not, and with line ends hidden the text has
// `2 class`, which no syntax rule allows. A closer counts as lost only after such a proof that the
// document is wrong, so valid documents keep their tokens however they are laid out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "core/tokenizer/links/line_rules.h"
#include "core/tokenizer/token.h"

namespace inkling {

// No chunk of a document ends inside a search, so this bounds what one adds to an edit.
inline constexpr std::size_t kCloserSearchTokens = 500;

class CloserSearch {
 public:
  enum class Verdict : std::uint8_t { kFound, kLost, kOutOfSight };

  // `previous` is the kind before the line. The search reads at most `limit` tokens.
  CloserSearch(const LineRules& rules, KindId previous, bool is_in_line_bracket, std::size_t limit)
      : rules_(&rules),
        previous_(previous),
        is_in_line_bracket_(is_in_line_bracket),
        limit_(limit) {}

  // `tokens` start at the line's first. With no verdict, call it again with more of them.
  std::optional<Verdict> read(std::span<const Token> tokens, bool input_ends);
  // The end of input counts as one.
  std::size_t tokens_read() const { return count_; }

 private:
  // True if the token closes the bracket.
  bool take(const Token& token);

  const LineRules* rules_;
  KindId previous_;
  bool is_in_line_bracket_;
  std::size_t limit_;
  std::size_t count_ = 0;
  bool is_wrong_ = false;
  // The brackets opened since the search began, and how many of those are in or are one in which
  // line ends count.
  int depth_ = 0;
  int depth_with_lines_ = 0;
};

}  // namespace inkling
