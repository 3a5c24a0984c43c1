// What can be typed at a place in a grammar file. It costs one reading of the file and its
// includes.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/grammar/source.h"

namespace inkling {

struct GrammarCompletion {
  enum class Kind : std::uint8_t { kDirective, kAction, kClass, kModifier, kToken, kRule, kMode };

  Kind kind = Kind::kDirective;
  std::string text;
  // A line of help, or a name's `///` text. It may be empty.
  std::string help;
};

struct GrammarCompletions {
  // The word being typed, which an item replaces. It holds a directive's `%`, but no `@` or `.`.
  Range replaced;
  // All that fits the place, whatever has been typed of the word.
  std::vector<GrammarCompletion> items;
};

GrammarCompletions complete_grammar(const SourceFile& file, Offset caret,
                                    const ReadFile& read_file = {});

}  // namespace inkling
