// A server inside the test's process and thread. It works only while the test waits for it, and
// when it has nothing to do, its clock jumps ahead.
#pragma once

#include <deque>
#include <memory>

#include "protocol/framing.h"
#include "tests/server/peer.h"
#include "tests/server/test_system.h"

namespace inkling {
class Server;
}

namespace inkling::test {

class DrivenServer final : public Peer {
 public:
  explicit DrivenServer(const FileSystem& files);
  ~DrivenServer() override;

  bool write(std::string_view bytes) override;
  std::optional<std::string> read() override;
  int wait() override;
  bool has_ended() const override;

  // Works until its clock has moved this far.
  void run_for(Clock::Duration duration);
  bool has_output() const { return !outbox_.empty(); }

  TestClock clock;
  TestExecutor executor;

 private:
  void run_until(const std::function<bool()>& holds);
  void step();

  FrameReader reader_;
  std::deque<Message> inbox_;
  std::deque<std::string> outbox_;
  std::unique_ptr<Server> server_;
};

}  // namespace inkling::test
