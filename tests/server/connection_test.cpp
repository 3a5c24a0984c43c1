#include "server/native/connection.h"

#include <gtest/gtest.h>

#include <atomic>
#include <cstring>
#include <thread>

#include "protocol/framing.h"

namespace inkling {
namespace {

using std::chrono::milliseconds;

// A client that sends one message for ever, and reads only when it is allowed to.
class Flood final : public Transport {
 public:
  std::size_t read(std::span<char> buffer) override {
    std::memcpy(buffer.data(), message_.data(), message_.size());
    ++sent;
    return message_.size();
  }
  std::size_t write(std::string_view bytes) override {
    is_reading.wait(false);
    received += bytes.size();
    return bytes.size();
  }
  void start_reading() {
    is_reading = true;
    is_reading.notify_all();
  }

  std::atomic<int> sent = 0;
  std::atomic<std::size_t> received = 0;
  std::atomic<bool> is_reading = false;

 private:
  std::string message_ = frame({R"({"method":"a"})"}).front();
};

TEST(Connection, StopsReadingWhileItsInboxIsFull) {
  const auto client = std::make_shared<Flood>();
  Connection connection(client, {.inbox_bytes = 2000});
  for (int received = 0; received < 100;) {
    if (connection.receive()) {
      ++received;
    } else {
      connection.wait(milliseconds(100));
    }
  }
  std::this_thread::sleep_for(milliseconds(20));
  EXPECT_LE(client->sent, 120);
}

TEST(Connection, GivesUpOnAClientThatStopsReading) {
  const auto client = std::make_shared<Flood>();
  Connection connection(client, {.inbox_bytes = 0, .outbox_bytes = 1000, .stall = milliseconds(5)});
  connection.send({"{}"});
  std::this_thread::sleep_for(milliseconds(10));
  EXPECT_FALSE(connection.is_congested() || connection.is_broken());

  connection.send({std::string(100'000, ' ')});
  EXPECT_TRUE(connection.is_congested());
  EXPECT_TRUE(connection.is_broken());

  client->start_reading();
  connection.flush();
  EXPECT_FALSE(connection.is_congested());
  EXPECT_GT(client->received, 100'000);
}

}  // namespace
}  // namespace inkling
