#include "tests/server/driven_server.h"

#include <numeric>
#include <stdexcept>
#include <utility>

#include "server/server.h"

namespace inkling::test {

DrivenServer::DrivenServer(const FileSystem& files)
    : server_(std::make_unique<Server>(
          ServerOptions(), System{files, clock, executor}, [this](const Body& body) {
            outbox_.push_back(std::accumulate(body.begin(), body.end(), std::string()));
          })) {}

DrivenServer::~DrivenServer() = default;

bool DrivenServer::write(std::string_view bytes) {
  for (Message& message : reader_.feed(bytes)) inbox_.push_back(std::move(message));
  return !has_ended();
}

std::optional<std::string> DrivenServer::read() {
  run_until([this] { return has_output() || has_ended(); });
  if (!has_output()) return std::nullopt;
  std::string body = std::move(outbox_.front());
  outbox_.pop_front();
  return body;
}

int DrivenServer::wait() {
  run_until([this] { return has_ended(); });
  return server_->exit_code();
}

bool DrivenServer::has_ended() const {
  return server_->has_exited();
}

void DrivenServer::run_for(Clock::Duration duration) {
  for (const Clock::Time end = clock.time + duration; clock.time < end && !has_ended();) step();
}

void DrivenServer::run_until(const std::function<bool()>& holds) {
  for (const Clock::Time end = clock.time + std::chrono::seconds(30); !holds(); step()) {
    if (clock.time > end) throw std::runtime_error("the server says nothing");
  }
}

// Messages come before slices, slices before tasks, and time passes only when there is none.
void DrivenServer::step() {
  const bool receives = !inbox_.empty() && server_->can_receive();
  if (receives) {
    server_->receive(inbox_.front());
    inbox_.pop_front();
  }
  const std::size_t sent = outbox_.size();
  if (has_ended() || server_->work() == Progress::kMore) return;
  if (receives || outbox_.size() > sent || executor.run_one()) return;
  clock.time += std::chrono::milliseconds(10);
}

}  // namespace inkling::test
