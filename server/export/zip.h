// A zip archive, which is what a .vsix file is.
#pragma once

#include <span>
#include <string>

#include "core/grammar/source.h"

namespace inkling {

// Nothing is compressed, and nothing has a date of its own, so the same files give the same bytes.
// Throws std::runtime_error past the format's limits of 65,535 files and 4 GiB.
std::string zip_archive(std::span<const SourceFile> files);

}  // namespace inkling
