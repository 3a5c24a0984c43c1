// Short texts that a grammar's rules match: for `"let" NAME "=" expr`, the tokens of `let x = x`.
// They are guesses, since guards, modes and ties between token rules are not heeded. Whoever uses
// one parses it first.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class Samples {
 public:
  // What is too long to be of use, or has no sample at all, costs this.
  static constexpr std::uint32_t kNoSample = 2000;

  explicit Samples(const Grammar& grammar);

  // About ten for each token of the shortest sample.
  std::uint32_t cost(const Expr& expr) const;
  // These append the kinds of a sample, and return false if there is none.
  bool add_shortest(const Expr& expr, std::vector<KindId>& kinds) const;
  bool add_visible(const Expr& expr, std::vector<KindId>& kinds) const;

  // Empty if there is none, as for a layout token.
  const std::string& text_of(KindId kind) const { return texts_[kind]; }

 private:
  std::uint32_t cost_of_kind(KindId kind) const;
  KindId cheapest_kind(const Expr& token) const;
  std::vector<const Expr*> choices_of(const Expr& expr) const;
  bool add_visible(const Expr& expr, std::vector<KindId>& kinds, int& steps_left) const;

  const Grammar& grammar_;
  std::vector<std::string> texts_;
  std::vector<std::uint32_t> rule_costs_;
};

}  // namespace inkling
