// What a .g4 file's parser rules imply without saying it.
#pragma once

#include <optional>
#include <vector>

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling::antlr {

// For a lexer that stands alone: a literal in a parser rule must name one of its rules.
void refuse_unnamed_literals(Reading& reading, const Declarations& grammar);

// A .g4 file names no start rule. Of the rules with EOF that no other uses, this is the first
// that reaches most of the grammar, or else the first. With none, it is the first rule.
std::optional<Name> likely_start_rule(const Reading& reading,
                                      const std::vector<RuleDeclaration>& rules);

}  // namespace inkling::antlr
