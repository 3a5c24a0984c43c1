#include "server/server.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <stdexcept>
#include <utility>

#include "core/grammar/token_class.h"
#include "server/features/features.h"
#include "server/grammars/grammar_file.h"
#include "server/system/path.h"

namespace inkling {
namespace {

constexpr auto kSlice = std::chrono::milliseconds(2);
// What the work that no request waits for may take at the end.
constexpr auto kWindDown = std::chrono::seconds(1);
constexpr std::size_t kMaxBacklogBytes = 16 << 20;

}  // namespace

ServerOptions server_options_from(const ServeOptions& options, const FileSystem& files) {
  for (const std::string& path : options.grammars) {
    const FileContents contents = read_grammar_file(files, path);
    if (!contents.text) {
      throw std::runtime_error("cannot read the grammar " + path + ": " + contents.error);
    }
  }
  return {options.grammars, options.start_rule};
}

Server::Server(ServerOptions options, System system, Endpoint::Send send)
    : options_(std::move(options)),
      system_(std::move(system)),
      endpoint_(std::move(send), std::bind_front(&Server::note_lost, this)),
      client_(endpoint_),
      workspace_(system_),
      index_(client_, workspace_),
      documents_(client_, workspace_, index_) {
  bind_lifecycle();
  bind_documents();
  bind_features();
}

void Server::bind_lifecycle() {
  endpoint_.on_request<lsp::InitializeParams>("initialize",
                                              std::bind_front(&Server::initialize, this));
  endpoint_.on_notification<lsp::NoParams>(
      "initialized", [this](lsp::NoParams) { client_.is_initialized = true; });
  endpoint_.on_request<lsp::NoParams>("shutdown", [this](lsp::NoParams, const Reply& reply) {
    shutdown_ = reply;
    wind_down();
  });
  endpoint_.on_notification<lsp::DidChangeConfigurationParams>(
      "workspace/didChangeConfiguration", [this](const auto& params) {
        if (params.import_roots) set_import_roots(*params.import_roots);
        bool& fence_errors = client_.options.fence_errors;
        if (params.fence_errors &&
            std::exchange(fence_errors, *params.fence_errors) != fence_errors) {
          documents_.report_again();
        }
        if (!params.hints || params.hints == client_.options.hints) return;
        client_.options.hints = *params.hints;
        client_.refresh_hints();
        documents_.report_again();
      });
  endpoint_.on_notification<lsp::DidChangeWorkspaceFoldersParams>(
      "workspace/didChangeWorkspaceFolders", [this](const auto& params) {
        for (const std::string& uri : params.removed) {
          if (const auto folder = system_.files.path_of(uri)) workspace_.remove_root(*folder);
        }
        for (const std::string& uri : params.added) {
          if (const auto folder = system_.files.path_of(uri)) workspace_.catalog.add_root(*folder);
        }
        index_.note_new_roots();
      });
  endpoint_.on_notification<lsp::ProgressTokenParams>(
      "window/workDoneProgress/cancel",
      [this](const auto& params) { index_.cancel_progress(params.token); });
}

void Server::bind_documents() {
  endpoint_.on_notification<lsp::DidOpenParams>("textDocument/didOpen",
                                                std::bind_front(&Documents::open, &documents_));
  endpoint_.on_notification<lsp::DidChangeParams>("textDocument/didChange",
                                                  std::bind_front(&Documents::change, &documents_));
  endpoint_.on_notification<lsp::DocumentParams>(
      "textDocument/didClose", [this](const auto& params) { documents_.close(params.uri); });
  endpoint_.on_notification<lsp::CaretParams>("inkling/caret",
                                              std::bind_front(&Documents::move_caret, &documents_));
  endpoint_.on_notification<lsp::SetLanguageParams>(
      "inkling/setLanguage", std::bind_front(&Documents::set_language, &documents_));
}

template <typename Params>
void Server::bind(std::string method, Need need, Focus focus, Chore chore,
                  std::function<Job(const Params&)> make_job) {
  endpoint_.on_request<Params>(std::move(method),
                               [this, need, focus, chore, make_job = std::move(make_job)](
                                   const Params& params, const Reply& reply) {
                                 Job job = make_job(params);
                                 if (focus == Focus::kDocument)
                                   job = unless_markdown(std::move(job));
                                 if constexpr (requires { lsp::Position{params.position}; }) {
                                   if (focus == Focus::kPosition)
                                     job = at_position(params.position, std::move(job));
                                 }
                                 documents_.ask(params.uri, need, std::move(job), reply, chore);
                               });
}

template <typename Params>
void Server::bind_job(std::string method, Need need, Job (*make_job)(const Params&), Focus focus,
                      Chore chore) {
  bind<Params>(std::move(method), need, focus, chore, make_job);
}

template <typename Params, typename Result>
void Server::bind_query(std::string method, Need need,
                        Result (*answer)(const FeatureContext&, const Params&), Focus focus,
                        Chore chore) {
  bind<Params>(std::move(method), need, focus, chore, [answer](const Params& params) -> Job {
    return [answer, params](const FeatureContext& context, const Reply& reply, Deadline) {
      reply.send(answer(context, params));
      return true;
    };
  });
}

template <typename Params>
void Server::bind_workspace_job(std::string method, WorkspaceJob (*make_job)(const Params&)) {
  endpoint_.on_request<Params>(std::move(method),
                               [this, make_job](const Params& params, const Reply& reply) {
                                 workspace_requests_.push_back({make_job(params), reply});
                                 index_.resume();
                               });
}

void Server::bind_features() {
  using enum Focus;
  bind_workspace_job("workspace/symbol", workspace_symbols);
  bind_workspace_job("workspace/willRenameFiles", imports_after_moves);
  bind_query("textDocument/documentLink", Need::kNames, document_links, kDocument, Chore::kSurvey);
  bind_job("textDocument/semanticTokens/full", Need::kColours, all_tokens, kFencesToo);
  bind_job("textDocument/semanticTokens/full/delta", Need::kColours, changed_tokens, kFencesToo);
  bind_job("textDocument/semanticTokens/range", Need::kSomeColours, tokens_in_range, kFencesToo);
  bind_job("textDocument/selectionRange", Need::kParse, selection_ranges);
  bind_job("textDocument/documentSymbol", Need::kParse, document_symbols, kDocument,
           Chore::kSurvey);
  bind_job("textDocument/foldingRange", Need::kParse, folding_ranges, kDocument, Chore::kSurvey);
  bind_job("textDocument/formatting", Need::kParse, document_formatting);
  bind_job("textDocument/rangeFormatting", Need::kParse, range_formatting);
  bind_job("textDocument/onTypeFormatting", Need::kParse, on_type_formatting);
  bind_query("textDocument/inlayHint", Need::kParse, inlay_hints, kFencesToo);
  bind_query("textDocument/completion", Need::kParse, completions, kPosition);
  bind_query("textDocument/hover", Need::kNames, hover, kPosition);
  bind_query("textDocument/codeAction", Need::kFindings, code_actions, kFencesToo, Chore::kAtCaret);
  bind_query("textDocument/definition", Need::kNames, definition, kPosition);
  bind_query("textDocument/typeDefinition", Need::kNames, type_definition, kPosition);
  bind_job("textDocument/references", Need::kAllFiles, references, kPosition);
  bind_job("textDocument/documentHighlight", Need::kNames, document_highlights, kPosition,
           Chore::kAtCaret);
  bind_job("textDocument/prepareRename", Need::kAllFiles, range_to_rename, kPosition);
  bind_job("textDocument/rename", Need::kAllFiles, rename_edits, kPosition);
  bind_query("textDocument/signatureHelp", Need::kParse, signature_help, kPosition);
  bind_query("textDocument/prepareTypeHierarchy", Need::kNames, type_hierarchy, kPosition);
  bind_query("typeHierarchy/supertypes", Need::kNames, supertypes, kPosition);
  bind_job("typeHierarchy/subtypes", Need::kAllFiles, subtypes, kPosition);
  bind_query("inkling/brackets", Need::kParse, matching_brackets, kPosition);
  bind_query("inkling/typing", Need::kParse, typing);
  bind_query("inkling/inspect", Need::kParse, inspect);
  bind_query("inkling/diagrams", Need::kParse, rule_diagrams);
  bind_query("inkling/explain", Need::kParse, explain);
  bind_query("inkling/tokens", Need::kParse, tokens_around);
  bind_query("inkling/tree", Need::kParse, tree_excerpt);
}

void Server::initialize(const lsp::InitializeParams& params, const Reply& reply) {
  const std::string encoding = client_.introduce(params);
  client_process_id_ = params.process_id;
  std::optional<std::string> first_root;
  for (const std::string& uri : params.workspace_folders) {
    const std::optional<std::string> folder = system_.files.path_of(uri);
    if (folder) workspace_.catalog.add_root(*folder);
    if (!first_root) first_root = folder;
  }
  base_folder_ = first_root.value_or(system_.files.current_folder());
  set_import_roots(params.options.import_roots);
  std::vector<std::string> given = options_.grammars;
  for (const std::string& name : params.options.grammars) {
    given.push_back(grammar_path_for(system_.files, name, base_folder_));
  }
  workspace_.catalog.set_given(std::move(given));
  if (!params.options.workspace_grammars) workspace_.catalog.forgo_scans();
  workspace_.library.configure(client_.encoding, options_.start_rule);
  reply.send(lsp::InitializeResult{
      .name = "inkling",
      .version = INKLING_VERSION,
      .position_encoding = encoding,
      .token_types = {kClassTypeNames.begin(), kClassTypeNames.end()},
      .token_modifiers = {kClassModifierNames.begin(), kClassModifierNames.end()},
      .trigger_characters = completion_triggers(),
      .code_action_literals = client_.capabilities.code_action_literals,
      .prepare_rename = client_.capabilities.prepare_rename,
  });
}

void Server::set_import_roots(const std::vector<std::string>& written) {
  std::vector<std::string> roots;
  for (const std::string& root : written) {
    std::string& path = roots.emplace_back(system_.files.resolve(root, base_folder_));
    if (path.ends_with('/') && path != root_of(path)) path.pop_back();
  }
  index_.set_import_roots(std::move(roots));
}

void Server::note_lost(const Message& message, const RpcError& error) {
  const bool opens = message.method == "textDocument/didOpen";
  if ((opens || message.method == "textDocument/didChange") && !message.uri.empty()) {
    documents_.refuse(message.uri,
                      std::string("its text was lost, since ") + error.what() + "; reopen it",
                      opens);
  } else if (message.kind == Message::Kind::kNotification) {
    client_.show(lsp::MessageType::kError, std::string("a message was refused: ") + error.what());
  }
}

bool Server::can_receive() const {
  return !shutdown_ && documents_.backlog() < kMaxBacklogBytes;
}

void Server::wind_down() {
  if (!wind_down_until_) wind_down_until_ = system_.clock.now() + kWindDown;
}

// A request about the whole workspace waits for the index, which then holds still for it.
Progress Server::work_on_workspace(bool is_overdue) {
  const Deadline deadline = system_.clock.deadline_after(kSlice);
  if (workspace_requests_.empty()) return documents_.follow_files(deadline);
  auto& [job, reply, is_started] = workspace_requests_.front();
  if (!is_started && !reply.is_answered() && !index_.is_current() && !index_.is_paused() &&
      !is_overdue) {
    index_.hurry();
    return std::max(documents_.follow_files(deadline), Progress::kWaiting);
  }
  is_started = true;
  try {
    if (!reply.is_answered() && !job({client_, index_}, reply, deadline)) return Progress::kMore;
  } catch (const std::exception& error) {
    reply.fail({ErrorCode::kInternalError, error.what()});
  }
  workspace_requests_.pop_front();
  return Progress::kMore;
}

Progress Server::work() {
  if (has_wound_down_) return Progress::kDone;
  index_.note_disk(workspace_.advance());
  const bool is_overdue = wind_down_until_ && system_.clock.now() > *wind_down_until_;
  Progress progress = documents_.work(system_.clock.deadline_after(kSlice));
  if (progress != Progress::kMore) progress = std::max(progress, work_on_workspace(is_overdue));
  client_.send_refreshes();
  if (workspace_.watcher.holds_changes_back()) progress = std::max(progress, Progress::kWaiting);
  if (!wind_down_until_) return progress;

  const bool has_requests = documents_.backlog() > 0 || !workspace_requests_.empty();
  has_wound_down_ = progress == Progress::kDone || (is_overdue && !has_requests);
  if (!has_wound_down_) return progress;
  if (shutdown_) std::exchange(shutdown_, std::nullopt)->send_null();
  return Progress::kMore;
}

}  // namespace inkling
