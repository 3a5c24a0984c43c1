// Runs the language server until its client leaves. The system that is linked in defines it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace inkling {

// With none of `port`, `pipe` and `listen`, the server speaks on stdio.
struct ServeOptions {
  // --socket, --port: connects to an editor that listens on 127.0.0.1.
  std::optional<std::uint16_t> port;
  // --pipe: connects to an editor that listens on this local socket or, on Windows, named pipe.
  std::optional<std::string> pipe;
  // --listen: serves the first client to connect on 127.0.0.1. With 0, the system picks the port.
  std::optional<std::uint16_t> listen;
  // --clientProcessId: the server leaves when this process dies.
  std::optional<int> client_process_id;
  // trace, debug, info, warning, error or off.
  std::string log_level = "info";
  // Empty: standard error.
  std::string log_file;
  // --grammar: absolute or bundled paths.
  std::vector<std::string> grammars;
  // --start: the start rule of those grammars.
  std::optional<std::string> start_rule;
};

// Returns the exit code: 0 after `shutdown`, 1 without it, and 2 if the options cannot be used.
int serve(const ServeOptions& options);

}  // namespace inkling
