// The input is read twice: as a stream of framed messages, which must not depend on how it is cut;
// and as one message a line, which a server must answer, once each and in valid JSON.
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>
#include <string>

#include "protocol/framing.h"
#include "server/server.h"
#include "tests/server/test_system.h"

namespace inkling {
namespace {

// Every message is about one of these, so that it has a language.
constexpr std::array kFuzzedDocuments = {"untitled:a.fun", "untitled:a.py",    "untitled:a.json",
                                         "untitled:a.md",  "untitled:a.proto", "untitled:a.lua"};

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", what);
  std::abort();
}

std::string read_frames(std::string_view bytes, std::size_t piece_size) {
  FrameReader reader;
  std::string summary;
  for (std::size_t at = 0; at < bytes.size(); at += piece_size) {
    for (const Message& message : reader.feed(bytes.substr(at, piece_size))) {
      summary += message.id + message.method;
      summary += message.refusal ? message.refusal->what()
                                 : Json(message.params ? *message.params : Json())
                                       .dump(-1, ' ', false, Json::error_handler_t::replace);
    }
  }
  return summary;
}

Message parse_message(std::string_view text) {
  MessageParser parser(text.size());
  parser.feed(text);
  return std::move(parser).finish();
}

class FuzzedServer {
 public:
  FuzzedServer() {
    receive(parse_message(R"({"id":0,"method":"initialize","params":{"capabilities":{)"
                          R"("textDocument":{"codeAction":{"codeActionLiteralSupport":{}}}},)"
                          R"("initializationOptions":{"notifications":{"languages":true}}}})"));
    receive(parse_message(R"({"method":"initialized"})"));
  }

  void receive(Message message) {
    if (message.method == "exit" || message.method == "shutdown" ||
        message.method == "workspace/didChangeWorkspaceFolders") {
      return;
    }
    const auto confine = [](const std::string& uri) {
      return kFuzzedDocuments[static_cast<unsigned char>(uri[0]) % kFuzzedDocuments.size()];
    };
    message.uri = confine(message.uri);
    if (const auto field = "/textDocument/uri"_json_pointer;
        message.params && message.params->contains(field) &&
        message.params->at(field).is_string()) {
      message.params->at(field) = confine(message.params->at(field).get<std::string>());
    }
    if (message.kind == Message::Kind::kRequest) unanswered_.insert(Json::parse(message.id).dump());
    server_.receive(message);
    server_.work();
    executor_.run_one();
  }

  void finish() {
    for (const std::string uri : kFuzzedDocuments) {
      const std::string params = R"(","params":{"textDocument":{"uri":")" + uri + "\"}}}";
      server_.receive(parse_message(R"({"method":"textDocument/didClose)" + params));
      server_.receive(parse_message(R"({"method":"inkling/setLanguage)" + params));
    }
    while (server_.work() != Progress::kDone) {
      if (!executor_.run_one()) clock_.time += std::chrono::milliseconds(1);
    }
    require(unanswered_.empty(), "a request has no reply");
  }

 private:
  void check_sent(const Body& body) {
    const std::string text = std::accumulate(body.begin(), body.end(), std::string());
    const Json message = Json::parse(text, nullptr, false);
    require(message.is_object(), "the server sent bad JSON");
    require(text.find(R"("code":-32603)") == text.npos &&
                text.find(R"("this document is not served: the server failed)") == text.npos,
            "a handler threw");
    if (message.contains("method")) return;
    const auto request = unanswered_.find(message["id"].dump());
    require(request != unanswered_.end(), "a reply has no request");
    unanswered_.erase(request);
  }

  std::multiset<std::string> unanswered_;
  test::MemoryFiles files_;
  test::TestClock clock_;
  test::TestExecutor executor_;
  Server server_{{}, {files_, clock_, executor_}, [this](const Body& body) { check_sent(body); }};
};

}  // namespace
}  // namespace inkling

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace inkling;
  std::string_view input(reinterpret_cast<const char*>(data), size);
  require(read_frames(input, size) == read_frames(input, 1 + size % 7), "cuts change the messages");

  // It stays, so that its grammars are loaded only once.
  static FuzzedServer* const server = new FuzzedServer;
  while (!input.empty()) {
    const std::string_view line = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(line.size() + 1, input.size()));
    const Message message = parse_message(line);
    const bool is_bad_json = message.refusal && message.refusal->code() == ErrorCode::kParseError;
    // A plain parser stops at a NUL.
    require(!is_bad_json || line.find('\0') != line.npos || !Json::accept(line),
            "valid JSON is refused");
    server->receive(message);
  }
  server->finish();
  return 0;
}
