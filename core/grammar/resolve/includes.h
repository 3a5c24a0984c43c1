// Reads a grammar's files and merges their declarations into one set. Each file is read once.
#pragma once

#include "core/grammar/declare/declarations.h"
#include "core/grammar/declare/reading.h"

namespace inkling {

// Starts from the one file that `reading` holds. In the result, included tokens stand where their
// include did, each name is left with the declarations of one file, and the file's own syntax
// rules come first.
Declarations read_declarations(Reading& reading, const ReadFile& read_file);

}  // namespace inkling
