#include "core/text/path.h"

#include <algorithm>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace inkling {
namespace {

#ifdef _WIN32
// A program that uses the library there may give `grammars\a.inkling`.
constexpr std::string_view kUsualSlashes = "/\\";
#else
constexpr std::string_view kUsualSlashes = "/";
#endif

bool has_drive(std::string_view path) {
  return path.size() >= 3 && to_ascii_lower(path[0]) >= 'a' && to_ascii_lower(path[0]) <= 'z' &&
         path[1] == ':' && (path[2] == '/' || path[2] == '\\');
}

bool has_host(std::string_view path) {
  return path.size() > 2 && (path.starts_with("//") || path.starts_with("\\\\")) &&
         path[2] != path[0];
}

std::string_view slashes_in(std::string_view path) {
  return is_windows_path(path) ? "/\\" : kUsualSlashes;
}

// Removes it from the path. It is `/`, `c:/`, `//host/`, or empty if the path is relative.
std::string take_root(std::string_view& path) {
  if (!is_windows_path(path)) return path.find_first_of(kUsualSlashes) == 0 ? "/" : "";
  const std::size_t size = std::min(path.find_first_of("/\\", 2), path.size());
  std::string root(path.substr(0, size));
  for (char& byte : root) byte = byte == '\\' ? '/' : to_ascii_lower(byte);
  path.remove_prefix(size);
  return root + '/';
}

void follow_names(std::string& path, std::size_t root_size, std::string_view names,
                  std::string_view slashes) {
  while (!names.empty()) {
    const std::string_view name = names.substr(0, names.find_first_of(slashes));
    names.remove_prefix(std::min(name.size() + 1, names.size()));
    if (name.empty() || name == ".") continue;
    if (name == ".." && path.size() > root_size && last_name_of(path) != "..") {
      const std::size_t slash = path.rfind('/');
      path.resize(slash == std::string::npos ? 0 : std::max(slash, root_size));
    } else if (name != ".." || root_size == 0) {
      path.append(path.size() > root_size ? "/" : "").append(name);
    }
  }
}

}  // namespace

bool is_windows_path(std::string_view path) {
  return has_drive(path) || has_host(path);
}

std::string normal_path(std::string_view path) {
  return joined_path(path, "");
}

std::string path_key(std::string_view path) {
  return is_windows_path(path) ? folded(path) : std::string(path);
}

std::string joined_path(std::string_view folder, std::string_view written) {
  const std::string_view slashes = slashes_in(folder);
  if (slashes.size() > 1 && has_drive(written)) return normal_path(written);
  std::string path = take_root(folder);
  const bool is_absolute = written.find_first_of(slashes) == 0;
  if (is_absolute && path.empty()) path = "/";
  const std::size_t root_size = path.size();
  if (!is_absolute) follow_names(path, root_size, folder, slashes);
  follow_names(path, root_size, written, slashes);
  return path.empty() ? "." : path;
}

std::string path_beside(std::string_view file, std::string_view written) {
  return joined_path(file.substr(0, file.size() - last_name_of(file).size()), written);
}

std::string_view last_name_of(std::string_view path) {
  return path.substr(path.find_last_of(slashes_in(path)) + 1);
}

std::string_view stem_of(std::string_view path) {
  const std::string_view name = last_name_of(path);
  const std::size_t dot = name.rfind('.');
  return dot == 0 ? name : name.substr(0, dot);
}

}  // namespace inkling
