// Paths as text, and where the path of an import leads.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/marks.h"
#include "core/text/path.h"

namespace inkling {

// With no `/` at its end, unless it is the top. That is its own parent.
std::string_view parent_folder(std::string_view path);
bool is_below(std::string_view path, std::string_view folder);
// `/a/b/c` from `/a/x` is `../b/c`.
std::string path_from(std::string_view folder, std::string_view path);

// It starts with `./` or `../`, so it is looked for only from the importing file's folder.
bool is_relative_import(std::string_view text);
// The relative paths that an import may mean, in order.
std::vector<std::string> paths_for_import(const NameRules& rules, std::string_view text);
// The texts that mean a relative path, the shortest first.
std::vector<std::string> imports_for_path(const NameRules& rules, std::string_view path);

}  // namespace inkling
