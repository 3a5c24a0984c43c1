#include "bench/editor.h"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "bench/report.h"
#include "core/grammar/token_class.h"

namespace inkling::bench {
namespace {

using Json = nlohmann::json;

constexpr int kFoldsOfVsCode = 5000;

// With an id, it is a request.
std::string framed(const char* method, Json parameters, int id = 0) {
  Json message = {{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(parameters)}};
  if (id != 0) message["id"] = id;
  const std::string body = message.dump();
  return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

Json json_of(Position position) {
  return {{"line", position.line}, {"character", position.column}};
}

// The token array can be millions of integers, and is left out unless it is wanted.
Json result_of(std::string_view reply, bool with_data) {
  std::string text(reply);
  if (const auto data = text.find("\"data\":["); !with_data && data != std::string::npos) {
    text.replace(data, text.find(']', data) - data, "\"data\":[");
  }
  const Json message = Json::parse(text);
  if (message.contains("error")) throw std::runtime_error(message["error"].dump());
  return message.at("result");
}

}  // namespace

Command inkling_serving(const std::string& grammar) {
  return {"./inkling", "serve", "--stdio", "--log-level", "error", "--grammar", grammar};
}

// It declares no `refreshSupport`, so a server cannot answer first and finish its parse later.
Editor::Editor(const Command& server, const std::string& workspace) : server_(server) {
  const Json tokens = {{"requests", {{"full", {{"delta", true}}}}},
                       {"tokenTypes", kClassTypeNames},
                       {"tokenModifiers", kClassModifierNames},
                       {"formats", Json::array({"relative"})}};
  const Json documents = {{"semanticTokens", tokens},
                          {"publishDiagnostics", Json::object()},
                          {"foldingRange", {{"rangeLimit", kFoldsOfVsCode}}},
                          {"documentSymbol", {{"hierarchicalDocumentSymbolSupport", true}}},
                          {"codeAction", {{"codeActionLiteralSupport", Json::object()}}}};
  Json folders;
  if (!workspace.empty()) folders.push_back({{"uri", "file://" + workspace}, {"name", "bench"}});
  exchange(framed("initialize",
                  {{"processId", nullptr},
                   {"rootUri", nullptr},
                   {"workspaceFolders", folders},
                   {"capabilities", {{"textDocument", documents}}}},
                  ++requests_));
  server_.write(framed("initialized", Json::object()));
}

double Editor::open(const std::string& file_name, const std::string& text) {
  uri_ = "file://" + std::filesystem::absolute(file_name).string();
  const Json document = {{"uri", uri_}, {"languageId", ""}, {"version", 0}, {"text", text}};
  return exchange_for_tokens(framed("textDocument/didOpen", {{"textDocument", document}}), false);
}

double Editor::edit(Position start, Position end, const std::string& replacement) {
  const Json change = {{"range", {{"start", json_of(start)}, {"end", json_of(end)}}},
                       {"text", replacement}};
  const Json parameters = {{"textDocument", {{"uri", uri_}, {"version", ++version_}}},
                           {"contentChanges", Json::array({change})}};
  std::string messages = framed("textDocument/didChange", parameters);
  if (acts_as_vscode_) {
    messages +=
        messages_after_key({start.line, start.column + static_cast<Offset>(replacement.size())});
  }
  return exchange_for_tokens(messages, true);
}

void Editor::pause(std::chrono::milliseconds length) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point end = Clock::now() + length;
  for (auto now = Clock::now(); now < end; now = Clock::now()) {
    if (server_.awaits_output(std::chrono::ceil<std::chrono::milliseconds>(end - now))) receive();
  }
}

// What VS Code 1.114 was seen to send, and the highlights. It leaves some out after some keys.
std::string Editor::messages_after_key(Position caret) {
  constexpr std::uint32_t kLinesAroundCaret = 60;
  const Json whole = {{"textDocument", {{"uri", uri_}}}};
  const auto with = [&](const char* name, Json value) {
    Json parameters = whole;
    parameters[name] = std::move(value);
    return parameters;
  };
  const Json at_caret = with("position", json_of(caret));
  const Json on_screen =
      with("range", {{"start", json_of({caret.line - std::min(caret.line, kLinesAroundCaret), 0})},
                     {"end", json_of({caret.line + kLinesAroundCaret, 0})}});
  Json for_fixes = with("range", {{"start", json_of(caret)}, {"end", json_of(caret)}});
  for_fixes["context"] = {{"diagnostics", Json::array()}};
  std::string messages = framed("inkling/caret", at_caret);
  messages += framed("inkling/brackets", at_caret, ++requests_);
  messages += framed("textDocument/completion", at_caret, ++requests_);
  messages += framed("textDocument/inlayHint", on_screen, ++requests_);
  messages += framed("textDocument/codeAction", for_fixes, ++requests_);
  messages += framed("textDocument/documentHighlight", at_caret, ++requests_);
  messages += framed("textDocument/documentSymbol", whole, ++requests_);
  messages += framed("textDocument/foldingRange", whole, ++requests_);
  return messages + framed("textDocument/documentLink", whole, ++requests_);
}

double Editor::replace_all(const std::vector<Position>& places, std::uint32_t size,
                           const std::string& replacement) {
  Json changes = Json::array();
  for (const Position start : places) {
    const Position end{start.line, start.column + size};
    changes.push_back(
        {{"range", {{"start", json_of(start)}, {"end", json_of(end)}}}, {"text", replacement}});
  }
  const Json parameters = {{"textDocument", {{"uri", uri_}, {"version", ++version_}}},
                           {"contentChanges", std::move(changes)}};
  return exchange_for_tokens(framed("textDocument/didChange", parameters), true);
}

double Editor::complete(Position position) {
  return exchange(framed("textDocument/completion",
                         {{"textDocument", {{"uri", uri_}}}, {"position", json_of(position)}},
                         ++requests_));
}

std::string Editor::tokens() {
  exchange_for_tokens("", false);
  return result_of(reply_, true).at("data").dump();
}

void Editor::await_diagnostics(const std::string& file_name) {
  while (receive().find("/" + file_name + '"') == std::string_view::npos) continue;
}

std::size_t Editor::count_uses(const std::string& path, Position position) {
  exchange(framed("textDocument/references",
                  {{"textDocument", {{"uri", "file://" + path}}},
                   {"position", json_of(position)},
                   {"context", {{"includeDeclaration", false}}}},
                  ++requests_));
  return result_of(reply_, false).size();
}

// The body of the next message.
std::string_view Editor::receive() {
  const auto read_more = [this] {
    if (!server_.read(received_)) throw std::runtime_error("the server went away");
  };
  received_.erase(0, consumed_);
  while (received_.find("\r\n\r\n") == std::string::npos) read_more();
  const std::size_t body = received_.find("\r\n\r\n") + 4;
  const std::size_t size = std::stoul(received_.substr(received_.find(':') + 1, body));
  consumed_ = body + size;
  while (received_.size() < consumed_) read_more();
  return std::string_view(received_).substr(body, size);
}

double Editor::exchange(const std::string& messages) {
  constexpr std::size_t kEnvelopeBytes = 64;
  const auto is_last_reply = [id = "\"id\":" + std::to_string(requests_) +
                                   ","](std::string_view head) {
    return head.find("\"method\":") == std::string_view::npos &&
           head.find(id) != std::string_view::npos;
  };
  return seconds_of([&] {
    server_.write(messages);
    do {
      reply_ = receive();
    } while (!is_last_reply(reply_.substr(0, kEnvelopeBytes)));
  });
}

double Editor::exchange_for_tokens(const std::string& notification, bool as_delta) {
  Json parameters = {{"textDocument", {{"uri", uri_}}}};
  if (as_delta) parameters["previousResultId"] = result_id_;
  const char* method =
      as_delta ? "textDocument/semanticTokens/full/delta" : "textDocument/semanticTokens/full";
  const double seconds = exchange(notification + framed(method, parameters, ++requests_));
  result_id_ = result_of(reply_, false).value("resultId", "");
  return seconds;
}

}  // namespace inkling::bench
