// A token is shadowed if, for every text that it matches in every mode, another wins. Only the
// compiled automaton can tell.
#pragma once

#include <string>
#include <vector>

#include "core/grammar/source.h"

namespace inkling {

class Lexicon;
struct TokenRule;

// As the grammar's author knows it: NAME, or 'if' for a special that no rule names.
std::string token_label(const TokenRule& rule);

void warn_of_shadowed_tokens(const Lexicon& lexicon, std::vector<GrammarProblem>& problems);

}  // namespace inkling
