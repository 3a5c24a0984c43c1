#include "protocol/endpoint.h"

#include <exception>

#include "protocol/log.h"
#include "protocol/lsp.h"

namespace inkling {
namespace {

constexpr std::string_view kMessageStart = R"({"jsonrpc":"2.0",)";

// A client's text, fit for one line of a log or a message.
std::string printable_method(std::string_view method) {
  std::string text = encode(std::string(method.substr(0, 100)));
  return text.substr(1, text.size() - 2);
}

}  // namespace

struct Reply::State {
  State(Endpoint& endpoint, std::string id) : endpoint(endpoint), id(std::move(id)) {}
  // NOLINTNEXTLINE(bugprone-exception-escape): the writer replaces bad UTF-8, and never throws.
  ~State() { abandon(); }

  void abandon() {
    if (!is_answered) fail({ErrorCode::kRequestFailed, "the server stopped before it answered"});
  }
  void answer(std::string_view field, Body value) {
    if (std::exchange(is_answered, true)) return;
    endpoint.open_.erase(id);
    value.insert(value.begin(),
                 std::string(kMessageStart) + "\"id\":" + id + ",\"" + std::string(field) + "\":");
    value.emplace_back("}");
    endpoint.send_(std::move(value));
  }
  void fail(const RpcError& error) { answer("error", {encode(error)}); }

  Endpoint& endpoint;
  std::string id;
  bool is_answered = false;
};

void Reply::send_json(Body result) const {
  state_->answer("result", std::move(result));
}

void Reply::fail(const RpcError& error) const {
  state_->fail(error);
}

bool Reply::is_answered() const {
  return state_->is_answered;
}

Endpoint::Endpoint(Send send, OnLost on_lost)
    : send_(std::move(send)), on_lost_(std::move(on_lost)) {
  on_notification<lsp::CancelParams>(
      "$/cancelRequest", [this](const lsp::CancelParams& params) { cancel(params.id); });
}

void Endpoint::receive(const Message& message) {
  if (has_exited_) return;
  if (message.kind == Message::Kind::kResponse) {
    const auto asked = asked_.extract(message.id);
    if (asked && !message.is_error) asked.mapped()();
    return;
  }
  if (is_logged(LogLevel::kDebug)) {
    write_log(LogLevel::kDebug, "received " + printable_method(message.method));
  }
  std::optional<Reply> reply;
  if (message.kind == Message::Kind::kRequest) reply = open_reply(message.id);
  std::optional<RpcError> error = message.refusal;
  try {
    if (!error) reply ? dispatch_request(message, *reply) : dispatch_notification(message);
  } catch (const RpcError& thrown) {
    error = thrown;
  } catch (const std::exception& thrown) {
    error.emplace(ErrorCode::kInternalError, thrown.what());
  }
  if (!error) return;
  const std::string about = message.method.empty() ? "" : printable_method(message.method) + ": ";
  // A reply tells the client already, and not every client reads standard error.
  write_log(reply ? LogLevel::kDebug : LogLevel::kWarning, about + error->what());
  if (reply) reply->fail(*error);
  if (message.id == "null" && is_running()) on_lost_(message, *error);
}

Reply Endpoint::open_reply(const std::string& id) {
  auto state = std::make_shared<Reply::State>(*this, id);
  open_[id] = state;
  return Reply(std::move(state));
}

void Endpoint::dispatch_request(const Message& message, const Reply& reply) {
  const bool initializes = message.method == "initialize";
  if (phase_ == Phase::kNew && !initializes) {
    throw RpcError(ErrorCode::kServerNotInitialized, "the server is not initialized yet");
  }
  if (phase_ == Phase::kShutDown) {
    throw RpcError(ErrorCode::kInvalidRequest, "the server has shut down");
  }
  if (phase_ == Phase::kRunning && initializes) {
    throw RpcError(ErrorCode::kInvalidRequest, "the server is initialized already");
  }
  const auto handler = requests_.find(message.method);
  if (handler == requests_.end()) {
    throw RpcError(ErrorCode::kMethodNotFound,
                   "unknown method '" + printable_method(message.method) + "'");
  }
  handler->second(*message.params, reply);
  if (initializes) phase_ = Phase::kRunning;
  if (message.method == "shutdown") phase_ = Phase::kShutDown;
}

void Endpoint::dispatch_notification(const Message& message) {
  if (message.method == "exit") has_exited_ = true;
  const auto handler = notifications_.find(message.method);
  if (is_running() && handler != notifications_.end()) handler->second(*message.params);
}

void Endpoint::cancel(const std::string& id) {
  const auto open = open_.find(id);
  if (open == open_.end()) return;
  if (const auto state = open->second.lock()) {
    state->fail({ErrorCode::kRequestCancelled, "the request was cancelled"});
  }
}

void Endpoint::fail_open_requests() {
  for (const auto& [id, open] : std::exchange(open_, {})) {
    if (const auto state = open.lock()) state->abandon();
  }
}

void Endpoint::notify_json(std::string_view method, std::string params) {
  Body body = {std::string(kMessageStart) + R"("method":")" + std::string(method) +
               R"(","params":)"};
  body.push_back(std::move(params));
  body.emplace_back("}");
  send_(std::move(body));
}

void Endpoint::request(std::string_view method) {
  send_({std::string(kMessageStart) + "\"id\":" + std::to_string(++last_request_id_) +
         R"(,"method":")" + std::string(method) + "\"}"});
}

void Endpoint::request(std::string_view method, const std::string& params,
                       std::function<void()> on_success) {
  const std::string id = std::to_string(++last_request_id_);
  asked_[id] = std::move(on_success);
  send_({std::string(kMessageStart) + "\"id\":" + id + R"(,"method":")" + std::string(method) +
         R"(","params":)" + params + "}"});
}

}  // namespace inkling
