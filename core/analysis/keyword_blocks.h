// Blocks that keywords enclose, read from the shape of the syntax rules.
//
//   statement: "if" expr "then" statement* ("else" statement*)? "end"
//
// A part that is a rule or a repeat is a body. The last keyword that must follow a body closes the
// block, as `end` does here. Any other keyword after a body divides it: `then` and `else`.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

struct KeywordBlock {
  // The kinds that tell it from the rule's other alternatives. Empty if there are no others.
  std::vector<KindId> first_kinds;
  std::vector<KindId> dividers;
  std::vector<KindId> closers;
  // Which part of its alternative the closer is. Only `read_keyword_block` gives it.
  std::size_t closer_at = 0;

  bool is_divided_by(KindId kind) const;
  bool is_closed_by(KindId kind) const;
};

// It reads a rule when first asked about it.
class KeywordBlocks {
 public:
  explicit KeywordBlocks(const Grammar& grammar)
      : grammar_(grammar), by_rule_(grammar.rules.size()) {}

  // The block that a node of `rule` is, if it starts with that kind. Null if it is none.
  const KeywordBlock* find(RuleId rule, KindId first_kind);

 private:
  const Grammar& grammar_;
  std::vector<std::optional<std::vector<KeywordBlock>>> by_rule_;
};

// The block that an alternative is, for a caller that knows which alternative a node has.
std::optional<KeywordBlock> read_keyword_block(const Grammar& grammar,
                                               const Alternative& alternative);
// A repeat such as `statement*` or `item ("," item)*`, or a rule that is one.
bool is_list_part(const Grammar& grammar, const Expr& part);

// A special that is written as a word.
bool is_keyword(const Grammar& grammar, KindId kind);

// The specials that stand just before the lines of a block: `then` and `else` above, or the `:` of
// `":" NEWLINE INDENT`. They let an editor guess at indentation without a parse.
std::vector<std::string> find_block_openers(const Grammar& grammar);

}  // namespace inkling
