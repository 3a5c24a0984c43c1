// An overlay is a .inkling file in overlays/ that says what the code of a well-known grammar does.
// Each of its lines such as
//
//   // For: TinyLexerBase regexMayStart() TEMPLATE_END
//
// lists signs: a superClass, the text of some code, the names of rules. The overlay applies to a
// grammar that has all the signs of one line.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "core/grammar/source.h"

namespace inkling::antlr {

std::vector<SourceFile> overlays_for(const std::set<std::string, std::less<>>& signs);

}  // namespace inkling::antlr
