#include "server/workspace/workspace.h"

#include <memory>
#include <utility>

namespace inkling {

Workspace::Workspace(const System& system)
    : system(system),
      watcher(system),
      catalog(system, watcher, buffers),
      library(system, watcher, buffers, catalog) {}

void Workspace::set_buffer(const std::string& path, std::optional<Buffer> buffer) {
  const std::string real_path = system.files.real_path(path);
  if (buffer) {
    buffer->real_path = real_path;
    buffers[path] = std::make_shared<const Buffer>(std::move(*buffer));
  } else {
    buffers.erase(path);
  }
  catalog.note_file(path);
  library.note_change(path);
  if (real_path != path) library.note_change(real_path);
}

void Workspace::remove_root(const std::string& folder) {
  catalog.remove_root(folder);
  library.release(folder);
}

DiskChanges Workspace::advance() {
  DiskChanges changes = watcher.take_changes();
  for (const std::string& folder : changes.folders) {
    catalog.note_folder(folder);
    library.note_change(folder);
  }
  for (const std::string& file : changes.files) {
    if (buffers.contains(file)) continue;
    catalog.note_file(file);
    library.note_change(file);
  }
  catalog.advance();
  library.advance();
  return changes;
}

}  // namespace inkling
