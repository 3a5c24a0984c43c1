// Token rules that have a close likeness in TextMate, though not the same form.
#pragma once

#include <span>

#include "core/grammar/grammar.h"
#include "server/export/textmate/regex.h"

namespace inkling::textmate {

// In the pattern itself or in the rules that it names.
bool has_op(const Pattern& pattern, Pattern::Op op, std::span<const TokenRule> rules);

// Turns ANTLR's `C: '/*' (C | .)*? '*/'` into `"/*" ... "*/" -> nest`. Other rules stay as they
// are.
void spell_out_nesting(KindId kind, std::span<TokenRule> rules);

// A closer that starts with a line end is looked for at the start of the next line.
Regex closer_regex(const Pattern& close, std::span<const TokenRule> rules);

// Whether `after` or `not_after` holds, as far as the characters just before can tell.
Regex look_behind(const TokenCondition& condition, std::span<const TokenRule> rules);

}  // namespace inkling::textmate
