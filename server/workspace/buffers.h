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
  std::string real_path;
};

// By path. A copy is cheap, and another thread can read it.
using Buffers = std::map<std::string, std::shared_ptr<const Buffer>>;

inline FileContents read_buffer_or_file(const FileSystem& files, const Buffers& buffers,
                                        const std::string& path) {
  if (const auto own = buffers.find(path); own != buffers.end()) return own->second->contents;
  const std::string real = buffers.empty() ? path : files.real_path(path);
  for (const auto& [other, buffer] : buffers) {
    if (buffer->real_path == real) return buffer->contents;
  }
  return read_grammar_file(files, path);
}

}  // namespace inkling
