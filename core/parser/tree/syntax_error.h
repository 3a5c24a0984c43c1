// A syntax error is what was found, a handful of things that could stand there, and how the parser
// got past it.
#pragma once

#include <cstdint>
#include <optional>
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

// A change to the tokens that gets the parser past an error. In `retrun x;` the error is at `x`,
// and the change is one token earlier.
struct Mend {
  // How many tokens before the error it starts.
  std::uint32_t lead = 0;
  std::uint32_t removed = 0;
  std::vector<KindId> inserted;
  // The removed token is spelt nearly as the inserted keyword.
  bool is_respelling = false;
  // If not 0, the token is put back as it was: all that it lacks is one of these spacings.
  Spacing spacing = 0;
  // So much of the text after it fits that it is hardly chance.
  bool is_sure = false;

  bool operator==(const Mend&) const = default;
};

struct SyntaxError {
  // The first token that fits no reading; at the end of input, the number of tokens. For a mistake
  // that only showed far below, such as a lost closer, it is where the mistake is.
  std::uint32_t token = 0;
  KindId found = kEndOfInputKind;
  std::vector<ExpectedSymbol> expected;
  // More could stand there than `expected` lists. Recovery in haste lists nothing.
  bool expects_more = false;
  // Nothing if the parser gave up on a stretch of text instead.
  std::optional<Mend> mend;

  bool operator==(const SyntaxError&) const = default;
};

struct SyntaxErrors {
  // The first ones, in the order of their repairs.
  std::vector<SyntaxError> first;
  std::uint32_t total = 0;

  bool operator==(const SyntaxErrors&) const = default;
};

// Such as ';' or NUMBER. If a token's text is given, it follows the name or the label of a kind
// that is not a special: NAME 'x'.
std::string describe_kind(const Grammar& grammar, KindId kind, std::string_view text = {});

// Such as: expected ',' or ']'.
std::string describe_expected(const Grammar& grammar, const SyntaxError& error);
// Such as: expected ',' or ']', found NUMBER '2'.
std::string describe_error(const Grammar& grammar, const SyntaxError& error,
                           std::string_view found_text = {});

}  // namespace inkling
