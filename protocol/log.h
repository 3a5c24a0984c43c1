// The server's log. It is silent until the system gives it somewhere to write.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace inkling {

enum class LogLevel : std::uint8_t { kTrace, kDebug, kInfo, kWarning, kError, kOff };

// Any thread may call it.
using LogWriter = std::function<void(LogLevel, std::string_view line)>;

// Lines below `threshold` are dropped. Call it before other threads start.
void send_log_to(LogWriter writer, LogLevel threshold);

bool is_logged(LogLevel level);
void write_log(LogLevel level, std::string_view line);

}  // namespace inkling
