// Follows the tokens that the parser sees, and so knows the situation after them: the last token,
// and the brackets that are open.
//
// A closer closes the nearest bracket that it fits, and those inside that one: after `{ f(a }`
// nothing is open. A closer that fits no open bracket does nothing.
#pragma once

#include <cstdint>
#include <ranges>
#include <span>
#include <utility>

#include "core/tokenizer/shared_stack.h"
#include "core/tokenizer/situations.h"
#include "core/tokenizer/token.h"

namespace inkling {

class Surroundings {
 public:
  explicit Surroundings(const Situations& situations) : situations_(&situations) {}

  bool matter() const { return situations_->matter(); }
  Situation situation() const { return {after_, top_.inside}; }
  // Line ends before the first token do not count.
  bool has_token() const { return has_token_; }
  bool is_in_brackets() const { return !below_.empty(); }

  // For a token that is not trivia.
  void follow(KindId kind) {
    follow_last(kind);
    follow_bracket(kind);
  }

  // A sweep does the two halves apart: it follows each bracket, and then only the last token.
  void follow_bracket(KindId kind) {
    const Situations::Effect effect = situations_->effect_of(kind);
    if (effect.opens != 0 && below_.size() < kMaxDocumentDepth) {
      below_.push(
          std::exchange(top_, {effect.opens, top_.open_pairs | effect.opens, effect.inside}));
    } else if ((top_.open_pairs & effect.closes) != 0) {
      while ((std::exchange(top_, below_.pop()).pair & effect.closes) == 0) continue;
    }
  }
  void follow_last_of(std::span<const Token> tokens) {
    if (!matter()) return;
    for (const Token& token : std::views::reverse(tokens)) {
      if (!token.trivia && follow_last(token.kind)) return;
    }
  }

  // Call it before copying or comparing.
  void share() { below_.share(); }
  bool operator==(const Surroundings&) const = default;

 private:
  struct OpenBracket {
    std::uint64_t pair = 0;
    // Its own, and those of all the brackets around it.
    std::uint64_t open_pairs = 0;
    std::uint16_t inside = 0;

    bool operator==(const OpenBracket&) const = default;
  };

  // False if the parser will not see it.
  bool follow_last(KindId kind) {
    has_token_ |= kind != kNewlineKind;
    if (!has_token_ || !situations_->is_seen(kind, situation())) return false;
    after_ = situations_->effect_of(kind).after;
    return true;
  }

  const Situations* situations_;
  std::uint16_t after_ = 0;
  bool has_token_ = false;
  OpenBracket top_;
  SharedStack<OpenBracket> below_;
};

}  // namespace inkling
