// What a grammar leaves unsaid, judged from the names and shapes of its rules.
#pragma once

#include <span>

#include "core/grammar/grammar.h"
#include "core/grammar/resolve/pattern_facts.h"

namespace inkling {

// A .g4 file cannot write classes, so where a name says nothing, the shape of its rule is judged
// too.
TokenClass default_class(const TokenRule& rule, const PatternFacts& facts, bool judges_shape);

// From the tokens that are coloured as comments and strings. `facts` is by kind.
EditorSettings infer_editor_settings(const Grammar& grammar, std::span<const PatternFacts> facts);

}  // namespace inkling
