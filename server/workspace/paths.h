// Absolute, normal paths, compared as text.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace inkling {

inline std::string folder_of(std::string_view path) {
  return std::string(path.substr(0, std::max<std::size_t>(path.rfind('/'), 1)));
}

inline bool is_at_or_below(std::string_view path, std::string_view folder) {
  return path.starts_with(folder) &&
         (path.size() == folder.size() || folder.ends_with('/') || path[folder.size()] == '/');
}

}  // namespace inkling
