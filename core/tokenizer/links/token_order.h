// Which tokens the syntax rules allow next to each other, wherever they stand. With
//
//   call: NAME "(" NAME* ")" NEWLINE
//
// `(` may follow NAME, and nothing but NEWLINE may follow `)`. So a text with `) (` in it is wrong
// for certain, and no parse is needed to know it. In doubt, the answer is that an order is allowed.
#pragma once

#include <cstddef>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

// The kinds that a `kToken` or `kNotToken` may match, %soft specials included.
std::vector<KindId> kinds_matched_by(const Expr& token, const Grammar& grammar);

// Whether a document can be valid though the start rule ends before its text does.
bool may_leave_text_unread(const Grammar& grammar);

class TokenOrder {
 public:
  explicit TokenOrder(const Grammar& grammar);

  bool may_follow(KindId before, KindId after) const {
    return before >= kind_count_ || after >= kind_count_ || follows_[before * kind_count_ + after];
  }
  // NEWLINE and then INDENT may follow it, as they may follow Python's colon. False in doubt.
  bool opens_block(KindId kind) const { return kind < kind_count_ && opens_block_[kind]; }

 private:
  // 0 if nothing is known.
  std::size_t kind_count_ = 0;
  std::vector<bool> follows_;
  std::vector<bool> opens_block_;
};

}  // namespace inkling
