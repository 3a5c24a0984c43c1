// Splits a .inkling file into its definitions, and each of those into lexemes, in one pass.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/declare/reading.h"

namespace inkling {

struct Lexeme {
  enum class Kind : std::uint8_t {
    kName,
    kDirective,
    kLiteral,
    kRegex,
    kClass,
    kPunctuation,
    kBroken,  // already reported
    kEnd,     // past the last lexeme of a definition
  };

  Kind kind = Kind::kEnd;
  // As it is written; for a literal, its value.
  std::string text;
  Place place;
  // A literal with `i` after it.
  bool ignore_case = false;
  bool starts_line = false;
  // The `///` lines just above it.
  std::string documentation;

  bool is(std::string_view punctuation) const {
    return kind == Kind::kPunctuation && text == punctuation;
  }
};

// A rule or a directive. It is never empty.
using DefinitionLexemes = std::vector<Lexeme>;

std::vector<DefinitionLexemes> split_definitions(Reading& reading, std::uint32_t file);

// Whether a name is a token's or a fragment's, and not a syntax rule's.
bool is_token_name(std::string_view name);

}  // namespace inkling
