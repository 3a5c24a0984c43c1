// Grammar files on disk. Paths here are absolute and normal, or bundled.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/grammar/read_grammar.h"

namespace inkling {

// From the current folder, without `.` and `..` parts. Links are not followed.
std::string absolute_path(const std::string& path);

// What `--grammar` means: a file if there is one, else a bundled name, else the missing file.
std::string grammar_path_for(const std::string& path_or_name);

// A `ReadFile`. It refuses, without waiting, anything but a regular file within the size limit.
FileContents read_grammar_file(const std::string& path);

// The *.inkling files directly in a folder, in order of name.
std::vector<std::string> grammars_in_folder(const std::string& folder);

// The *.inkling files in and below a folder, shallowest first, then by name. It skips .git,
// node_modules and links to folders. `enter` is asked before each folder, and false ends the scan.
std::vector<std::string> grammars_below(const std::string& root,
                                        const std::function<bool(const std::string&)>& enter);

// $XDG_CONFIG_HOME/inkling, or ~/.config/inkling.
std::optional<std::string> user_grammar_folder();

}  // namespace inkling
