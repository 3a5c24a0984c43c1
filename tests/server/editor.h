// An editor for tests. It fails the test if the server sends what the editor did not declare,
// answers a request twice or never, or does not leave cleanly.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tests/server/driven_server.h"
#include "tests/server/process.h"

namespace inkling::test {

using Json = nlohmann::json;
using Lines = std::vector<std::string>;
using Integers = std::vector<std::uint32_t>;

// "2:5", and "2:5-3:0".
Json position(const std::string& text);
Json range(const std::string& text);
std::string range_text(const Json& range);

// On Windows the standard library takes a plain string for something other than UTF-8.
inline std::filesystem::path on_disk(const std::string& path) {
  return std::u8string(path.begin(), path.end());
}

// A client's array of tokens, as it keeps it.
struct TokenArray {
  void apply(const Json& answer);

  std::string result_id;
  Integers data;
};

// Files are named by their path in the workspace, or by a URI. Tests use one of the two kinds
// below.
class BasicEditor : public testing::Test {
 protected:
  explicit BasicEditor(std::string folder) : folder_(std::move(folder)) {}
  void TearDown() override;

  // Null before the first launch.
  virtual Peer* peer() = 0;
  virtual void launch_default() = 0;
  // Returns once the server may have noticed more changes to files.
  virtual void await_change() = 0;

  // Those of a real editor: vscode, neovim, helix or emacs; or "bare", which declares nothing.
  Json parameters_of(const std::string& client) const;
  // It launches a server unless one runs, and returns the server's capabilities.
  Json start_with(const Json& parameters);
  Json start(const std::string& client = "vscode", const Json& options = Json::object());
  void start_in(const std::string& encoding, bool multiline = false);
  void stop();

  std::string path(const std::string& name) const;
  std::string uri(const std::string& name) const;

  void notify(const std::string& method, const Json& params);
  // Returns the request's id.
  Json send(const std::string& method, const Json& params);
  // The whole response.
  Json await(const Json& id);
  Json exchange(const std::string& method, const Json& params = nullptr);
  // The result of a request about a document.
  Json ask(const std::string& method, const std::string& name, Json params = Json::object());
  Json ask_at(const std::string& method, const std::string& name, const std::string& at);
  Json about(const std::string& name, Json params = Json::object()) const;
  void receive_until(const std::function<bool()>& holds);
  // The parameters of the oldest such message that was not taken yet. It waits for one.
  Json take(const std::string& method);

  // A `▸` in the text is the caret, as if the character before it had just been typed.
  void open(const std::string& name, std::string text, const std::string& language_id = "");
  void change(const std::string& name, const Json& changes);
  void edit(const std::string& name, const std::string& where, const std::string& text);
  void replace(const std::string& name, const std::string& text);
  void close(const std::string& name);

  // Each is like "0:4+5 variable.incomplete".
  Lines decoded(const Json& answer) const;
  Lines tokens(const std::string& name);
  // The first token's class, or "".
  std::string first_class(const std::string& name);
  void await_first_class(const std::string& name, const std::string& token_class);
  // By a delta, if there was an answer before.
  void update(const std::string& name, TokenArray& array);
  // Each is like "0:13-0:14 message". Those of a document that is no grammar are up to date.
  Lines diagnostics(const std::string& name);
  Lines await_diagnostics(const std::string& name, bool any);
  // Each is like "0:4-0:5 ->". Snippets are left out.
  Lines completions(const std::string& name, const std::string& at, const Json& context = nullptr);
  Lines inlay_hints(const std::string& name);

  // What the server sent unasked, by method.
  std::map<std::string, std::vector<Json>> inbox;
  // By URI.
  std::map<std::string, Lines> published;
  std::map<Json, Json> responses;
  std::set<Json> unanswered;

 private:
  void receive();
  void check_declared(const Json& message) const;

  std::string folder_;
  Json parameters_;
  Json legend_;
  int last_id_ = 0;
  int last_version_ = 0;
};

// The server runs on the test's own thread, clock and files, so nothing sleeps or depends on speed.
class Editor : public BasicEditor {
 protected:
  Editor() : BasicEditor(std::string(MemoryFiles::kWorkFolder)) {}

  Peer* peer() override { return server ? &*server : nullptr; }
  void launch_default() override { server.emplace(files); }
  void await_change() override { pass(std::chrono::milliseconds(100)); }

  void write(const std::string& name, std::string_view text) { files.write(path(name), text); }
  // Lets the server work for this long by its clock, and receives all that it sends.
  void pass(Clock::Duration duration);

  MemoryFiles files;
  std::optional<DrivenServer> server;
};

// The server is the real program, and the workspace a temporary folder on the real disk.
class RealEditor : public BasicEditor {
 protected:
  RealEditor();
  ~RealEditor() override;

  Peer* peer() override { return server ? &*server : nullptr; }
  void launch_default() override { launch(); }
  void await_change() override { take("workspace/semanticTokens/refresh"); }

  void launch(const std::vector<std::string>& arguments = {});
  void write(const std::string& name, std::string_view text) const;

  std::optional<Process> server;
};

// A grammar that is known by the class it gives to `x`.
inline std::string colouring(const std::string& token_class, const std::string& files = "*.t") {
  return "%files \"" + files + "\"\n%specials \"x\" @" + token_class + "\n";
}

// The language of most tests, for *.t files. It has no syntax rules.
inline constexpr std::string_view kLetGrammar = R"(%files "*.t"
/// Binds a name.
%specials "let"
%specials "in" "=" "->"
COMMENT: "/*" ... "*/" -> skip
)";

}  // namespace inkling::test
