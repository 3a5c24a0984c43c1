// Reads a grammar's files and merges their declarations into one set. Each file is read once.
//
// Where files define one name, the strongest wins: a file is stronger than those it includes. With
//
//   main.inkling:  %include "base.inkling"  WORD: /[a-z]+/  SIGN: /[+-]/
//   base.inkling:  WORD: /\w+/  ANY: /./
//
// the tokens are main's WORD, ANY and SIGN. WORD takes the turn in ties of the rule it replaces.
#pragma once

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling {

// In the result, included tokens stand where their include did, each name is left with the
// declarations of one file, and the file's own syntax rules come first.
Declarations read_declarations(Reading& reading, SourceFile file, const ReadFile& read_file,
                               bool with_overlays = true);

}  // namespace inkling
