// How a mode is left, for the cases in which its closer is half-typed or lost.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/grammar.h"

namespace inkling {

class Lexicon;

bool only_pops(const TokenRule& rule);

// The rules that return from the mode, but for those that are errors.
std::vector<KindId> closers_of(const Grammar& grammar, ModeId mode);

// The mode changes of the closer that `typed` is the start of. None if it could also become
// something else.
std::span<const ModeChange> changes_of_half_typed(const Lexicon& lexicon, ModeId mode,
                                                  std::string_view typed);

// Such as `'%}' or '}}'`. Given the token that opened the mode, it names only that one's closer,
// and fills in a `\1`: `'END' on a line of its own`.
std::string describe_closers(const Lexicon& lexicon, ModeId mode,
                             std::optional<KindId> opener = std::nullopt,
                             std::string_view opener_text = {});

// The same for the CLOSE of an `OPEN ... CLOSE` rule. Nothing if several texts would do.
std::optional<std::string> describe_enclosure_close(const Lexicon& lexicon, KindId kind,
                                                    std::string_view opener_text);

}  // namespace inkling
