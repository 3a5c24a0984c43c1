// A syntax tree in the order that it is printed in, with its tokens and the parser's repairs.
#pragma once

#include <cstdint>
#include <functional>

#include "core/parser/tree/syntax_tree.h"

namespace inkling::cli {

struct TreeStep {
  enum class Op : std::uint8_t {
    kOpen,
    kClose,
    kToken,
    kInserted,  // A token that is not in the text.
    kSkipped,   // A token that fits nothing.
    kGaveUp,    // No small change mends the text, so the parse goes on at a later place.
  };

  Op op = Op::kOpen;
  // A token or a node. The other steps are empty, and lie at the next token.
  SyntaxRange tokens;
  // kOpen: the rule. kInserted: the kind.
  std::uint16_t id = 0;
  // kToken: a %soft special that was read as a name.
  bool as_name = false;
};

// `depth` counts the nodes around the step.
void for_each_step(const SyntaxTree& tree,
                   const std::function<void(const TreeStep&, std::uint32_t depth)>& visit);

}  // namespace inkling::cli
