#include "server/cli/wildcards.h"

#include <algorithm>
#include <string_view>

#include "core/text/path.h"
#include "server/cli/input.h"
#include "server/grammars/glob.h"
#include "server/system/path.h"
#include "server/system/process.h"

namespace inkling::cli {
namespace {

// Brackets and braces are ordinary in a name here.
std::string as_glob(std::string_view name) {
  std::string glob;
  for (const char byte : name) {
    glob += byte == '[' || byte == '{' ? std::string{'[', byte, ']'} : std::string(1, byte);
  }
  return glob;
}

// `done` is the part of the path that has been expanded.
void add_matches(const std::string& done, const std::string& rest, std::vector<std::string>& out) {
  const std::size_t wildcard = rest.find_first_of("*?");
  if (wildcard == std::string::npos) {
    const FileKind kind = local_files().status(absolute_path(done + rest)).kind;
    if (kind != FileKind::kMissing) out.push_back(done + rest);
    return;
  }
  const std::size_t start = rest.find_last_of("/\\", wildcard) + 1;
  const std::size_t end = std::min(rest.find_first_of("/\\", wildcard), rest.size());
  const std::string folder = done + rest.substr(0, start);
  const std::string glob = as_glob(std::string_view(rest).substr(start, end - start));

  std::vector<FolderEntry> entries = local_files().list(absolute_path(folder + "."));
  std::ranges::sort(entries, {}, &FolderEntry::path);
  for (const FolderEntry& entry : entries) {
    const std::string name(file_name_of(entry.path));
    if (name.starts_with('.') && !glob.starts_with('.')) continue;
    if (glob_matches(glob, entry.path)) add_matches(folder + name, rest.substr(end), out);
  }
}

}  // namespace

std::vector<std::string> expand_wildcards(const std::vector<std::string>& names) {
  if (!is_windows_path(local_files().current_folder())) return names;
  std::vector<std::string> paths;
  for (std::string name : names) {
    // PowerShell completes a folder's name so, and the names of its files will be put after it.
    if (name.ends_with('\\')) name.back() = '/';
    const std::size_t count = paths.size();
    if (name.find_first_of("*?") != std::string::npos) add_matches("", name, paths);
    if (paths.size() == count) paths.push_back(name);
  }
  return paths;
}

}  // namespace inkling::cli
