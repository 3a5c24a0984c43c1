#include "server/export/kit.h"

#include <algorithm>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include "server/system/path.h"

namespace inkling {

ExportKit::ExportKit(const FileSystem& disk, std::string folder)
    : disk_(disk), folder_(std::move(folder)) {}

bool ExportKit::is_there() const {
  return disk_.status(path_in(folder_, "extension/manifest.json")).kind == FileKind::kFile;
}

std::string ExportKit::read(std::string_view path) const {
  const std::string whole = path_in(folder_, path);
  FileContents contents = disk_.read(whole, static_cast<std::size_t>(disk_.status(whole).size) + 1);
  if (!contents.text) throw std::runtime_error("cannot read " + whole + ": " + contents.error);
  return std::move(*contents.text);
}

void ExportKit::copy(std::string_view folder, std::string_view destination,
                     std::vector<SourceFile>& files) const {
  std::vector<FolderEntry> entries = disk_.list(path_in(folder_, folder));
  if (entries.empty()) throw std::runtime_error(path_in(folder_, folder) + " is missing or empty");
  std::ranges::sort(entries, {}, &FolderEntry::path);
  for (const FolderEntry& entry : entries) {
    if (entry.kind != FileKind::kFile) continue;
    const std::string_view name = file_name_of(entry.path);
    files.push_back({std::string(destination).append(name), read(path_in(folder, name))});
  }
}

}  // namespace inkling
