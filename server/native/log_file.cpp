#include "server/native/log_file.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "protocol/log.h"

namespace inkling {
namespace {

spdlog::sink_ptr open_sink(const std::string& file) {
  if (file.empty()) return std::make_shared<spdlog::sinks::stderr_sink_mt>();
  try {
    return std::make_shared<spdlog::sinks::basic_file_sink_mt>(file);
  } catch (const spdlog::spdlog_ex& error) {
    throw std::runtime_error(error.what());
  }
}

}  // namespace

void start_log(const std::string& level, const std::string& file) {
  const auto threshold = spdlog::level::from_str(level);
  if (threshold == spdlog::level::off && level != "off") {
    throw std::runtime_error("unknown log level '" + level +
                             "': use trace, debug, info, warning, error or off");
  }
  const auto logger = std::make_shared<spdlog::logger>("inkling", open_sink(file));
  logger->set_pattern("%T.%e %l: %v");
  logger->set_level(threshold);
  logger->flush_on(threshold);
  // Up to errors, the two enumerations of levels are in the same order.
  send_log_to(
      [logger](LogLevel of_line, std::string_view line) {
        logger->log(static_cast<spdlog::level::level_enum>(of_line), {line.data(), line.size()});
      },
      std::min(static_cast<LogLevel>(threshold), LogLevel::kOff));
}

}  // namespace inkling
