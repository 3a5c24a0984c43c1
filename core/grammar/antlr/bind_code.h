// Puts what %code says in the place of each action and predicate. With
//
//   REGEX: {this.regexMayStart()}? '/' .*? '/';      %code "regexMayStart()" not_after(expr)
//
// the rule gets that condition. Code that nothing binds is taken out, as if it were true.
#pragma once

#include "core/grammar/antlr/ignored.h"
#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling::antlr {

// True if a %code line was used.
bool bind_code(Reading& reading, Ignored& ignored, Declarations& merged);

}  // namespace inkling::antlr
