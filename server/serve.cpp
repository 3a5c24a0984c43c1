#include "server/serve.h"

#include "protocol/log.h"

namespace inkling {

int serve(const ServeOptions& options) {
  start_log(options.log_level, options.log_file);
  write_log(LogLevel::kError, "this build cannot serve yet");
  return 2;
}

}  // namespace inkling
