// The shells of Windows pass `*.todo` on as it is, and leave it to the program to find the files.
#pragma once

#include <string>
#include <vector>

namespace inkling::cli {

// On Windows, each name with `*` or `?` gives way to the paths that it matches, in order. One that
// matches none stays, to be reported as missing. Elsewhere the names are returned as they are.
std::vector<std::string> expand_wildcards(const std::vector<std::string>& names);

}  // namespace inkling::cli
