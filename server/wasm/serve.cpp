// A browser's thread may never wait, so the host owns the loop. `serve` only sets the server up,
// and the host then calls `work` for each turn.
#include "server/system/serve.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <deque>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <utility>

#include "protocol/framing.h"
#include "protocol/log.h"
#include "server/server.h"
#include "server/system/process.h"
#include "server/wasm/host.h"
#include "server/wasm/task_queue.h"

namespace inkling {
namespace {

using std::chrono::milliseconds;

constexpr auto kShortWait = milliseconds(10);
constexpr auto kLongWait = milliseconds(500);
// Edits that have piled up are applied together, and analysed once.
constexpr int kMessagesPerSlice = 64;
// A task cannot pause, so slices go first. But a long parse must not hold up a load.
constexpr auto kLongestTaskWait = milliseconds(20);

void send_to_host(const Body& body) {
  for (const std::string& piece : body) host::send_piece(piece.data(), piece.size());
  host::end_message();
}

class Session {
 public:
  Session(ServerOptions options, std::optional<int> client_process_id)
      : client_process_id_(client_process_id),
        server_(std::move(options), {local_files(), clock_, tasks_}, send_to_host) {}

  // How long the host may wait for the next turn. Nothing once the conversation is over.
  std::optional<milliseconds> take_turn() {
    if (has_client_died()) return std::nullopt;
    const bool has_more = receive_some();
    if (server_.has_exited()) return std::nullopt;
    const bool is_drained = inbox_.empty() && host::has_input_ended();
    if (is_drained) server_.wind_down();
    const bool is_full = !server_.can_receive();
    const Progress progress = server_.work();
    if (is_drained && server_.has_wound_down()) return std::nullopt;
    const bool is_busy =
        has_more || progress == Progress::kMore || (is_full && server_.can_receive());
    if (run_task(is_busy) || is_busy) return milliseconds(0);
    return progress == Progress::kWaiting ? kShortWait : kLongWait;
  }

  int end() {
    const int exit_code = server_.exit_code();
    server_.abandon_requests();
    return exit_code;
  }

 private:
  bool has_client_died() {
    if (clock_.now() < next_check_) return false;
    next_check_ = clock_.now() + kLongWait;
    for (const std::optional<int> id : {client_process_id_, server_.client_process_id()}) {
      if (!id || host::is_process_alive(*id)) continue;
      write_log(LogLevel::kInfo, "the client's process has ended");
      return true;
    }
    return false;
  }

  // Bytes stay with the host until they are needed, which slows a client that floods.
  bool fill_inbox() {
    while (inbox_.empty()) {
      const std::string bytes = host::take(host::receive_bytes());
      if (bytes.empty()) return false;
      std::ranges::move(reader_.feed(bytes), std::back_inserter(inbox_));
    }
    return true;
  }

  // Returns true if more may be there.
  bool receive_some() {
    for (int count = 0; count < kMessagesPerSlice; ++count) {
      if (!server_.can_receive() || server_.has_exited() || !fill_inbox()) return false;
      const Message message = std::move(inbox_.front());
      inbox_.pop_front();
      server_.receive(message);
      if (message.kind == Message::Kind::kRequest) break;
    }
    return true;
  }

  bool run_task(bool is_busy) {
    if (is_busy && clock_.now() < tasks_due_) return false;
    const bool has_run = tasks_.run_one();
    tasks_due_ = clock_.now() + kLongestTaskWait;
    return has_run;
  }

  std::optional<int> client_process_id_;
  SteadyClock clock_;
  TaskQueue tasks_;
  Server server_;
  FrameReader reader_;
  std::deque<Message> inbox_;
  Clock::Time next_check_;
  Clock::Time tasks_due_;
};

std::unique_ptr<Session> session;

void start_log(const std::string& level, const std::string& file) {
  // In the order of `LogLevel`.
  constexpr std::array<std::string_view, 6> kLevels = {"trace",   "debug", "info",
                                                       "warning", "error", "off"};
  const std::string_view name = level == "warn" ? "warning" : level == "err" ? "error" : "";
  const auto found = std::ranges::find(kLevels, name.empty() ? level : name);
  if (found == kLevels.end()) {
    throw std::runtime_error("unknown log level '" + level +
                             "': use trace, debug, info, warning, error or off");
  }
  const auto threshold = static_cast<LogLevel>(found - kLevels.begin());
  host::take(host::open_log(static_cast<int>(threshold), file.data(), file.size()));
  send_log_to(
      [](LogLevel of_line, std::string_view line) {
        host::write_log(static_cast<int>(of_line), line.data(), line.size());
      },
      threshold);
}

}  // namespace

int serve(const ServeOptions& options) try {
  start_log(options.log_level, options.log_file);
  session = std::make_unique<Session>(server_options_from(options, local_files()),
                                      options.client_process_id);
  const std::string pipe = options.pipe.value_or("");
  host::take(host::start_serving(options.port ? *options.port : -1,
                                 options.listen ? *options.listen : -1, pipe.data(), pipe.size()));
  return 0;
} catch (const std::runtime_error& error) {
  write_to(Stream::kErr, std::string("inkling: error: ") + error.what() + "\n");
  return 2;
}

// The milliseconds until the next call is due or, at the end, the complement of the exit code.
// Bytes from the client and file events make the next call due at once.
int INKLING_EXPORT(work)() {
  const std::optional<milliseconds> wait = session->take_turn();
  return wait ? static_cast<int>(wait->count()) : ~session->end();
}

// For when the client has stopped reading. Returns the exit code.
int INKLING_EXPORT(give_up)() {
  write_log(LogLevel::kInfo, "the client has stopped reading");
  return session->end();
}

}  // namespace inkling
