// What can be typed at a place in a .inkling file, however broken the rest of it is.
#pragma once

#include <string_view>

#include "core/grammar/complete_grammar.h"
#include "core/grammar/declare/declarations.h"

namespace inkling {

GrammarCompletions complete_inkling(std::string_view text, Offset caret,
                                    const Declarations& merged);

}  // namespace inkling
