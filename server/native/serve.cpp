#include "server/system/serve.h"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <thread>

#include "protocol/log.h"
#include "server/native/connection.h"
#include "server/native/log_file.h"
#include "server/native/platform.h"
#include "server/native/transport.h"
#include "server/server.h"
#include "server/system/process.h"

namespace inkling {
namespace {

// How often it looks up while it waits for a timer, and while it waits for nothing.
constexpr auto kShortWait = std::chrono::milliseconds(10);
constexpr auto kLongWait = std::chrono::milliseconds(500);
// Edits that have piled up are applied together, and analysed once.
constexpr int kMessagesPerSlice = 64;

bool is_gone(std::optional<int> process_id) {
  return process_id && !is_process_alive(*process_id);
}

// Null if the client died before it connected.
std::shared_ptr<Transport> open_transport(const ServeOptions& options) {
  if (options.port) return connect_to_port(*options.port);
  if (options.pipe) return connect_to_pipe(*options.pipe);
  if (!options.listen) return open_standard_streams();
  return accept_on_port(*options.listen, [&] { return !is_gone(options.client_process_id); });
}

// Returns true if more may be there.
bool receive_some(Connection& connection, Server& server) {
  for (int count = 0; count < kMessagesPerSlice; ++count) {
    if (!server.can_receive() || server.has_exited()) return false;
    const std::optional<Message> message = connection.receive();
    if (!message) return false;
    server.receive(*message);
    if (message->kind == Message::Kind::kRequest) break;
  }
  return true;
}

void converse(Connection& connection, Server& server, const Clock& clock,
              std::optional<int> client_process_id) {
  Clock::Time next_check;
  while (!connection.is_broken()) {
    if (clock.now() >= next_check) {
      if (is_gone(client_process_id) || is_gone(server.client_process_id())) {
        return write_log(LogLevel::kInfo, "the client's process has ended");
      }
      next_check = clock.now() + kLongWait;
    }
    if (connection.is_congested()) {
      std::this_thread::sleep_for(kShortWait);
      continue;
    }
    const bool has_more = receive_some(connection, server);
    if (server.has_exited()) return;
    const bool is_drained = connection.is_drained();
    if (is_drained) server.wind_down();
    const bool is_full = !server.can_receive();
    const Progress progress = server.work();
    if (is_drained && server.has_wound_down()) return;
    if (has_more || progress == Progress::kMore || (is_full && server.can_receive())) continue;
    connection.wait(progress == Progress::kWaiting ? kShortWait : kLongWait);
  }
  write_log(LogLevel::kInfo, "the client has stopped reading");
}

}  // namespace

int serve(const ServeOptions& options) {
  prepare_process();
  ServerOptions server_options;
  std::shared_ptr<Transport> transport;
  try {
    start_log(options.log_level, options.log_file);
    server_options = server_options_from(options, local_files());
    transport = open_transport(options);
  } catch (const std::runtime_error& error) {
    std::fprintf(stderr, "inkling: error: %s\n", error.what());
    return 2;
  }
  if (!transport) return 1;

  Connection connection(transport);
  const SteadyClock clock;
  const System system{local_files(), clock, local_executor(), [&] { connection.wake(); },
                      release_free_memory};
  Server server(std::move(server_options), system,
                [&](Body body) { connection.send(std::move(body)); });
  converse(connection, server, clock, options.client_process_id);

  const int exit_code = server.exit_code();
  server.abandon_requests();
  connection.flush();
  if (server.is_loading()) std::_Exit(exit_code);
  return exit_code;
}

}  // namespace inkling
