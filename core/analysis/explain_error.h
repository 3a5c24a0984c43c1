// Puts one error into words, at its cause. The parser stops where the text stops making sense, but
// the mistake is where its repair is:
//
//   const a = 1        expected ';' at the end of the line
//   const b = f(2;     expected ',' or ')', found ';'    and the `(` is the related place
//   retrun b;          unexpected 'retrun'; did you mean 'return'?
#pragma once

#include <cstdint>

#include "core/analysis/problems.h"
#include "core/parser/tree/syntax_error.h"

namespace inkling {

// For the invalid token at `index`.
Problem explain_fault(const Snapshot& snapshot, std::uint32_t index);

Problem explain_error(const Snapshot& snapshot, const SyntaxError& error);

}  // namespace inkling
