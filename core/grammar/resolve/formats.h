// The file formats that Inkling reads.
#pragma once

#include <string_view>

#include "core/grammar/declare/format.h"

namespace inkling {

// By the path's extension. With one that is not known, it is Inkling's own.
const Format& format_of(std::string_view path);

}  // namespace inkling
