// The language server without its transport: messages go in, and `work` is called until it is done.
// It never waits. All of it runs on one thread, but for what is given to the executor.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "protocol/endpoint.h"
#include "server/client/client.h"
#include "server/documents.h"
#include "server/index/workspace_index.h"
#include "server/system/serve.h"
#include "server/system/system.h"
#include "server/workspace/workspace.h"

namespace inkling {

struct ServerOptions {
  // Paths, tried before any other grammar.
  std::vector<std::string> grammars;
  std::optional<std::string> start_rule;
};

// Throws std::runtime_error if one of the grammars cannot be read.
ServerOptions server_options_from(const ServeOptions& options, const FileSystem& files);

class Server {
 public:
  Server(ServerOptions options, System system, Endpoint::Send send);

  // False while too much is queued, or the reply to `shutdown` is still to come.
  bool can_receive() const;
  void receive(const Message& message) { endpoint_.receive(message); }
  // One short slice. The next is due at once after `kMore`, in about 10 ms after `kWaiting`, and
  // otherwise within a second. A message or a `System::wake` makes it due at once too.
  Progress work();

  // No more messages will come. It answers the requests it has, and briefly goes on with the rest.
  void wind_down();
  bool has_wound_down() const { return has_wound_down_; }
  // Fails those that are not answered yet.
  void abandon_requests() { endpoint_.fail_open_requests(); }
  bool has_exited() const { return endpoint_.has_exited(); }
  int exit_code() const { return endpoint_.exit_code(); }

  std::optional<int> client_process_id() const { return client_process_id_; }
  // A load cannot be interrupted, so destruction would wait for it.
  bool is_loading() const { return workspace_.library.is_busy(); }

 private:
  // Which text a request is about.
  enum class Focus : std::uint8_t {
    kDocument,   // The document, unless it is Markdown.
    kFencesToo,  // Any document.
    kPosition,   // The embedded text at its position, or else as `kDocument`.
  };
  struct WorkspaceRequest {
    WorkspaceJob job;
    Reply reply;
    bool is_started = false;
  };

  void bind_lifecycle();
  void bind_documents();
  void bind_features();
  template <typename Params>
  void bind(std::string method, Need need, Focus focus, Chore chore,
            std::function<Job(const Params&)> make_job);
  template <typename Params>
  void bind_job(std::string method, Need need, Job (*make_job)(const Params&),
                Focus focus = Focus::kDocument, Chore chore = Chore::kNone);
  template <typename Params, typename Result>
  void bind_query(std::string method, Need need,
                  Result (*answer)(const FeatureContext&, const Params&),
                  Focus focus = Focus::kDocument, Chore chore = Chore::kNone);
  template <typename Params>
  void bind_workspace_job(std::string method, WorkspaceJob (*make_job)(const Params&));

  Progress work_on_workspace(bool is_overdue);
  void set_import_roots(const std::vector<std::string>& written);
  void initialize(const lsp::InitializeParams& params, const Reply& reply);
  void note_lost(const Message& message, const RpcError& error);

  ServerOptions options_;
  System system_;
  Endpoint endpoint_;
  Client client_;
  Workspace workspace_;
  WorkspaceIndex index_;
  Documents documents_;
  std::deque<WorkspaceRequest> workspace_requests_;
  // Where the relative paths of settings start.
  std::string base_folder_;
  std::optional<int> client_process_id_;
  std::optional<Reply> shutdown_;
  std::optional<Clock::Time> wind_down_until_;
  bool has_wound_down_ = false;
};

}  // namespace inkling
