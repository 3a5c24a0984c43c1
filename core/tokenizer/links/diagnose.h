// Judges why a scan died inside a rule. Patterns do not say what a string or an escape is, so this
// goes by the conventions that nearly all languages share.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "core/tokenizer/token.h"

namespace inkling {

struct Diagnosis {
  Fault fault = Fault::kMalformed;
  // How much of the text belongs to the token for certain.
  std::size_t length = 0;
  // If not 0, the token goes on to this quote or to the line's end, so that the rest of a string
  // is not read as code.
  char quote = 0;
};

// The rule accepted `text`, which is not empty, and then refused `next` or the end of input.
Diagnosis diagnose(std::string_view text, std::optional<char> next);

}  // namespace inkling
