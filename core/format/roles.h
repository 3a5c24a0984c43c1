// The defaults of the formatter: what each part of a rule is for, judged from the rule's shape.
//
//   expr: expr "+" expr | "-" expr | expr "[" expr "]"       kBinary, kPrefix, kSuffix
//   call: NAME "(" expr ("," expr)* ")"                      kLead, then a kList of kItem
//   loop: "while" expr "do" statement* "end"                 kBody, kDivider, kBody, kCloser
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "core/format/rule_facts.h"

namespace inkling::formatting {

using Roles = std::uint32_t;

// Spaces. The token's own text has the last word: see `signs.h`.
inline constexpr Roles kBinary = 1U << 0;     // It starts an operator between two operands.
inline constexpr Roles kBinaryEnd = 1U << 1;  // It ends one.
inline constexpr Roles kAssigns = 1U << 2;
inline constexpr Roles kPrefix = 1U << 3;
inline constexpr Roles kSuffix = 1U << 4;
inline constexpr Roles kStepTo = 1U << 5;    // A path's separator, with a name after it.
inline constexpr Roles kStepFrom = 1U << 6;  // And with something before it.
inline constexpr Roles kSpaceRoles = (1U << 7) - 1;

// Lists.
inline constexpr Roles kList = 1U << 7;
inline constexpr Roles kItem = 1U << 8;
inline constexpr Roles kLead = 1U << 9;        // The first item, where it stands before the repeat.
inline constexpr Roles kHasLead = 1U << 10;    // Such a repeat.
inline constexpr Roles kPrelude = 1U << 11;    // A list before the rest, as of decorators.
inline constexpr Roles kFollows = 1U << 12;    // It lines up with the last `kLead`, or its node.
inline constexpr Roles kOutermost = 1U << 13;  // A list of the start rule.

// Keyword blocks.
inline constexpr Roles kBody = 1U << 14;
inline constexpr Roles kListBody = 1U << 15;
// A body that may well stand flush: it has a heading, or its block cannot nest, like a module.
inline constexpr Roles kSection = 1U << 16;
inline constexpr Roles kDivider = 1U << 17;
inline constexpr Roles kCloser = 1U << 18;

// It was read before its alternative was chosen, so it starts where its node does.
inline constexpr Roles kCoversLeft = 1U << 19;
// Such a part that is just the left operand.
inline constexpr Roles kIsLeft = 1U << 20;

// Those of `kSpaceRoles` that count for a token with this text.
Roles roles_open_to(std::string_view text);

std::unordered_map<const Expr*, Roles> find_roles(const Grammar& grammar, const RuleFacts& facts);

}  // namespace inkling::formatting
