// Puts one error into words, at its cause. The parser stops where the text stops making sense, but
// the mistake is where its repair is:
//
//   const a = 1        expected ';' at the end of the line
//   const b = f(2;     expected ',' or ')', found ';'    and the `(` is the related place
//   retrun b;          unexpected 'retrun'; did you mean 'return'?
#pragma once

#include <string>
#include <vector>

#include "core/analysis/problems.h"
#include "core/parser/tree/syntax_error.h"

namespace inkling {

Problem explain_error(const Snapshot& snapshot, const SyntaxError& error);

// Makes these the problem's fixes, and asks in its message whether the first was meant.
void suggest(std::vector<std::string> fixes, Problem& problem);

}  // namespace inkling
