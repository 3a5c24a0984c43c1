// Paths as text, worked out in one way on every system. A path shows by itself whether it is one of
// Windows, so std::filesystem, which asks what system the build is for, is of no use here.
#pragma once

#include <string>
#include <string_view>

namespace inkling {

// It starts with a drive, as `c:/a` does, or with a host, as `//host/a`. In such a path `\` parts
// names too, and the case of letters does not count.
bool is_windows_path(std::string_view path);

// With `.` and `..` worked out, `/` between its names, and a drive or a host in lower case.
std::string normal_path(std::string_view path);
// Equal for two normal paths that differ only in a way that their system ignores.
std::string path_key(std::string_view path);

// The normal path that a file in `folder` means by `written`. That may be absolute, but it never
// leads to another host, to which Windows would show the user's credentials.
std::string joined_path(std::string_view folder, std::string_view written);
// The same, from the folder that `file` is in.
std::string path_beside(std::string_view file, std::string_view written);

// `b.c` for `/a/b.c`.
std::string_view last_name_of(std::string_view path);
// `b` for `/a/b.c`, and `.b` for `/a/.b`.
std::string_view stem_of(std::string_view path);

}  // namespace inkling
