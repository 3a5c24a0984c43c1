#include "tests/server/editor.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>

#include "core/text/path.h"
#include "protocol/uri.h"
#include "server/system/process.h"

namespace inkling::test {

Json position(const std::string& text) {
  return {{"line", std::stoi(text)}, {"character", std::stoi(text.substr(text.find(':') + 1))}};
}

Json range(const std::string& text) {
  return {{"start", position(text)}, {"end", position(text.substr(text.find('-') + 1))}};
}

static std::string position_text(const Json& at) {
  return at.at("line").dump() + ":" + at.at("character").dump();
}

std::string range_text(const Json& range) {
  return position_text(range.at("start")) + "-" + position_text(range.at("end"));
}

void TokenArray::apply(const Json& answer) {
  result_id = answer.value("resultId", "");
  if (answer.contains("data")) {
    data = answer["data"].get<Integers>();
    return;
  }
  Integers next;
  auto kept = data.begin();
  for (const Json& edit : answer.at("edits")) {
    const auto start = edit.at("start").get<std::ptrdiff_t>();
    const auto end = start + edit.at("deleteCount").get<std::ptrdiff_t>();
    if (start < kept - data.begin() || end > std::ssize(data)) {
      throw std::runtime_error("an edit is out of place: " + edit.dump());
    }
    next.insert(next.end(), kept, data.begin() + start);
    for (const Json& value : edit.at("data")) next.push_back(value.get<std::uint32_t>());
    kept = data.begin() + end;
  }
  next.insert(next.end(), kept, data.end());
  data = std::move(next);
}

// Under Wine, the program sees this machine's files on the drive that INKLING_DRIVE names.
static std::string uri_of(const std::string& path) {
  const char* drive = std::getenv("INKLING_DRIVE");
  return path_to_uri(drive != nullptr && path.starts_with('/') ? drive + path : path);
}

void BasicEditor::TearDown() {
  if (peer() != nullptr && !peer()->has_ended() && !HasFatalFailure()) stop();
}

Json BasicEditor::parameters_of(const std::string& client) const {
  Json parameters = {{"capabilities", Json::object()}, {"rootUri", "file:///workspace"}};
  if (client != "bare") {
    parameters = Json::parse(
        std::ifstream(INKLING_SOURCE_DIR "/tests/server/clients/" + client + ".initialize.json"));
  }
  if (parameters.contains("rootPath")) parameters["rootPath"] = folder_;
  if (parameters["rootUri"].is_string()) parameters["rootUri"] = uri_of(folder_);
  for (Json& folder : parameters["workspaceFolders"]) folder["uri"] = uri_of(folder_);
  return parameters;
}

Json BasicEditor::start_with(const Json& parameters) {
  if (peer() == nullptr || peer()->has_ended()) launch_default();
  parameters_ = parameters;
  Json capabilities = exchange("initialize", parameters).at("result").at("capabilities");
  legend_ = capabilities.at("semanticTokensProvider").at("legend");
  notify("initialized", Json::object());
  return capabilities;
}

Json BasicEditor::start(const std::string& client, const Json& options) {
  Json parameters = parameters_of(client);
  parameters["initializationOptions"] = options;
  return start_with(parameters);
}

void BasicEditor::start_in(const std::string& encoding, bool multiline) {
  Json parameters = parameters_of("bare");
  Json& capabilities = parameters["capabilities"];
  capabilities["general"]["positionEncodings"] = Json::array({"utf-7", encoding});
  capabilities["textDocument"]["semanticTokens"]["multilineTokenSupport"] = multiline;
  EXPECT_EQ(start_with(parameters).at("positionEncoding"), encoding);
}

void BasicEditor::stop() {
  EXPECT_TRUE(exchange("shutdown").contains("result"));
  EXPECT_EQ(unanswered.size(), 0);
  notify("exit", nullptr);
  EXPECT_EQ(peer()->read(), std::nullopt);
  EXPECT_EQ(peer()->wait(), 0);
  inbox.clear();
  published.clear();
}

std::string BasicEditor::path(const std::string& name) const {
  return name.empty() ? folder_ + "/" : normal_path(folder_ + "/" + name);
}

std::string BasicEditor::uri(const std::string& name) const {
  return name.find(':') == std::string::npos ? uri_of(path(name)) : name;
}

void BasicEditor::notify(const std::string& method, const Json& params) {
  peer()->write(framed(Json{{"jsonrpc", "2.0"}, {"method", method}, {"params", params}}.dump()));
}

Json BasicEditor::send(const std::string& method, const Json& params) {
  Json id = ++last_id_ % 2 == 0 ? Json(last_id_) : Json(std::to_string(last_id_));
  unanswered.insert(id);
  peer()->write(
      framed(Json{{"jsonrpc", "2.0"}, {"id", id}, {"method", method}, {"params", params}}.dump()));
  return id;
}

void BasicEditor::check_declared(const Json& message) const {
  static const std::map<std::string, std::string> declared_by = {
      {"workspace/semanticTokens/refresh", "/capabilities/workspace/semanticTokens/refreshSupport"},
      {"workspace/inlayHint/refresh", "/capabilities/workspace/inlayHint/refreshSupport"},
      {"workspace/foldingRange/refresh", "/capabilities/workspace/foldingRange/refreshSupport"},
      {"window/workDoneProgress/create", "/capabilities/window/workDoneProgress"},
      {"$/progress", "/capabilities/window/workDoneProgress"},
      {"inkling/hint", "/initializationOptions/notifications/hint"},
      {"inkling/languages", "/initializationOptions/notifications/languages"}};
  const std::string method = message["method"];
  std::string flag;
  if (method == "textDocument/publishDiagnostics") {
    if (!message["params"].contains("version")) return;
    flag = "/capabilities/textDocument/publishDiagnostics/versionSupport";
  } else if (method == "window/showMessage") {
    return;
  } else {
    flag = declared_by.at(method);
  }
  EXPECT_TRUE(parameters_.value(Json::json_pointer(flag), false)) << message;
}

void BasicEditor::receive() {
  const std::optional<std::string> body = peer()->read();
  if (!body) throw std::runtime_error("the server went away");
  Json message = Json::parse(*body);
  EXPECT_EQ(message.at("jsonrpc"), "2.0");
  if (!message.contains("method")) {
    const Json id = message.at("id");
    EXPECT_TRUE(id.is_null() || unanswered.erase(id) == 1) << message;
    EXPECT_NE(message.contains("result"), message.contains("error"));
    responses[id] = std::move(message);
    return;
  }
  check_declared(message);
  if (message.contains("id")) {
    peer()->write(framed(R"({"jsonrpc":"2.0","result":null,"id":)" + message["id"].dump() + "}"));
  }
  const Json& params = inbox[message["method"]].emplace_back(std::move(message["params"]));
  if (message["method"] != "textDocument/publishDiagnostics") return;
  Lines& lines = published[params.at("uri")] = {};
  for (const Json& diagnostic : params.at("diagnostics")) {
    lines.push_back(range_text(diagnostic.at("range")) + " " +
                    diagnostic.at("message").get<std::string>());
  }
}

void BasicEditor::receive_until(const std::function<bool()>& holds) {
  while (!holds()) receive();
}

Json BasicEditor::await(const Json& id) {
  receive_until([&] { return responses.contains(id); });
  return std::move(responses.extract(id).mapped());
}

Json BasicEditor::take(const std::string& method) {
  std::vector<Json>& messages = inbox[method];
  receive_until([&] { return !messages.empty(); });
  Json oldest = std::move(messages.front());
  messages.erase(messages.begin());
  return oldest;
}

Json BasicEditor::exchange(const std::string& method, const Json& params) {
  return await(send(method, params));
}

Json BasicEditor::about(const std::string& name, Json params) const {
  params["textDocument"]["uri"] = uri(name);
  return params;
}

Json BasicEditor::ask(const std::string& method, const std::string& name, Json params) {
  Json response = exchange(method.starts_with("inkling/") ? method : "textDocument/" + method,
                           about(name, std::move(params)));
  if (response.contains("error")) throw std::runtime_error(method + ": " + response.dump());
  return std::move(response["result"]);
}

Json BasicEditor::ask_at(const std::string& method, const std::string& name,
                         const std::string& at) {
  return ask(method, name, {{"position", position(at)}});
}

void BasicEditor::open(const std::string& name, std::string text, const std::string& language_id) {
  constexpr std::string_view kCaret = "▸";
  const std::size_t caret = text.find(kCaret);
  std::string before = text;
  if (caret != std::string::npos) {
    before = text.erase(caret, kCaret.size());
    before.erase(caret - 1, 1);
  }
  notify("textDocument/didOpen",
         about(name,
               {{"textDocument",
                 {{"languageId", language_id}, {"version", ++last_version_}, {"text", before}}}}));
  if (caret != std::string::npos) replace(name, text);
}

void BasicEditor::change(const std::string& name, const Json& changes) {
  notify("textDocument/didChange", about(name, {{"textDocument", {{"version", ++last_version_}}},
                                                {"contentChanges", changes}}));
}

void BasicEditor::edit(const std::string& name, const std::string& where, const std::string& text) {
  change(name, Json::array({{{"range", range(where)}, {"text", text}}}));
}

void BasicEditor::replace(const std::string& name, const std::string& text) {
  change(name, Json::array({Json::object({{"text", text}})}));
}

void BasicEditor::close(const std::string& name) {
  notify("textDocument/didClose", about(name));
}

Lines BasicEditor::decoded(const Json& answer) const {
  const auto data = answer.at("data").get<Integers>();
  Lines lines;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  for (std::size_t i = 0; i < data.size(); i += 5) {
    line += data[i];
    column = (data[i] == 0 ? column : 0) + data.at(i + 1);
    std::string text = std::to_string(line) + ":" + std::to_string(column) + "+" +
                       std::to_string(data.at(i + 2)) + " " +
                       legend_["tokenTypes"].at(data.at(i + 3)).get<std::string>();
    for (std::size_t bit = 0; data.at(i + 4) >> bit != 0; ++bit) {
      if ((data[i + 4] >> bit & 1U) == 0) continue;
      text += "." + legend_["tokenModifiers"].at(bit).get<std::string>();
    }
    lines.push_back(std::move(text));
  }
  return lines;
}

Lines BasicEditor::tokens(const std::string& name) {
  return decoded(ask("semanticTokens/full", name));
}

std::string BasicEditor::first_class(const std::string& name) {
  const Lines all = tokens(name);
  return all.empty() ? "" : all[0].substr(all[0].find(' ') + 1);
}

void BasicEditor::await_first_class(const std::string& name, const std::string& token_class) {
  constexpr int kMostWaits = 100;
  for (int i = 0; i < kMostWaits && first_class(name) != token_class; ++i) await_change();
  EXPECT_EQ(first_class(name), token_class) << name;
}

void BasicEditor::update(const std::string& name, TokenArray& array) {
  array.apply(array.result_id.empty() ? ask("semanticTokens/full", name)
                                      : ask("semanticTokens/full/delta", name,
                                            {{"previousResultId", array.result_id}}));
}

Lines BasicEditor::diagnostics(const std::string& name) {
  ask("codeAction", name, {{"range", range("0:0-0:0")}});
  return published[uri(name)];
}

Lines BasicEditor::await_diagnostics(const std::string& name, bool any) {
  receive_until(
      [&] { return published.contains(uri(name)) && published[uri(name)].empty() != any; });
  return published[uri(name)];
}

Lines BasicEditor::completions(const std::string& name, const std::string& at,
                               const Json& context) {
  const Json list = ask("completion", name, {{"position", position(at)}, {"context", context}});
  Lines lines;
  for (const Json& item : list.at("items")) {
    if (item.contains("insertTextFormat")) continue;
    const Json& edit = item.at("textEdit");
    lines.push_back(range_text(edit.at("range")) + " " + edit.at("newText").get<std::string>());
  }
  return lines;
}

Lines BasicEditor::inlay_hints(const std::string& name) {
  Lines lines;
  for (const Json& hint : ask("inlayHint", name, {{"range", range("0:0-9999:0")}})) {
    lines.push_back(position_text(hint.at("position")) + " " + hint.at("label").get<std::string>());
  }
  return lines;
}

void Editor::pass(Clock::Duration duration) {
  server->run_for(duration);
  receive_until([this] { return !server->has_output(); });
}

static std::string make_work_folder() {
  const std::string name = "inkling-" + std::to_string(std::random_device()());
  std::string folder =
      local_files().real_path(local_files().resolve(name + "/my wörk", testing::TempDir()));
  std::filesystem::create_directories(on_disk(folder));
  return folder;
}

RealEditor::RealEditor() : BasicEditor(make_work_folder()) {}

RealEditor::~RealEditor() {
  server.reset();
  std::filesystem::remove_all(on_disk(path("..")));
}

void RealEditor::launch(const std::vector<std::string>& arguments) {
  std::vector<std::string> all = arguments;
  if (std::ranges::count(all, "--log-file") == 0) all.insert(all.end(), {"--log-level", "error"});
  server.emplace(path(""), all);
}

void RealEditor::write(const std::string& name, std::string_view text) const {
  std::filesystem::create_directories(on_disk(path(name)).parent_path());
  std::ofstream(on_disk(path(name)), std::ios::binary) << text;
}

}  // namespace inkling::test
