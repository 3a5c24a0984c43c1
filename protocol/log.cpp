#include "protocol/log.h"

#include <utility>

namespace inkling {
namespace {

LogWriter log_writer;
LogLevel log_threshold = LogLevel::kOff;

}  // namespace

void send_log_to(LogWriter writer, LogLevel threshold) {
  log_writer = std::move(writer);
  log_threshold = threshold;
}

bool is_logged(LogLevel level) {
  return level >= log_threshold;
}

void write_log(LogLevel level, std::string_view line) {
  if (is_logged(level)) log_writer(level, line);
}

}  // namespace inkling
