// Inkling's own format, which docs/reference/grammar-language.md describes.
#pragma once

#include "core/grammar/declare/format.h"

namespace inkling {

extern const Format kInklingFormat;

}  // namespace inkling
