#include "protocol/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>
#include <stdexcept>

namespace inkling {
namespace {

std::unique_ptr<spdlog::logger>& the_logger() {
  static std::unique_ptr<spdlog::logger> logger;
  return logger;
}

spdlog::sink_ptr open_sink(const std::string& file) {
  if (file.empty()) return std::make_shared<spdlog::sinks::stderr_sink_mt>();
  try {
    return std::make_shared<spdlog::sinks::basic_file_sink_mt>(file);
  } catch (const spdlog::spdlog_ex& error) {
    throw std::runtime_error(error.what());
  }
}

// The two enumerations are in the same order.
spdlog::level::level_enum to_spdlog(LogLevel level) {
  return static_cast<spdlog::level::level_enum>(level);
}

}  // namespace

void start_log(const std::string& level, const std::string& file) {
  const auto threshold = spdlog::level::from_str(level);
  if (threshold == spdlog::level::off && level != "off") {
    throw std::runtime_error("unknown log level '" + level +
                             "': use trace, debug, info, warning, error or off");
  }
  auto logger = std::make_unique<spdlog::logger>("inkling", open_sink(file));
  logger->set_pattern("%T.%e %l: %v");
  logger->set_level(threshold);
  logger->flush_on(threshold);
  the_logger() = std::move(logger);
}

bool is_logged(LogLevel level) {
  return the_logger() && the_logger()->should_log(to_spdlog(level));
}

void write_log(LogLevel level, std::string_view line) {
  if (the_logger()) the_logger()->log(to_spdlog(level), {line.data(), line.size()});
}

}  // namespace inkling
