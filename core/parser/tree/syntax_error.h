// A syntax error is what was found and a handful of things that could stand there.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

// A kind of token, or a rule where listing its first tokens would take too long.
struct ExpectedSymbol {
  bool is_rule = false;
  std::uint16_t id = 0;

  bool operator==(const ExpectedSymbol&) const = default;
};

struct SyntaxError {
  // The first token that fits no reading. At the end of input, the number of tokens.
  std::uint32_t token = 0;
  KindId found = kEndOfInputKind;
  std::vector<ExpectedSymbol> expected;
  // More could stand there than `expected` lists.
  bool expects_more = false;

  bool operator==(const SyntaxError&) const = default;
};

struct SyntaxErrors {
  // The first ones, in order.
  std::vector<SyntaxError> first;
  std::uint32_t total = 0;

  bool operator==(const SyntaxErrors&) const = default;
};

// Such as: expected ',' or ']', found NUMBER. If the token's text is given, it follows the name of
// a kind that is not a special: found NAME 'x'.
std::string describe_error(const Grammar& grammar, const SyntaxError& error,
                           std::string_view found_text = {});

}  // namespace inkling
