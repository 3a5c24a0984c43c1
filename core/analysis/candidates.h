// What marked text could become. A mark's own candidates are lexical; the parser narrows them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/analysis/snapshot.h"

namespace inkling {

// The mark that a token would have if it ended at `end`, whatever its kind.
std::optional<Mark> mark_of_prefix(const Snapshot& snapshot, std::uint32_t index, Offset end);

// The longest run of tokens from this one that is a strict prefix of a special.
std::optional<Mark> longest_prefix_from(const Snapshot& snapshot, std::uint32_t index);

// The phrase that ends at `offset`, if one of its candidates can stand there, and with only those.
std::optional<Mark> fitting_phrase(const Snapshot& snapshot, Offset offset);

// What is being typed: a phrase, unless it is one special that fits as it is, or the caret's mark.
std::optional<Mark> being_typed(const Snapshot& snapshot);

// Whether the special at `index` can stand where it does.
bool special_fits(const Snapshot& snapshot, std::uint32_t index);

// The mark over a token: the caret's, the end of input's, or its own if it is stranded.
std::optional<Mark> mark_over(const Snapshot& snapshot, std::uint32_t index);

// The kinds that can stand in the place of the token at `index`, after the kinds `before`, in
// ascending order. Nothing without a parse. With `offset`, they are to be written there, which a
// guard may tell from where that token starts.
std::optional<std::vector<KindId>> expected_kinds(const Snapshot& snapshot, std::uint32_t index,
                                                  const std::vector<KindId>& before = {},
                                                  std::optional<Offset> offset = {});

// Those of `kinds` that can stand there. Without a parse, all. Where the line before seems to lack
// its ending, those that could follow that ending come last.
std::vector<KindId> narrow(const Snapshot& snapshot, std::vector<KindId> kinds, std::uint32_t index,
                           const std::vector<KindId>& before = {},
                           std::optional<Offset> offset = {});
inline std::vector<KindId> narrow(const Snapshot& snapshot, const Mark& mark) {
  return narrow(snapshot, mark.candidates, mark.first_token);
}

// Those after which the next token on the line fits too, so that each mends the text.
std::vector<KindId> narrow_to_fixes(const Snapshot& snapshot, const Mark& mark);

// The specials' texts, each once.
std::vector<std::string> spell(const Grammar& grammar, const std::vector<KindId>& specials);

// The keywords that can stand in the place of a token, and are spelt nearly as it is.
std::vector<std::string> keywords_meant(const Snapshot& snapshot, std::uint32_t index);

}  // namespace inkling
