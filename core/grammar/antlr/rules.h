// Reads one rule of a .g4 file, from its name to its `;`. A rule with a mistake is still declared,
// so that its uses are not reported too.
#pragma once

#include <cstdint>

#include "core/grammar/antlr/cursor.h"
#include "core/grammar/antlr/ignored.h"
#include "core/grammar/declare/declarations.h"

namespace inkling::antlr {

enum class GrammarKind : std::uint8_t { kCombined, kLexer, kParser };

// An import becomes a part of the grammar that imports it, and goes by its kind and options.
struct WholeGrammar {
  GrammarKind kind = GrammarKind::kCombined;
  bool ignores_case = false;
};

// `head` has the rule's form, mode and documentation.
TokenDeclaration read_lexer_rule(Cursor& cursor, Ignored& ignored, TokenDeclaration head,
                                 WholeGrammar whole);
RuleDeclaration read_parser_rule(Cursor& cursor, Ignored& ignored, bool ignore_case);

// What the model calls the mode that a .g4 file calls `name`.
Name mode_name(const Word& name);

}  // namespace inkling::antlr
