// What a grammar with %newlines or %indent says about its lines and brackets.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/tokenizer/links/token_order.h"

namespace inkling {

class LineRules {
 public:
  // What a kind does. The first three are added to the bracket depth.
  enum Step : std::int8_t {
    kCloses = -1,
    kPlain = 0,
    kOpens = 1,
    kEndsLine = 2,
    // It opens a bracket inside which line ends count.
    kOpensLines = 3,
    // Skipped whitespace that changes the mode.
    kMayEndLine = 4
  };

  explicit LineRules(const Grammar& grammar);

  bool indents() const { return indents_; }
  // By kind. A link of the user's may give kinds past the end.
  std::span<const Step> steps() const { return steps_; }
  Step step_of(KindId kind) const { return kind < steps_.size() ? steps_[kind] : kPlain; }
  // 1 for any opener, and -1 for a closer.
  int depth_change_of(KindId kind) const;
  // It closes a bracket inside which line ends count, and perhaps others too.
  bool closes_lines(KindId kind) const;

  const TokenOrder& order() const { return order_; }
  bool may_start_statement(KindId kind) const;
  // No valid document ends with a bracket open.
  bool closes_every_bracket() const { return closes_every_bracket_; }

 private:
  bool indents_ = false;
  std::vector<Step> steps_;
  std::vector<KindId> line_closers_;
  TokenOrder order_;
  bool closes_every_bracket_ = false;
};

}  // namespace inkling
