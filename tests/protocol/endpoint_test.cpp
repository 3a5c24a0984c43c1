#include "protocol/endpoint.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>
#include <utility>

#include "protocol/lsp.h"
#include "protocol/message_parser.h"

namespace inkling {
namespace {

using testing::HasSubstr;

class EndpointTest : public testing::Test {
 protected:
  EndpointTest() {
    const auto answer = [](lsp::NoParams, const Reply& reply) { reply.send_null(); };
    endpoint.on_request<lsp::NoParams>("initialize", answer);
    endpoint.on_request<lsp::NoParams>("shutdown", answer);
    endpoint.on_request<lsp::PositionParams>("slow", [this](const auto& params, const Reply& to) {
      position = params.position;
      held = to;
    });
    endpoint.on_notification<lsp::NoParams>("fail", [](auto) { throw std::logic_error("oh"); });
    exchange(R"({"id":0,"method":"initialize"})");
  }

  // What was sent since the last call.
  std::string exchange(const std::string& body) {
    MessageParser parser(body.size());
    parser.feed(body);
    endpoint.receive(std::move(parser).finish());
    return std::exchange(sent, "");
  }
  std::string ask_slow(const std::string& id, const std::string& line = "0") {
    return exchange(R"({"id":)" + id + R"(,"method":"slow","params":{"textDocument":{"uri":""},)" +
                    R"("position":{"character":0,"line":)" + line + "}}}");
  }

  std::string sent;
  std::string lost;
  Endpoint endpoint{[this](const Body& body) {
                      sent += std::accumulate(body.begin(), body.end(), std::string());
                    },
                    [this](const Message& message, const RpcError&) { lost += message.method; }};
  std::optional<Reply> held;
  lsp::Position position;
};

TEST_F(EndpointTest, AnswersACancelledRequestOnce) {
  EXPECT_EQ(ask_slow(R"("7")"), "");
  EXPECT_EQ(exchange(R"({"method":"$/cancelRequest","params":{"id":7}})"), "");
  EXPECT_THAT(exchange(R"({"method":"$/cancelRequest","params":{"id":"7"}})"),
              HasSubstr(R"("id":"7","error":{"code":-32800)"));
  held->send_null();
  held.reset();
  EXPECT_EQ(exchange(R"({"method":"$/cancelRequest","params":{"id":"7"}})"), "");
}

TEST_F(EndpointTest, FailsARequestThatIsDropped) {
  ask_slow("1");
  held.reset();
  EXPECT_THAT(std::exchange(sent, ""), HasSubstr(R"("id":1,"error":{"code":-32803)"));
  ask_slow("2");
  endpoint.fail_open_requests();
  EXPECT_THAT(sent, HasSubstr(R"("id":2,"error":{"code":-32803)"));
}

TEST_F(EndpointTest, NamesABadParameter) {
  for (const char* line : {"-1", "0.5", "\"0\"", "null"}) {
    EXPECT_THAT(ask_slow("1", line), HasSubstr(R"(-32602,"message":"params.position.line must)"));
  }
}

TEST_F(EndpointTest, NeverWrapsAHugeNumber) {
  for (const char* line : {"4294967296", "18446744073709551616", "1e30"}) {
    position = {};
    ask_slow("1", line);
    EXPECT_EQ(position.line, UINT32_MAX) << line;
  }
}

TEST_F(EndpointTest, ReportsALostNotificationAndIgnoresAnUnknownOne) {
  EXPECT_EQ(exchange(R"({"method":"$/unknown"})") + exchange(R"({"id":1,"result":null})"), "");
  EXPECT_EQ(exchange(R"({"method":"fail"})"), "");
  EXPECT_EQ(lost, "fail");
}

}  // namespace
}  // namespace inkling
