// All that the server knows of grammars: where they are, what is open, and what is loaded.
#pragma once

#include <optional>
#include <string>

#include "server/system/system.h"
#include "server/workspace/buffers.h"
#include "server/workspace/catalog.h"
#include "server/workspace/library.h"
#include "server/workspace/watcher.h"

namespace inkling {

struct Workspace {
  explicit Workspace(const System& system);

  // Without a buffer, the file on disk counts again.
  void set_buffer(const std::string& path, std::optional<Buffer> buffer);
  // Frees what was kept and watched for a workspace folder.
  void remove_root(const std::string& folder);
  // Takes in what changed on disk and what finished in the background. It never waits.
  DiskChanges advance();

  const System& system;
  Watcher watcher;
  Buffers buffers;
  Catalog catalog;
  Library library;
};

}  // namespace inkling
