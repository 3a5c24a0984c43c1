// Unicode properties. The tables are written from ICU's data when Inkling is built, so nothing is
// needed or computed at run time.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/text/char_set.h"

namespace inkling {

// What `\p{name}` matches: a general category (`L`, `Letter`), a script (`Greek`, `Script=Han`),
// a block (`InBasic_Latin`) or a binary property (`XID_Start`). Case, spaces, `_` and `-` in the
// name do not count.
std::optional<CharSet> unicode_property(std::string_view name);

// `\w`: letters, marks, digits and `_` of any script.
const CharSet& word_characters();
// `\s`
const CharSet& space_characters();

// Simple case folding: characters that differ only in case fold to the same one.
char32_t fold_case(char32_t code_point);
// Each character folded. Bytes that are not UTF-8 stay as they are.
std::string folded(std::string_view text);
// Simple case mapping: one character gives one.
char32_t to_lower_case(char32_t code_point);
char32_t to_upper_case(char32_t code_point);
// The set, with every character that folds like one of its members.
CharSet in_any_case(const CharSet& set);

}  // namespace inkling
