// All that the server knows of grammars: where they are, what is open, and what is loaded.
#pragma once

#include <optional>
#include <string>

#include "server/workspace/background.h"
#include "server/workspace/buffers.h"
#include "server/workspace/catalog.h"
#include "server/workspace/library.h"
#include "server/workspace/watcher.h"

namespace inkling {

struct Workspace {
  explicit Workspace(const Wake& wake);

  // Without a buffer, the file on disk counts again.
  void set_buffer(const std::string& path, std::optional<Buffer> buffer);
  // Takes in what changed on disk and what finished in the background. It never waits.
  void advance();

  Watcher watcher;
  Buffers buffers;
  Catalog catalog;
  Library library;
};

}  // namespace inkling
