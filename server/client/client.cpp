#include "server/client/client.h"

#include <utility>

#include "protocol/log.h"

namespace inkling {

std::string Client::introduce(const lsp::InitializeParams& params) {
  capabilities = params.capabilities;
  options = params.options;
  for (const std::string& name : capabilities.position_encodings) {
    if (name == "utf-8") encoding = Encoding::kUtf8;
    if (name == "utf-32") encoding = Encoding::kUtf32;
    if (name == "utf-16" || encoding != Encoding::kUtf16) return name;
  }
  return "utf-16";
}

void Client::show(lsp::MessageType type, const std::string& message) {
  if (std::exchange(last_shown_, message) == message) return;
  write_log(LogLevel::kInfo, "told the user: " + encode(message));
  endpoint.notify("window/showMessage", lsp::ShowMessageParams{type, "Inkling: " + message});
}

void Client::send_refreshes() {
  if (std::exchange(stale_tokens_, false) && capabilities.semantic_tokens_refresh) {
    endpoint.request("workspace/semanticTokens/refresh");
  }
  if (std::exchange(stale_hints_, false) && capabilities.inlay_hint_refresh &&
      !options.hint_notifications) {
    endpoint.request("workspace/inlayHint/refresh");
  }
  if (std::exchange(stale_folds_, false) && capabilities.folding_range_refresh) {
    endpoint.request("workspace/foldingRange/refresh");
  }
}

}  // namespace inkling
