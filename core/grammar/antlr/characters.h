// The characters that a .g4 file's 'literals' and [sets] stand for. A mistake is reported at its
// place, and the result is then a best effort.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/grammar/antlr/cursor.h"
#include "core/text/char_set.h"

namespace inkling::antlr {

// Never empty.
std::u32string literal_characters(Reading& reading, const Word& literal);

// Nothing if one is half of a surrogate pair, which no text holds.
std::optional<std::string> as_utf8(std::u32string_view characters);

// What a range matches with `caseInsensitive`. ANTLR changes the case of its two ends alone, and
// only if both results are ranges of one length: `a-z` gains `A-Z`, and `à-ÿ` gains nothing, since
// `Ÿ` lies far from `À`. So `k` is `k` or `K`, and never the Kelvin sign.
CharSet in_both_cases(CharRange range);

CharSet range_characters(Reading& reading, CharRange range, bool ignore_case, Place place);

CharSet set_characters(Reading& reading, const Word& set, bool ignore_case);

}  // namespace inkling::antlr
