// Messages over a transport. One thread reads and parses, and one writes, so the server never
// blocks on its client. Both queues are bounded: a full inbox stops the reading, and a full outbox
// asks the server to pause.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "protocol/message.h"
#include "server/native/transport.h"

namespace inkling {

struct ConnectionLimits {
  std::uint64_t inbox_bytes = 4 << 20;
  std::uint64_t outbox_bytes = 64 << 20;
  // How long a client may read nothing from a full outbox before it counts as gone.
  std::chrono::milliseconds stall = std::chrono::seconds(30);
  // The same for what is left to send at the end.
  std::chrono::milliseconds stall_at_end = std::chrono::seconds(2);
};

class Connection {
 public:
  explicit Connection(const std::shared_ptr<Transport>& transport, ConnectionLimits limits = {});
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  // It does not wait for a thread that the client keeps blocked.
  ~Connection();

  // Never blocks.
  std::optional<Message> receive();
  void send(Body body);
  // Waits until all is written, or the client stops reading.
  void flush();

  // The input has ended, and every message was received.
  bool is_drained() const;
  // The outbox is full: whatever produces messages should wait.
  bool is_congested() const;
  // The client closed its side, or has stopped reading.
  bool is_broken() const;

  // Returns early after a `wake`, or when any of the above may have changed.
  void wait(std::chrono::milliseconds longest);
  // Ends the current wait, or else the next. Any thread may call it.
  void wake();

 private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
};

}  // namespace inkling
