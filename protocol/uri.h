// Editors spell one URI in several ways, so URIs are compared normalised and echoed as they came.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace inkling {

// The local path of a `file:` URI, with no `.` or `..` parts and a drive letter in lower case.
std::optional<std::string> uri_to_path(std::string_view uri);
// `path` is absolute.
std::string path_to_uri(std::string_view path);
// Equal for all the spellings of one URI.
std::string normalize_uri(std::string_view uri);

}  // namespace inkling
