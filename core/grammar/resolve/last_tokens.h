// The tokens that can end a part of a syntax rule. With
//
//   call: NAME arguments?        arguments: "(" NAME* ")"
//
// a `call` ends in NAME or ")". Each question costs one walk of the rules that it reaches.
#pragma once

#include <cstddef>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class LastTokens {
 public:
  explicit LastTokens(const Grammar& grammar);

  struct Ending {
    // Sorted, each once. They include the %soft specials that can be read as one of the others.
    std::vector<KindId> kinds;
    bool may_be_empty = false;
  };
  Ending of(const Expr& expr);

  // The work done so far.
  std::size_t steps() const { return steps_; }

 private:
  bool collect(const Expr& expr);

  const Grammar& grammar_;
  std::vector<bool> may_be_empty_;
  std::size_t steps_ = 0;

  // The question under way.
  std::vector<bool> is_last_;
  std::vector<bool> is_reached_;
  std::vector<RuleId> pending_;
};

}  // namespace inkling
