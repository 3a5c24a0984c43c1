// The blanks between two atoms of one line.
#pragma once

#include <cstdint>

#include "core/format/page.h"

namespace inkling::formatting {

// What two words that follow one another directly want between them.
Pad pad_between(const Page& page, WordId second);

// How many spaces a gap has, if it holds no line end and lines nothing up.
std::uint32_t spaces_before(const Page& page, AtomId atom, WordId next_word);

// Whether a gap is wide in order to line up with the lines around it, as in a table.
bool is_padding(const Page& page, AtomId atom);

}  // namespace inkling::formatting
