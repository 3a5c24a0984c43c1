// What the formatter asks about the parts of syntax rules, to tell operators, paths and lists.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling::formatting {

using Parts = std::vector<const Expr*>;

// A group of one part stands for that part.
const Expr& unwrapped(const Expr& part);
// The parts of a sequence that can take tokens. Anything else is a sequence of one.
Parts parts_of(const Expr& sequence);

inline bool is_repeat(const Expr& part) {
  return part.op == Expr::Op::kStar || part.op == Expr::Op::kPlus;
}
inline bool is_skippable(const Expr& part) {
  return part.op == Expr::Op::kStar || part.op == Expr::Op::kOptional;
}

class RuleFacts {
 public:
  using Kinds = std::vector<KindId>;

  explicit RuleFacts(const Grammar& grammar);

  // Empty for a token that is no special.
  std::string_view spelling(KindId kind) const;
  bool is_keyword(KindId kind) const { return is_keyword_[kind]; }
  bool is_sign(KindId kind) const { return !is_keyword(kind) && !spelling(kind).empty(); }

  // Whether it always matches exactly one token, also through rules.
  bool is_token(const Expr& part) const;
  bool is_keyword(const Expr& part) const;
  // It is one token, and some or all of its kinds are spelt as one of these.
  bool may_be(const Expr& part, std::span<const std::string_view> spellings) const;
  bool is_only(const Expr& part, std::span<const std::string_view> spellings) const;
  // A `,`, a `;` or a NEWLINE, perhaps repeated or optional.
  bool is_separator(const Expr& part) const;
  bool is_recursive(RuleId rule) const { return is_recursive_[rule]; }
  // The rule that it calls, if that one can contain itself, as expressions and types can.
  std::optional<RuleId> operand(const Expr& part) const;
  // The kinds that it can start with. Nothing if they are many, or lie too deep to look for.
  std::optional<Kinds> first_kinds(const Expr& part) const;

 private:
  enum class Start : std::uint8_t { kFound, kMayBeEmpty, kUnknown };

  Start add_first_kinds(const Expr& part, Kinds& kinds, int& steps_left) const;

  const Grammar& grammar_;
  std::vector<bool> is_keyword_;
  // By rule.
  std::vector<bool> is_token_;
  std::vector<bool> is_recursive_;
};

}  // namespace inkling::formatting
