// What can be typed at a place in a .g4 file.
#pragma once

#include <string_view>

#include "core/grammar/complete_grammar.h"
#include "core/grammar/declare/declarations.h"

namespace inkling::antlr {

GrammarCompletions complete_antlr(std::string_view text, Offset caret, const Declarations& merged);

}  // namespace inkling::antlr
