// The editor: what it declared at `initialize`, and the ways to tell it something unasked.
#pragma once

#include <string>

#include "core/text/position.h"
#include "protocol/endpoint.h"
#include "protocol/lsp.h"

namespace inkling {

class Client {
 public:
  explicit Client(Endpoint& endpoint) : endpoint(endpoint) {}

  // Agrees on an encoding, and returns its name.
  std::string introduce(const lsp::InitializeParams& params);

  // The same message is not shown twice in a row.
  void show(lsp::MessageType type, const std::string& message);

  // What the client should ask for again. `send_refreshes` tells it once, if it can be told.
  void refresh_tokens() { stale_tokens_ = true; }
  void refresh_hints() { stale_hints_ = true; }
  void refresh_all() { stale_tokens_ = stale_hints_ = stale_folds_ = true; }
  void send_refreshes();

  bool gets_inlay_hints() const { return options.hints && !options.hint_notifications; }

  Endpoint& endpoint;
  lsp::ClientCapabilities capabilities;
  lsp::InitializationOptions options;
  Encoding encoding = Encoding::kUtf16;
  // It has sent `initialized`.
  bool is_initialized = false;

 private:
  std::string last_shown_;
  bool stale_tokens_ = false;
  bool stale_hints_ = false;
  bool stale_folds_ = false;
};

}  // namespace inkling
