// The grammar files that are open in the editor. A buffer beats the file on disk.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "core/grammar/source.h"
#include "server/grammars/grammar_file.h"

namespace inkling {

struct Buffer {
  // As the client spelled it.
  std::string uri;
  FileContents contents;
};

// By path. A copy is cheap, and another thread can read it.
using Buffers = std::map<std::string, std::shared_ptr<const Buffer>>;

inline FileContents read_buffer_or_file(const Buffers& buffers, const std::string& path) {
  const auto buffer = buffers.find(path);
  return buffer == buffers.end() ? read_grammar_file(path) : buffer->second->contents;
}

}  // namespace inkling
