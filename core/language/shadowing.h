// A token is shadowed if, for every text that it matches in every mode, another wins. Only the
// compiled automaton can tell.
#pragma once

#include <vector>

#include "core/grammar/source.h"

namespace inkling {

class Lexicon;

void warn_of_shadowed_tokens(const Lexicon& lexicon, std::vector<GrammarProblem>& problems);

}  // namespace inkling
