// Editors spell one URI in several ways, so URIs are compared normalised and echoed as they came.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace inkling {

// The path in a local `file:` URI, with no `.` or `..` parts and a drive letter in lower case:
// "/c:/a" for `file:///C:/a`. What place that names is for the file system to say.
std::optional<std::string> uri_to_path(std::string_view uri);
// The same for Windows: "c:/a", and "//host/share/a" for `file://host/share/a` or
// `file:////HOST/share/a`. A URI with neither gives "/a", which is on the current drive.
std::optional<std::string> uri_to_windows_path(std::string_view uri);
// `path` is absolute.
std::string path_to_uri(std::string_view path);
// Equal for all the spellings of one URI.
std::string normalize_uri(std::string_view uri);

}  // namespace inkling
