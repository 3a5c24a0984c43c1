#include <fcntl.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <fstream>
#include <thread>

#include "tests/server/editor.h"

namespace inkling::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class Lifecycle : public RealEditor {
 protected:
  int error_of(const std::string& method, const Json& params = nullptr) {
    return exchange(method, params).value("/error/code"_json_pointer, 0);
  }

  void expect_service() {
    start();
    open("a.fun", "let x = 1 in x");
    EXPECT_EQ(first_class("a.fun"), "keyword");
  }

  template <typename Address>
  static int listen_at(int family, Address& address) {
    const int listener = socket(family, SOCK_STREAM, 0);
    fcntl(listener, F_SETFD, FD_CLOEXEC);
    socklen_t size = sizeof address;
    EXPECT_EQ(bind(listener, reinterpret_cast<sockaddr*>(&address), size), 0);
    EXPECT_EQ(listen(listener, 1), 0);
    getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size);
    return listener;
  }

  void expect_service_through(int listener) {
    server->use_socket(accept(listener, nullptr, nullptr));
    ::close(listener);
    expect_service();
    stop();
  }

  static sockaddr_in loopback(std::uint16_t port) {
    return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  }
};

TEST_F(Lifecycle, AnswersEachPhaseWithItsCode) {
  launch();
  EXPECT_EQ(error_of("textDocument/hover"), -32002);
  EXPECT_EQ(error_of("shutdown"), -32002);
  open("early.fun", "let");
  EXPECT_EQ(error_of("initialize", {{"initializationOptions", {{"hints", "no"}}}}), -32602);
  start();
  EXPECT_EQ(first_class("early.fun"), "");
  EXPECT_EQ(error_of("initialize", Json::object()), -32600);
  EXPECT_EQ(error_of("textDocument/unknown"), -32601);
  EXPECT_EQ(error_of("$/unknown"), -32601);
  EXPECT_EQ(error_of("textDocument/hover", about("a.fun")), -32602);
  EXPECT_EQ(exchange("shutdown").at("result"), nullptr);
  EXPECT_EQ(error_of("textDocument/hover"), -32600);
  notify("exit", nullptr);
  EXPECT_EQ(server->wait(), 0);
}

TEST_F(Lifecycle, ExitsWithZeroOnlyAfterShutdown) {
  for (const bool shuts_down : {false, true}) {
    for (const bool says_exit : {false, true}) {
      start();
      if (shuts_down) exchange("shutdown");
      says_exit ? notify("exit", nullptr) : server->close_input();
      EXPECT_EQ(server->wait(), shuts_down ? 0 : 1);
    }
  }
}

TEST_F(Lifecycle, GoesOnAfterBadJson) {
  start();
  open("a.fun", "let");
  server->write(framed("{\"id\": 1, \"meth\xE9"));
  EXPECT_EQ(await(nullptr).at("error").at("code"), -32700);
  EXPECT_EQ(first_class("a.fun"), "keyword");
}

TEST_F(Lifecycle, ReadsTwoMessagesInOneWriteAndAByteAtATime) {
  start();
  const std::string both = framed(R"({"jsonrpc":"2.0","id":-1,"method":"x"})") +
                           framed(R"({"jsonrpc":"2.0","id":"b","method":"y"})");
  for (const std::size_t size : {both.size(), std::size_t{1}}) {
    unanswered = {-1, "b"};
    for (std::size_t at = 0; at < both.size(); at += size) server->write(both.substr(at, size));
    EXPECT_THAT(await(-1).dump(), HasSubstr("'x'"));
    EXPECT_THAT(await("b").dump(), HasSubstr("'y'"));
  }
}

TEST_F(Lifecycle, AnswersAConversationThatIsSentWhole) {
  start("bare");
  open("a.fun", "let");
  const Json before = send("textDocument/semanticTokens/full", about("a.fun"));
  edit("a.fun", "0:0-0:3", "42");
  const Json after = send("textDocument/semanticTokens/full", about("a.fun"));
  close("a.fun");
  const Json shutdown = send("shutdown", nullptr);
  notify("exit", nullptr);
  server->close_input();
  await(shutdown);
  EXPECT_THAT(decoded(responses[before].at("result")), ElementsAre("0:0+3 keyword"));
  EXPECT_THAT(decoded(responses[after].at("result")), ElementsAre("0:0+2 number"));
  EXPECT_EQ(server->wait(), 0);
}

TEST_F(Lifecycle, LeavesWhenTheClientsProcessDies) {
  for (const bool by_flag : {false, true}) {
    std::optional<Process> client(std::in_place, path(""), std::vector<std::string>());
    Json parameters = parameters_of("bare");
    if (by_flag) {
      launch({"--clientProcessId=" + std::to_string(client->id())});
    } else {
      parameters["processId"] = client->id();
    }
    start_with(parameters);
    client.reset();
    EXPECT_EQ(server->wait(), 1);
  }
}

TEST_F(Lifecycle, LeavesWithoutASignalWhenItsOutputIsClosed) {
  start();
  server->close_output();
  send("textDocument/semanticTokens/full", about("a.fun"));
  EXPECT_EQ(server->wait(), 1);
}

TEST_F(Lifecycle, ConnectsToAPort) {
  for (const std::string flag : {"--socket=", "--port="}) {
    sockaddr_in address = loopback(0);
    const int listener = listen_at(AF_INET, address);
    launch({flag + std::to_string(ntohs(address.sin_port))});
    expect_service_through(listener);
  }
}

TEST_F(Lifecycle, ConnectsToAPipe) {
  sockaddr_un address{.sun_family = AF_UNIX};
  path("pipe").copy(address.sun_path, sizeof address.sun_path - 1);
  const int listener = listen_at(AF_UNIX, address);
  launch({"--pipe", path("pipe")});
  expect_service_through(listener);
}

TEST_F(Lifecycle, ListensOnThePortThatItLogs) {
  launch({"--listen", "0", "--log-file", "log"});
  std::string line;
  for (int tries = 0; tries < 3000 && !std::getline(std::ifstream(path("log")), line); ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  ASSERT_THAT(line, HasSubstr("listening on 127.0.0.1:"));
  sockaddr_in address = loopback(std::stoi(line.substr(line.rfind(':') + 1)));
  const int connected = socket(AF_INET, SOCK_STREAM, 0);
  ASSERT_EQ(connect(connected, reinterpret_cast<sockaddr*>(&address), sizeof address), 0);
  server->use_socket(connected);
  expect_service();
}

TEST_F(Lifecycle, RefusesOptionsThatItCannotUse) {
  for (const Lines& arguments : {Lines{"--pipe", "missing"}, Lines{"--grammar", "missing.inkling"},
                                 Lines{"--log-file", "."}}) {
    launch(arguments);
    EXPECT_EQ(server->wait(), 2) << arguments[0];
  }
}

TEST_F(Lifecycle, DeclaresAFixedLegend) {
  const Json legend = start("helix")["semanticTokensProvider"]["legend"];
  EXPECT_EQ(legend["tokenTypes"].size(), 23);
  EXPECT_EQ(legend["tokenModifiers"].size(), 11);
  EXPECT_THAT(legend["tokenModifiers"].get<Lines>(), Contains("incomplete"));
}

}  // namespace
}  // namespace inkling::test
