// Why a place in a document was tokenized and parsed as it was, for the author of its grammar.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/rivals.h"
#include "core/analysis/snapshot.h"

namespace inkling {

struct Explanation {
  struct TokenRuleResult {
    // Empty for the mode's delimiters.
    std::string kind;
    Fate fate = Fate::kWins;
    Range range;
    std::string reason;
  };
  struct OpenRule {
    std::string name;
    Range range;
  };

  // None between tokens, and at the end of the text.
  std::optional<Token> token;
  std::vector<std::string> modes;
  // The winner first, then the closest losers.
  std::vector<TokenRuleResult> token_rules;
  // The outermost first.
  std::vector<OpenRule> rules;
  // The kinds that could stand in the token's place, and those that could come after the place.
  // They are missing where the parser has no say.
  std::optional<std::vector<std::string>> instead;
  std::optional<std::vector<std::string>> next;
  // All of it in words.
  std::vector<std::string> lines;
};

// About the character at `offset`.
Explanation explain_place(const Snapshot& snapshot, Offset offset);

}  // namespace inkling
