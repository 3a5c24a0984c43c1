// An echo is an error that only follows from a mistake which has its own. It is not shown.
//
//   f("a, "b");   The quotes pair up wrongly. The unterminated string at the end is the error, and
//                 the unexpected `b` and the missing `)` are echoes.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/analysis/snapshot.h"
#include "core/parser/tree/syntax_error.h"

namespace inkling {

class Echoes {
 public:
  explicit Echoes(const Snapshot& snapshot) : snapshot_(snapshot), tokens_(snapshot.tokens) {}

  // Call these with each invalid token's index and each error, in the order of their tokens.
  bool is_echo(std::uint32_t fault);
  bool is_echo(const SyntaxError& error);

 private:
  std::optional<std::uint32_t> open_string_on_line_of(std::uint32_t index) const;
  bool has_swallowed_a_bracket(const Token& string) const;
  std::uint32_t start_of_next_item(std::uint32_t token) const;
  bool is_caused_by_fault(std::uint32_t token) const;
  bool misses_a_hidden_line_end(const SyntaxError& error) const;
  bool ends_a_stray_block(const SyntaxError& error);
  // Follows the depth of blocks up to `end`, a syntax index.
  void read_to(std::uint32_t end);

  const Snapshot& snapshot_;
  const TokenStore& tokens_;
  bool has_seen_error_ = false;
  // The errors before this syntax index come from a bracket that a string has swallowed.
  std::uint32_t spoiled_end_ = 0;

  std::uint32_t position_ = 0;
  // Only its differences count.
  std::int64_t depth_ = 0;
  // For each stray block whose end has had no error, the lowest depth since it began.
  std::vector<std::int64_t> lowest_;
};

}  // namespace inkling
