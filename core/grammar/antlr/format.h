// ANTLR 4's format, which docs/reference/antlr.md describes.
#pragma once

#include "core/grammar/declare/format.h"

namespace inkling::antlr {

extern const Format kFormat;

}  // namespace inkling::antlr
