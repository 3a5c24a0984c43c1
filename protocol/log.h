// The server's log: standard error or a file, never standard output. It is silent until started.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace inkling {

enum class LogLevel : std::uint8_t { kTrace, kDebug, kInfo, kWarning, kError };

// An empty `file` is standard error. Throws std::runtime_error for an unknown level, or a file that
// cannot be written.
void start_log(const std::string& level, const std::string& file);

bool is_logged(LogLevel level);
void write_log(LogLevel level, std::string_view line);

}  // namespace inkling
