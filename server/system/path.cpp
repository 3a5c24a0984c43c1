#include "server/system/path.h"

#include <algorithm>

namespace inkling {

std::string_view root_of(std::string_view path) {
  const std::size_t slash = path.find('/', path.starts_with("//") ? 2 : 0);
  return slash == std::string_view::npos ? path : path.substr(0, slash + 1);
}

std::string folder_of(std::string_view path) {
  return std::string(path.substr(0, std::max(path.rfind('/'), root_of(path).size())));
}

std::string_view file_name_of(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
}

std::string_view extension_of(std::string_view path) {
  const std::string_view name = file_name_of(path);
  const std::size_t dot = name.rfind('.');
  return dot == 0 || dot == std::string_view::npos ? std::string_view() : name.substr(dot);
}

std::string path_in(std::string_view folder, std::string_view name) {
  return std::string(folder).append(folder.ends_with('/') ? "" : "/").append(name);
}

bool is_at_or_below(std::string_view path, std::string_view folder) {
  return path.starts_with(folder) &&
         (path.size() == folder.size() || folder.ends_with('/') || path[folder.size()] == '/');
}

std::string relative_path(std::string_view path, std::string_view folder) {
  if (root_of(path) != root_of(folder)) return std::string(path);
  std::string way_up;
  std::string shared(folder);
  for (; !is_at_or_below(path, shared); shared = folder_of(shared)) way_up += "../";
  return way_up.append(path.substr(std::min(path.size(), path_in(shared, "").size())));
}

}  // namespace inkling
