// A document's bytes, from a file or standard input. UTF-16 and UTF-32 are refused by name, since
// every offset that Inkling prints counts the file's own bytes.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "server/system/process.h"

namespace inkling::cli {

// The path that an argument names.
std::string absolute_path(const std::string& argument);

// What messages call a file: standard input is "<stdin>".
std::string input_name(const std::string& path);

// Throws a `Refusal` if a file that starts with `text` is UTF-16 or UTF-32.
void refuse_wide_encoding(const std::string& name, std::string_view text);

class Input {
 public:
  explicit Input(const std::string& path) : name_(input_name(path)), file_(path) {}

  // Valid until the next call, and empty at the end.
  std::string_view next_piece();
  // The next piece may be slow to come, so output should not wait for it.
  bool may_wait() const { return !file_.is_regular(); }

 private:
  std::string name_;
  InputFile file_;
  // Small enough that a piece and its tokens stay in the processor's cache.
  std::array<char, std::size_t{64} << 10> buffer_;
  bool started_ = false;
  bool ended_ = false;
};

// The whole text. It refuses one over `kMaxDocumentBytes`.
std::string read_document(const std::string& path);

}  // namespace inkling::cli
