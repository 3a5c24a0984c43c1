#include "core/project/import_paths.h"

#include <algorithm>

namespace inkling {

std::string_view parent_folder(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  const std::size_t top = path.find('/', path.starts_with("//") ? 2 : 0);
  return top == std::string_view::npos ? path : path.substr(0, slash == top ? slash + 1 : slash);
}

bool is_below(std::string_view path, std::string_view folder) {
  return path.size() > folder.size() && path.starts_with(folder) &&
         (folder.ends_with('/') || path[folder.size()] == '/');
}

std::string path_from(std::string_view folder, std::string_view path) {
  std::string up;
  for (; !is_below(path, folder); folder = parent_folder(folder)) {
    if (parent_folder(folder) == folder) return std::string(path);
    up += "../";
  }
  return up.append(path.substr(folder.size() + (folder.ends_with('/') ? 0 : 1)));
}

bool is_relative_import(std::string_view text) {
  return text.starts_with("./") || text.starts_with("../");
}

std::vector<std::string> paths_for_import(const NameRules& rules, std::string_view text) {
  std::vector<std::string> paths;
  if (text.empty() || text.find('\0') != std::string_view::npos) return paths;
  for (const std::string& pattern : rules.import_patterns) {
    const std::size_t hole = pattern.find("{}");
    const std::string_view suffix = std::string_view(pattern).substr(hole + 2);
    // No file is called a.proto.proto.
    if (!paths.empty() && suffix.starts_with('.') && text.ends_with(suffix)) continue;
    paths.push_back(pattern.substr(0, hole).append(text).append(suffix));
  }
  return paths;
}

std::vector<std::string> imports_for_path(const NameRules& rules, std::string_view path) {
  std::vector<std::string> texts;
  for (const std::string_view pattern : rules.import_patterns) {
    const std::size_t hole = pattern.find("{}");
    if (path.size() > pattern.size() - 2 && path.starts_with(pattern.substr(0, hole)) &&
        path.ends_with(pattern.substr(hole + 2))) {
      texts.emplace_back(path.substr(hole, path.size() - (pattern.size() - 2)));
    }
  }
  std::ranges::sort(texts, {}, &std::string::size);
  return texts;
}

}  // namespace inkling
