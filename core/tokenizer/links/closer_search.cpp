#include "core/tokenizer/links/closer_search.h"

namespace inkling {

std::optional<CloserSearch::Verdict> CloserSearch::read(std::span<const Token> tokens,
                                                        bool input_ends) {
  while (count_ < limit_ && count_ < tokens.size()) {
    const Token& token = tokens[count_++];
    if (!take(token)) continue;
    // In `{ a = [1 }`, the brace is the block's own.
    const bool may_close_block = is_in_line_bracket_ && rules_->closes_lines(token.kind);
    return may_close_block && is_wrong_ ? Verdict::kLost : Verdict::kFound;
  }
  if (count_ < limit_) {
    if (!input_ends) return std::nullopt;
    ++count_;
    is_wrong_ = is_wrong_ || rules_->closes_every_bracket();
  }
  return is_wrong_ ? Verdict::kLost : Verdict::kOutOfSight;
}

bool CloserSearch::take(const Token& token) {
  is_wrong_ = is_wrong_ || !token.is_valid();
  const LineRules::Step step = rules_->step_of(token.kind);
  if (token.trivia || step == LineRules::kEndsLine) return false;
  // Where line ends count, layout tokens may yet come between the two.
  if (depth_with_lines_ == 0 && !rules_->order().may_follow(previous_, token.kind)) {
    is_wrong_ = true;
  }
  previous_ = token.kind;
  const int change = rules_->depth_change_of(token.kind);
  if (depth_with_lines_ > 0 || step == LineRules::kOpensLines) depth_with_lines_ += change;
  depth_ += change;
  return depth_ < 0;
}

}  // namespace inkling
