// The mistakes that show only in the syntax rules as a whole. Each check is linear in the grammar.
#pragma once

#include <cstdint>
#include <vector>

#include "core/grammar/declare/reading.h"
#include "core/grammar/grammar.h"

namespace inkling {

// Left recursion that the parser cannot take, loops that a guard lets spin, and rules that can
// never end.
void check_syntax(Reading& reading, const std::vector<SyntaxRule>& rules);

// By rule: it can match with no token at all.
std::vector<bool> rules_that_may_be_empty(const std::vector<SyntaxRule>& rules);

void warn_of_unreachable_rules(Reading& reading, const Grammar& grammar, RuleId start,
                               std::vector<std::uint32_t> also_used);

}  // namespace inkling
