#include "server/native/connection.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "protocol/framing.h"

namespace inkling {
namespace {

// The most that one read or write moves. A slow client thus shows progress within a long reply.
constexpr std::size_t kTransferBytes = 64 << 10;
// What an entry of a queue is taken to cost beyond its text.
constexpr std::uint64_t kEntryOverhead = 128;

class Alarm {
 public:
  void ring() {
    {
      const std::lock_guard lock(mutex_);
      has_rung_ = true;
    }
    rung_.notify_one();
  }

  void wait(std::chrono::milliseconds longest) {
    std::unique_lock lock(mutex_);
    rung_.wait_for(lock, longest, [this] { return has_rung_; });
    has_rung_ = false;
  }

 private:
  std::mutex mutex_;
  std::condition_variable rung_;
  bool has_rung_ = false;
};

}  // namespace

// Each thread holds it, so it outlives a `Connection` whose threads are still blocked.
struct Connection::Shared {
  using Clock = std::chrono::steady_clock;

  void read_all(Transport& transport) {
    FrameReader reader;
    std::vector<char> buffer(kTransferBytes);
    while (const std::size_t size = transport.read(buffer)) {
      std::vector<Message> messages = reader.feed({buffer.data(), size});
      if (!messages.empty() && !deliver(std::move(messages))) return;
    }
    const std::lock_guard lock(mutex);
    input_ended = true;
    alarm.ring();
  }

  // Waits for room after it. False once no one listens.
  bool deliver(std::vector<Message> messages) {
    {
      const std::lock_guard lock(mutex);
      for (Message& message : messages) {
        inbox_bytes += weight(message);
        inbox.push_back(std::move(message));
      }
    }
    alarm.ring();
    std::unique_lock lock(mutex);
    inbox_has_room.wait(lock, [this] { return is_closed || inbox_bytes <= limits.inbox_bytes; });
    return !is_closed;
  }

  void write_all(Transport& transport) {
    while (const std::optional<std::string> piece = next_piece()) {
      for (std::string_view rest = *piece; !rest.empty();) {
        const std::size_t written = transport.write(rest.substr(0, kTransferBytes));
        rest.remove_prefix(written);
        if (!note_written(written + (rest.empty() ? kEntryOverhead : 0))) return;
      }
    }
  }

  std::optional<std::string> next_piece() {
    std::unique_lock lock(mutex);
    outbox_has_work.wait(lock, [this] { return is_closed || !outbox.empty(); });
    if (is_closed) return std::nullopt;
    std::string piece = std::move(outbox.front());
    outbox.pop_front();
    return piece;
  }

  bool note_written(std::uint64_t bytes) {
    const std::lock_guard lock(mutex);
    output_ended = bytes == 0;
    if (output_ended || is_congested()) alarm.ring();
    outbox_bytes -= bytes;
    last_progress = Clock::now();
    outbox_moved.notify_one();
    return !output_ended;
  }

  static std::uint64_t weight(const Message& message) {
    return kEntryOverhead + (message.refusal ? 0 : message.size);
  }
  bool is_congested() const { return outbox_bytes > limits.outbox_bytes; }

  ConnectionLimits limits;
  Alarm alarm;
  std::mutex mutex;
  std::condition_variable inbox_has_room;
  std::condition_variable outbox_has_work;
  std::condition_variable outbox_moved;
  std::deque<Message> inbox;
  std::deque<std::string> outbox;
  std::uint64_t inbox_bytes = 0;
  // Counts the piece that is being written too.
  std::uint64_t outbox_bytes = 0;
  Clock::time_point last_progress;
  bool input_ended = false;
  bool output_ended = false;
  bool is_closed = false;
};

Connection::Connection(const std::shared_ptr<Transport>& transport, ConnectionLimits limits)
    : shared_(std::make_shared<Shared>()) {
  shared_->limits = limits;
  std::thread([shared = shared_, transport] { shared->read_all(*transport); }).detach();
  std::thread([shared = shared_, transport] { shared->write_all(*transport); }).detach();
}

Connection::~Connection() {
  const std::lock_guard lock(shared_->mutex);
  shared_->is_closed = true;
  shared_->inbox_has_room.notify_one();
  shared_->outbox_has_work.notify_one();
}

void Connection::flush() {
  Shared& shared = *shared_;
  std::unique_lock lock(shared.mutex);
  while (shared.outbox_bytes > 0 && !shared.output_ended) {
    if (shared.outbox_moved.wait_for(lock, shared.limits.stall_at_end) == std::cv_status::timeout) {
      break;
    }
  }
}

std::optional<Message> Connection::receive() {
  Shared& shared = *shared_;
  const std::lock_guard lock(shared.mutex);
  if (shared.inbox.empty()) return std::nullopt;
  Message message = std::move(shared.inbox.front());
  shared.inbox.pop_front();
  shared.inbox_bytes -= Shared::weight(message);
  if (shared.inbox_bytes <= shared.limits.inbox_bytes / 2) shared.inbox_has_room.notify_one();
  return message;
}

void Connection::send(Body body) {
  Shared& shared = *shared_;
  Body pieces = frame(std::move(body));
  {
    const std::lock_guard lock(shared.mutex);
    if (shared.output_ended) return;
    if (shared.outbox_bytes == 0) shared.last_progress = Shared::Clock::now();
    for (std::string& piece : pieces) {
      if (piece.empty()) continue;
      shared.outbox_bytes += piece.size() + kEntryOverhead;
      shared.outbox.push_back(std::move(piece));
    }
  }
  shared.outbox_has_work.notify_one();
}

bool Connection::is_drained() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->input_ended && shared_->inbox.empty();
}

bool Connection::is_congested() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->is_congested();
}

bool Connection::is_broken() const {
  const Shared& shared = *shared_;
  const std::lock_guard lock(shared_->mutex);
  const auto patience = shared.input_ended ? shared.limits.stall_at_end : shared.limits.stall;
  return shared.output_ended ||
         (shared.is_congested() && Shared::Clock::now() - shared.last_progress > patience);
}

void Connection::wait(std::chrono::milliseconds longest) {
  shared_->alarm.wait(longest);
}

void Connection::wake() {
  shared_->alarm.ring();
}

}  // namespace inkling
