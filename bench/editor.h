// The least of an editor: it starts a language server, opens one document over stdio and asks for
// its semantic tokens. A time runs from the first byte written to the last byte of the reply.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "bench/process.h"
#include "core/text/position.h"

namespace inkling::bench {

// Inkling, serving the grammar that has this path or bundled name.
Command inkling_serving(const std::string& grammar);

class Editor {
 public:
  // Returns once the server is initialized.
  explicit Editor(const Command& server, const std::string& workspace = "");

  // The seconds until the document's tokens have come.
  double open(const std::string& file_name, const std::string& text);
  // False if the server has no grammar for it.
  bool is_served() const { return !result_id_.empty(); }
  // The seconds until the delta has come.
  double edit(Position start, Position end, const std::string& replacement);
  // From now on, an edit brings along all that VS Code sends after a key, ahead of the delta.
  void act_as_vscode() { acts_as_vscode_ = true; }
  // It reads what the server sends meanwhile, as an editor does.
  void pause(std::chrono::milliseconds length);
  // As `edit`, for one message that replaces `size` columns at each of these places, in this order.
  double replace_all(const std::vector<Position>& places, std::uint32_t size,
                     const std::string& replacement);
  double complete(Position position);
  // Asks for all the tokens again. The result is the JSON of their array.
  std::string tokens();
  // Returns once a file of this name is reported on.
  void await_diagnostics(const std::string& file_name);
  // The references to the name there, without its definition. The file need not be open.
  std::size_t count_uses(const std::string& path, Position position);

  const Process& server() const { return server_; }

 private:
  std::string_view receive();
  std::string messages_after_key(Position caret);
  double exchange(const std::string& messages);
  double exchange_for_tokens(const std::string& notification, bool as_delta);

  Process server_;
  std::string received_;
  std::size_t consumed_ = 0;
  // The latest reply, inside `received_`.
  std::string_view reply_;
  std::string uri_;
  std::string result_id_;
  int version_ = 0;
  int requests_ = 0;
  bool acts_as_vscode_ = false;
};

}  // namespace inkling::bench
