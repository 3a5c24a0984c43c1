// Writes the log to standard error or a file, never to standard output.
#pragma once

#include <string>

namespace inkling {

// An empty `file` is standard error. Throws std::runtime_error for an unknown level, or a file that
// cannot be written.
void start_log(const std::string& level, const std::string& file);

}  // namespace inkling
