// The server's end of a JSON-RPC conversation: it binds methods to typed handlers, follows LSP's
// lifecycle, and sees to it that every request gets exactly one reply.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "protocol/codec.h"
#include "protocol/message.h"

namespace inkling {

class Endpoint;

// The first answer counts, and later ones are dropped. If the last copy goes unanswered, the client
// is told that the request failed.
class Reply {
 public:
  template <typename Result>
  void send(const Result& result) const {
    Body body;
    body.push_back(encode(result));
    send_json(std::move(body));
  }
  template <typename Result>
  void send(const std::optional<Result>& result) const {
    result ? send(*result) : send_null();
  }
  void send_null() const { send_json({"null"}); }
  void send_json(Body result) const;
  void fail(const RpcError& error) const;
  // Also true once the client has cancelled the request.
  bool is_answered() const;

 private:
  friend class Endpoint;
  struct State;

  explicit Reply(std::shared_ptr<State> state) : state_(std::move(state)) {}

  std::shared_ptr<State> state_;
};

class Endpoint {
 public:
  using Send = std::function<void(Body)>;
  // Hears of each message that was refused or whose handler threw, unless it has an id to answer.
  using OnLost = std::function<void(const Message&, const RpcError&)>;

  // It must outlive its replies.
  Endpoint(Send send, OnLost on_lost);
  Endpoint(const Endpoint&) = delete;
  Endpoint& operator=(const Endpoint&) = delete;

  template <typename Params, typename Handler>
  void on_request(std::string method, Handler handler) {
    requests_[std::move(method)] = [handler = std::move(handler)](Json& params,
                                                                  const Reply& reply) {
      handler(decode<Params>(params), reply);
    };
  }
  template <typename Params, typename Handler>
  void on_notification(std::string method, Handler handler) {
    notifications_[std::move(method)] = [handler = std::move(handler)](Json& params) {
      handler(decode<Params>(params));
    };
  }

  void receive(const Message& message);

  template <typename Params>
  void notify(std::string_view method, const Params& params) {
    notify_json(method, encode(params));
  }
  void notify_json(std::string_view method, std::string params);
  // A request with no parameters, whose answer does not matter.
  void request(std::string_view method);
  // `on_success` is called if the client answers without an error.
  void request(std::string_view method, const std::string& params,
               std::function<void()> on_success);

  void fail_open_requests();

  // Between `initialize` and `shutdown`.
  bool is_running() const { return phase_ == Phase::kRunning; }
  bool has_exited() const { return has_exited_; }
  int exit_code() const { return phase_ == Phase::kShutDown ? 0 : 1; }

 private:
  friend class Reply;
  enum class Phase : std::uint8_t { kNew, kRunning, kShutDown };

  Reply open_reply(const std::string& id);
  void dispatch_request(const Message& message, const Reply& reply);
  void dispatch_notification(const Message& message);
  void cancel(const std::string& id);

  Send send_;
  OnLost on_lost_;
  std::map<std::string, std::function<void(Json&, const Reply&)>> requests_;
  std::map<std::string, std::function<void(Json&)>> notifications_;
  // The requests that are not answered yet, by id.
  std::map<std::string, std::weak_ptr<Reply::State>> open_;
  // The server's own requests whose answers matter, by id.
  std::map<std::string, std::function<void()>> asked_;
  std::uint32_t last_request_id_ = 0;
  Phase phase_ = Phase::kNew;
  bool has_exited_ = false;
};

}  // namespace inkling
