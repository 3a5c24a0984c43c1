// Paths as text. On every system a path is UTF-8, has `/` between its names, and has no `.` or `..`
// parts. It starts with a root: `/`, `c:/`, `//host/` or `<bundled>/`. Only a `FileSystem` can turn
// what a user or an editor wrote into such a path.
#pragma once

#include <string>
#include <string_view>

namespace inkling {

std::string_view root_of(std::string_view path);
// A root is its own folder.
std::string folder_of(std::string_view path);
std::string_view file_name_of(std::string_view path);
// With its dot. Both `Makefile` and `.profile` have none.
std::string_view extension_of(std::string_view path);
std::string path_in(std::string_view folder, std::string_view name);

bool is_at_or_below(std::string_view path, std::string_view folder);
// `/a/b/c` from `/a/x` is `../b/c`. A path with another root stays as it is.
std::string relative_path(std::string_view path, std::string_view folder);

}  // namespace inkling
