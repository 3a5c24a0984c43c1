// A grammar's token rules as a TextMate grammar. Classes that syntax rules give are not in it.
#pragma once

#include <string>
#include <vector>

#include "core/grammar/grammar.h"
#include "core/grammar/source.h"

namespace inkling {

struct TextMateGrammar {
  std::string json;
  // What TextMate cannot say, at the rules concerned.
  std::vector<GrammarProblem> warnings;
};

// `scope` is such as "source.todo". Its last word ends every other scope.
TextMateGrammar to_textmate(Grammar grammar, const std::string& scope);

// Lower-case ASCII letters, digits and inner hyphens, as scopes and extensions need. Never empty.
std::string plain_name(const std::string& name);

}  // namespace inkling
